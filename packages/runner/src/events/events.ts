import type { OutputStream } from "../system/processes/command.ts";

/** From least to most talkative. */
export const LOG_LEVELS = ["error", "quiet", "warn", "lifecycle", "info", "debug"] as const;
export type LogLevel = (typeof LOG_LEVELS)[number];

/** How a task ended. */
export type TaskOutcome = "SUCCESS" | "FAILED" | "UP_TO_DATE" | "FROM_CACHE" | "SKIPPED" | "NO_SOURCE";

export const OUTPUT_LOGS = ["full", "new-only", "errors-only", "none"] as const;
/** Which of a task's output is shown: all, all but what the cache replays, only that of a failure, or none. */
export type OutputLogs = (typeof OUTPUT_LOGS)[number];

/** An earlier result that took the place of a run. */
export interface Reuse {
  /** Unset if the task was up to date. */
  cache?: "local" | "remote";
  /** How many milliseconds the earlier run took, if that is known. */
  duration: number | undefined;
}

/** `exited` is by itself, and `stopped` by us. */
export type ServiceState = "starting" | "ready" | "exited" | "stopped";

export type { OutputStream };
export type Phase = "initialization" | "configuration" | "execution";

/** An error in plain data, with our own stack frames left out and positions mapped to the TypeScript source. */
export interface Failure {
  /** What was going on, outermost first. */
  context: string[];
  message: string;
  remedy: string | undefined;
  /** The script line at fault, then the script lines that called it. */
  frames: SourceFrame[];
  excerpt: string | undefined;
  fullStack: string;
}

export interface SourceFrame {
  file: string;
  line: number;
  column: number;
}

export interface PlannedTask {
  path: string;
  /** The tasks that had to end before this one could start. */
  after: string[];
}

/** Something printed. `task` is the path of the task that it belongs to, if any. */
export type PrintEvent = { task?: string | undefined; replayed?: boolean } & (
  | { type: "log"; level: LogLevel; text: string; revealsSecrets?: boolean }
  | { type: "output"; stream: OutputStream; text: string }
);

export type BuildEvent =
  | PrintEvent
  | { type: "phase"; phase: Phase }
  | { type: "planned"; tasks: () => PlannedTask[]; count: number; machineReadable: boolean }
  | { type: "task-started"; task: string; isService: boolean; outputLogs?: OutputLogs | undefined }
  | { type: "service"; task: string; state: ServiceState }
  /** The task has the keyboard until it finishes. Unless keys are relayed to it, it reads our input itself. */
  | { type: "keyboard"; task: string; isRelayed: boolean }
  | { type: "task-moved"; task: string; agent: string | undefined }
  | {
      type: "task-finished";
      task: string;
      outcome: TaskOutcome;
      reasons: readonly string[];
      attempts?: number;
      reuse?: Reuse | undefined;
    }
  | { type: "finished"; failures: Failure[]; interrupted: boolean };

/** Whether a task passed, but not at the first attempt. */
export function isFlaky({ outcome, attempts = 1 }: { outcome: TaskOutcome; attempts?: number | undefined }): boolean {
  return attempts > 1 && outcome !== "FAILED";
}

export type Emit = (event: BuildEvent) => void;
