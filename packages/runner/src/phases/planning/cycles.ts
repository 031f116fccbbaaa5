import { BuildError } from "../../support/errors.ts";
import { hardPredecessorsOf, type TaskNode } from "./plan.ts";

/** Ranks the tasks so that each comes after its hard predecessors. Each cycle adds to `errors`, as its whole path. */
export function rankTasks(nodes: Iterable<TaskNode>, errors: unknown[]): Map<TaskNode, number> {
  const ranks = new Map<TaskNode, number>();
  const depths = new Map<TaskNode, number>();
  const reported = new Set<TaskNode>();
  const stack: { node: TaskNode; pending: Iterator<TaskNode, undefined> }[] = [];
  const enter = (node: TaskNode): void => {
    depths.set(node, stack.length);
    stack.push({ node, pending: hardPredecessorsOf(node).values() });
  };

  for (const start of nodes) {
    if (!ranks.has(start)) enter(start);
    for (let top = stack.at(-1); top; top = stack.at(-1)) {
      const next = top.pending.next().value;
      if (!next) ranks.set((stack.pop() ?? top).node, ranks.size);
      else if (!depths.has(next)) enter(next);
      else if (!ranks.has(next) && !reported.has(next) && !reported.has(top.node)) {
        const cycle = stack.slice(depths.get(next)).map(({ node }) => node);
        for (const node of cycle) reported.add(node);
        errors.push(cycleError(cycle));
      }
    }
  }
  return ranks;
}

function cycleError(cycle: readonly TaskNode[]): BuildError {
  const next = (index: number): TaskNode => cycle[(index + 1) % cycle.length] as TaskNode;
  const steps = cycle.map((node, index) => {
    const relation = node.dependencies.includes(next(index))
      ? "depends on"
      : node.finalizes.includes(next(index))
        ? "finalizes"
        : "must run after";
    return `  ${node.state.id} ${relation} ${next(index).state.id}`;
  });
  const path = [...cycle, next(-1)].map(({ state }) => state.id).join(" -> ");
  return new BuildError([`These tasks wait for each other in a cycle: ${path}`, ...steps].join("\n"), {
    remedy: cycle.some(({ upstreamProjects }) => upstreamProjects.length > 0)
      ? "Remove one of these relations. Between projects, they come from project.dependsOn() or a package.json's dependencies."
      : "Remove one of these relations, or weaken it to shouldRunAfter().",
  });
}
