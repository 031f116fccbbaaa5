import type { Project } from "../../model/project/project.ts";
import type { TaskHandle } from "../../model/task/handle.ts";
import type { TaskState } from "../../model/task/state.ts";

/** A scheduled task, and how it stands to the others. */
export interface TaskNode {
  /** A task from the configuration cache is replaced once the scripts are loaded. */
  state: TaskState;
  readonly dependencies: TaskNode[];
  readonly mustRunAfter: TaskNode[];
  /** Once the plan is ordered, only those that were kept, and the implied ones. */
  shouldRunAfter: TaskNode[];
  readonly finalizers: TaskNode[];
  readonly finalizes: TaskNode[];
  /** Dependencies that `-x` dropped, and theirs. What they last left on disk still counts. */
  readonly excluded: Set<TaskHandle>;
  /** Projects reached through `"^name"`, with their task of that name if they have one. */
  readonly upstreamProjects: { project: Project; task: TaskHandle | undefined }[];
  /** Whether the command line names it. */
  isNamed: boolean;
  /** Whether a named task needs it. Any other task is there for a finalizer, and runs only if that has to. */
  isRequired: boolean;
  /** Its place in the serial order, and that of the first word on the command line that needs it. */
  index: number;
  wordIndex: number;
}

/** Checked, free of cycles, and in the order of `--no-parallel`: every task comes after all that it waits for. */
export type Plan = readonly TaskNode[];

export function predecessorsOf(node: TaskNode): TaskNode[] {
  return [...node.shouldRunAfter, ...hardPredecessorsOf(node)];
}

/** What has to come before a task, whatever else does. */
export function hardPredecessorsOf(node: TaskNode): TaskNode[] {
  return [...node.mustRunAfter, ...node.finalizes, ...node.dependencies];
}

/** The tasks that can be up to date, and all that those depend on. No up-to-date check looks at any other's result. */
export function nodesWhoseDigestCounts(nodes: Iterable<TaskNode>): Set<TaskNode> {
  return withDependencies([...nodes].filter(({ state }) => state.outputs.length > 0 || state.flags.observed));
}

/** These tasks and all that they depend on, directly or not. */
export function withDependencies(nodes: Iterable<TaskNode>): Set<TaskNode> {
  const found = new Set(nodes);
  for (const node of found) for (const dependency of node.dependencies) found.add(dependency);
  return found;
}

/** Whether a task only stands for its dependencies. */
export function onlyGathers(state: TaskState): boolean {
  return state.kind === "task" && !state.scriptCode.actions && state.outputs.length + state.inputSources.length === 0;
}
