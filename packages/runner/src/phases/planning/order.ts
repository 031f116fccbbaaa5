import type { TaskNode } from "./plan.ts";

export interface OrderRules {
  /** Kept unless they would close a cycle. */
  soft(node: TaskNode): readonly TaskNode[];
  hard(node: TaskNode): readonly TaskNode[];
  /** Any ranking in which a task comes after its hard predecessors. It cuts the search for cycles short. */
  rank(node: TaskNode): number;
}

/**
 * Puts the tasks in Gradle's order: depth first from each word in turn, with finalizers as early as they can go.
 * Sets each node's `index` and `wordIndex`, and returns the order with the soft edges that were kept.
 */
export function orderTasks(words: readonly (readonly TaskNode[])[], rules: OrderRules): Map<TaskNode, TaskNode[]> {
  const placed = new Map<TaskNode, TaskNode[]>();
  const visiting = new Set<TaskNode>();
  const lowestRanks: number[] = [];
  const postponed = new Set<TaskNode>();
  let wordIndex = 0;

  function needsVisitingTask(start: TaskNode): boolean {
    const lowest = lowestRanks.at(-1) ?? Infinity;
    const seen = new Set([start]);
    for (const node of seen) {
      if (visiting.has(node)) return true;
      if (placed.has(node) || rules.rank(node) < lowest) continue;
      for (const predecessor of rules.hard(node)) {
        if (visiting.has(predecessor)) return true;
        if (!placed.has(predecessor)) seen.add(predecessor);
      }
    }
    return false;
  }

  // Yields where it would recurse, since a chain of tasks can be deeper than the call stack.
  function* visit(node: TaskNode): Generator<TaskNode, undefined> {
    visiting.add(node);
    lowestRanks.push(Math.min(lowestRanks.at(-1) ?? Infinity, rules.rank(node)));
    const kept: TaskNode[] = [];
    for (const target of rules.soft(node)) {
      if (needsVisitingTask(target)) continue;
      kept.push(target);
      yield target;
    }
    yield* rules.hard(node);
    visiting.delete(node);
    lowestRanks.pop();
    Object.assign(node, { index: placed.size, wordIndex });
    placed.set(node, kept);
    for (const finalizer of node.finalizers) {
      if (needsVisitingTask(finalizer)) postponed.add(finalizer);
      else yield finalizer;
    }
  }

  function visitAll(nodes: Iterable<TaskNode>): void {
    const stack: Iterator<TaskNode, undefined>[] = [nodes[Symbol.iterator]()];
    for (let top = stack.at(-1); top; top = stack.at(-1)) {
      const next = top.next().value;
      if (!next) stack.pop();
      else if (!placed.has(next)) stack.push(visit(next));
    }
  }

  for (const [index, nodes] of words.entries()) {
    wordIndex = index;
    visitAll(nodes);
  }
  visitAll(postponed);
  return placed;
}
