import type { Build } from "../../model/settings/build.ts";
import type { ScriptLoader } from "../../scripts/script-loader.ts";
import type { TaskRecord } from "../../storage/history/record.ts";
import type { KeepLimits } from "../../storage/kept-files.ts";
import type { FileQuery } from "../../system/files/query.ts";
import type { TaskNode } from "../planning/plan.ts";
import type { YieldingOptions } from "../planning/selection.ts";
import type { KeyboardLine } from "./actions/commands.ts";
import type { ServiceKeeper } from "./actions/service-host.ts";
import type { Examined } from "./steps/fingerprint.ts";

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
  initScripts: readonly string[];
  stateDir: string;
  yielding: YieldingOptions;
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

/** The scripts behind a plan. If that came from the configuration cache, they run only once a task needs them. */
export interface Scripts {
  readonly build: Build;
  readonly loader: ScriptLoader | undefined;
  /** Puts the real task in the place of a stand-in. */
  revive(node: TaskNode): Promise<void>;
  /** Hears of each real task that is up to date, or has been restored or run. */
  settled(task: Examined, record: TaskRecord): void;
}
