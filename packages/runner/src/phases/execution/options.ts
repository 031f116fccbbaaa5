import type { OutputLogs } from "../../events/events.ts";
import type { Build } from "../../model/settings/build.ts";
import type { ScriptLoader } from "../../scripts/script-loader.ts";
import type { KeepLimits } from "../../storage/kept-files.ts";
import type { YieldingOptions } from "../planning/selection.ts";
import type { KeyboardLine } from "./actions/commands.ts";
import type { ServiceKeeper } from "./services/service-host.ts";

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
  /** Finding out why the remote cache had no hit takes more requests, so it is done only with `--info`. */
  explainsMisses: boolean;
  offline: boolean;
  observeMode: "auto" | "trace" | "package";
  /** For tasks that do not set their own. */
  outputLogs: OutputLogs | undefined;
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

/** The scripts behind a plan. If the plan came from the configuration cache, `loader` is unset until they are needed. */
export interface Scripts {
  readonly build: Build;
  readonly loader: ScriptLoader | undefined;
  /** What a cached plan remembers of the settings. */
  readonly hasRemoteCache?: boolean;
}
