import type { TaskState } from "../../model/task/state.ts";
import { upwards } from "../../support/paths.ts";
import { knownOutputsOf } from "../planning/declared-paths.ts";
import { type Plan, predecessorsOf, type TaskNode } from "../planning/plan.ts";

/** What the plan alone says about which tasks may leave the machine, and in what order. */
export class RemoteEligibility {
  /** The greatest `lengthOf`. */
  readonly longest: number;
  readonly #localDependencies = new Map<TaskNode, string>();
  readonly #lengths = new Map<TaskNode, number>();
  readonly #overlapping: ReadonlySet<TaskNode>;

  constructor(plan: Plan) {
    for (const node of plan) {
      const localDependency = this.#findLocalDependency(node);
      if (localDependency) this.#localDependencies.set(node, localDependency);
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

  mayRunRemotely(node: TaskNode): boolean {
    return isCached(node.state) && !this.#localDependencies.has(node);
  }

  /** A dependency that exists only on this machine, worded to follow "Tasks that depend on". */
  localDependencyOf(node: TaskNode): string | undefined {
    return this.#localDependencies.get(node);
  }

  /** How many tasks make up the longest chain that starts with it. */
  lengthOf(node: TaskNode): number {
    return this.#lengths.get(node) ?? 0;
  }

  sharesOutputs(node: TaskNode): boolean {
    return this.#overlapping.has(node);
  }

  #findLocalDependency({ dependencies, excluded: [excluded] }: TaskNode): string | undefined {
    if (excluded) return `${excluded.id}, which -x leaves out,`;
    for (const dependency of dependencies) {
      const { state } = dependency;
      const isAvailable = !doesWork(state) || isCached(state) || isPlainCopy(state);
      const localDependency = isAvailable
        ? this.#localDependencies.get(dependency)
        : `${state.id}, which is not cached,`;
      if (localDependency) return localDependency;
    }
    return undefined;
  }
}

export function isCached(state: TaskState): boolean {
  return (
    state.flags.cacheable &&
    state.kind !== "service" &&
    state.kind !== "delete" &&
    (state.outputs.length > 0 || state.flags.observed)
  );
}

function doesWork(state: TaskState): boolean {
  return state.flags.enabled && (state.kind !== "task" || state.scriptCode.actions);
}

/** A copy or an archive that runs no script code does nothing but write its outputs, so an agent may repeat it. */
function isPlainCopy(state: TaskState): boolean {
  return state.isWrittenByTsbuild && !state.runsScriptCode;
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
