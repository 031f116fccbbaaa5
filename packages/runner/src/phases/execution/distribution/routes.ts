import type { TaskState } from "../../../model/task/state.ts";
import { Task } from "../../../model/task/task.ts";
import { upwards } from "../../../support/paths.ts";
import { knownOutputsOf } from "../../planning/footprint.ts";
import { type Plan, predecessorsOf, type TaskNode } from "../../planning/plan.ts";

/** What the plan alone says about which tasks may leave the machine, and in what order. */
export class Routes {
  /** The greatest `lengthOf`. */
  readonly longest: number;
  readonly #anchors = new Map<TaskNode, string>();
  readonly #lengths = new Map<TaskNode, number>();
  readonly #overlapping: ReadonlySet<TaskNode>;

  constructor(plan: Plan) {
    for (const node of plan) {
      const anchor = this.#findAnchor(node);
      if (anchor) this.#anchors.set(node, anchor);
    }
    let longest = 1;
    for (const node of plan.toReversed()) {
      const length = (this.#lengths.get(node) ?? 0) + (doesWork(node.state) ? 1 : 0);
      this.#lengths.set(node, length);
      longest = Math.max(longest, length);
      for (const earlier of predecessorsOf(node)) this.#lengths.set(earlier, Math.max(this.lengthOf(earlier), length));
    }
    this.longest = longest;
    this.#overlapping = withOverlappingOutputs(plan);
  }

  mayLeave(node: TaskNode): boolean {
    return isCached(node.state) && !this.#anchors.has(node);
  }

  /** What it builds on that no agent can have. It goes on from "Tasks that depend on". */
  anchorOf(node: TaskNode): string | undefined {
    return this.#anchors.get(node);
  }

  /** How many tasks make up the longest chain that starts with it. */
  lengthOf(node: TaskNode): number {
    return this.#lengths.get(node) ?? 0;
  }

  sharesOutputs(node: TaskNode): boolean {
    return this.#overlapping.has(node);
  }

  #findAnchor({ dependencies, excluded: [excluded] }: TaskNode): string | undefined {
    if (excluded) return `${excluded.id}, which -x leaves out,`;
    for (const dependency of dependencies) {
      const { state } = dependency;
      const isAvailable = !doesWork(state) || isCached(state) || isPlainCopy(state);
      const anchor = isAvailable ? this.#anchors.get(dependency) : `${state.id}, which is not cached,`;
      if (anchor) return anchor;
    }
    return undefined;
  }
}

export function isCached(state: TaskState): boolean {
  return state.cacheable && state.role === undefined && (state.outputs.length > 0 || state.observed);
}

function doesWork(state: TaskState): boolean {
  return state.enabled && (state.handle.type !== Task || state.hasScriptedActions);
}

/** A copy or an archive that no script has a hand in does nothing but write its outputs, so an agent may repeat it. */
function isPlainCopy(state: TaskState): boolean {
  return state.role === undefined && !state.runsCommands && !state.runsScriptCode;
}

function withOverlappingOutputs(plan: Plan): Set<TaskNode> {
  const outputs = plan.flatMap((node) => knownOutputsOf(node.state).map(({ query }) => ({ node, root: query.root })));
  const owners = new Map(outputs.map(({ root, node }) => [root, node]));
  const found = new Set<TaskNode>();
  for (const { node, root } of outputs) {
    for (const dir of upwards(root)) {
      const owner = owners.get(dir) ?? node;
      if (owner !== node) found.add(node).add(owner);
    }
  }
  return found;
}
