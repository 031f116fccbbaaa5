import type { TaskOutcome } from "../../events/events.ts";
import type { TaskNode } from "../planning/plan.ts";
import type { RemoteRules } from "./scheduler.ts";

/** A way to bring tasks up to date: from their scripts, from a cached plan, or on other machines. */
export interface TaskRunner {
  run(node: TaskNode, lease: WorkerLease): TaskOutcome | Promise<TaskOutcome>;
  /** Which tasks may start without one of this machine's workers. */
  readonly remote?: RemoteRules<TaskNode> | undefined;
  /** Called once the build has the lock. */
  open?(): Promise<void>;
  /** Called once no task is running. */
  close?(hasFailed: boolean): Promise<void>;
}

/** What a running task can ask of the build. */
export interface WorkerLease {
  /** For a task that started without a worker, and has to run here after all. */
  takeWorker(): Promise<void>;
  /** False after a failure that would have kept the task from starting. */
  isWanted(): boolean;
  /** Lets other builds into this checkout before this one has ended. */
  releaseLock(): void;
}
