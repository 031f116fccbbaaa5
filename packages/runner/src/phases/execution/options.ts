import type { KeepLimits } from "../../storage/kept-files.ts";
import type { FileQuery } from "../../system/files/query.ts";
import type { KeyboardLine } from "./actions/commands.ts";
import type { ServiceKeeper } from "./actions/service-host.ts";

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
  /** Called on Ctrl-Z. What each returns is called on `fg`. */
  readonly onPause: Set<() => (() => void) | undefined>;
  readonly keyboard: KeyboardLine;
  readonly services: ServiceKeeper;
}

/** Follows a build for `--continuous`. */
export interface Watch {
  /** A task is about to read these. */
  reading(queries: readonly FileQuery[]): void;
  /** A command has read this file or looked for it, or has listed this folder. */
  watch(file: string): void;
  listing(dir: string): void;
  produced(files: Iterable<string>): void;
}
