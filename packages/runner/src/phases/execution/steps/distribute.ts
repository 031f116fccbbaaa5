import type { TaskOutputs } from "../outputs/task-outputs.ts";
import type { Collected } from "./collect.ts";
import type { Examined } from "./fingerprint.ts";
import type { Work } from "./run.ts";

/** The standing with the scheduler of a task that may have started without a worker. */
export interface Turn {
  takeWorker(): Promise<void>;
  /** False after a failure that would have kept it from starting. */
  isWanted(): boolean;
}

/** What an agent's run did and left, now restored here. */
export type Delivered = [Work, Collected];

/**
 * The step that `--distribute` adds; see ../distribution. It gives nothing for a task that has to run here, which then
 * has a worker, and "withdrawn" for one that the build gave up while it was waiting.
 */
export type Distribute = (
  task: Examined,
  outputs: TaskOutputs,
  turn: Turn,
) => Promise<Delivered | "withdrawn" | undefined>;
