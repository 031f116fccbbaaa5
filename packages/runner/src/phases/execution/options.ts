import type { KeepLimits } from "../../storage/kept-files.ts";
import type { FileQuery } from "../../system/files/query.ts";

export interface ExecutionOptions {
  parallel: boolean;
  maxWorkers: number;
  continueAfterFailure: boolean;
  anyOrder: boolean;
  rerunTasks: boolean;
  failsOnWarnings: boolean;
  buildCache: boolean;
  cacheMaxSize: number;
  cacheDebug: boolean;
  offline: boolean;
  observeMode: "auto" | "trace" | "package";
  keepLimits: KeepLimits;
  /** What followed `--`. */
  args: readonly string[];
}

/** What the process that hosts a build can tell it. */
export interface Supervision {
  /** Aborted by Ctrl-C, with the signal's name as its reason. */
  readonly interrupt: AbortSignal;
  /** Called on a second Ctrl-C. */
  readonly onHurry: Set<() => void>;
  /** Called when the event loop has run dry, so that whatever is still awaited can never settle. */
  readonly onStall: Set<() => void>;
}

/** Follows a build for `--continuous`. */
export interface Watch {
  /** A task is about to read these. */
  reading(queries: readonly FileQuery[]): void;
  /** A command has read this file or looked for it, or has listed this folder. */
  watch(file: string): void;
  listing(dir: string): void;
  produced(files: Iterable<string>): void;
  /** Nothing is left to run, though services may still be up. */
  settled(hasServices: boolean): void;
}
