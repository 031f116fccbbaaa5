import type { Project } from "../../model/project/project.ts";
import type { TaskHandle } from "../../model/task/handle.ts";
import type { TaskState } from "../../model/task/state.ts";
import { Task } from "../../model/task/task.ts";

/** A scheduled task, and how it stands to the others. */
export interface TaskNode {
  /** A stand-in gives way to the real task if that has to run. */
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
  /** Its place in the serial order, and the word on the command line in whose turn it comes. */
  index: number;
  turn: number;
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
  const found = new Set([...nodes].filter(({ state }) => state.outputs.length > 0 || state.observed));
  for (const node of found) for (const dependency of node.dependencies) found.add(dependency);
  return found;
}

/** Whether a task only stands for its dependencies. */
export function onlyGathers(state: TaskState): boolean {
  return (
    state.handle.type === Task &&
    !state.standIn &&
    !state.hasScriptedActions &&
    state.outputs.length + state.inputSources.length === 0
  );
}
