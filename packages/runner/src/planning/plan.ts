import type { Project } from "../model/project.ts";
import type { TaskHandle } from "../model/task-handle.ts";
import type { TaskState } from "../model/task-state.ts";

/** A scheduled task, and how it stands to the others. */
export interface TaskNode {
  readonly state: TaskState;
  readonly dependencies: TaskNode[];
  readonly mustRunAfter: TaskNode[];
  /** Once the plan is ordered, only those that were kept, and the implied ones. */
  shouldRunAfter: TaskNode[];
  readonly finalizers: TaskNode[];
  readonly finalizes: TaskNode[];
  /** Dependencies that `-x` dropped. What they last left on disk still counts. */
  readonly excluded: TaskHandle[];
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
  return [...node.shouldRunAfter, ...node.mustRunAfter, ...node.finalizes, ...node.dependencies];
}
