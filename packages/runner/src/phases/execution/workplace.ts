import type { PrintEvent } from "../../events/events.ts";
import type { Host } from "../../model/host.ts";
import type { ScriptLoader } from "../../scripts/script-loader.ts";
import type { BuildCache } from "../../storage/cache/build-cache.ts";
import type { History } from "../../storage/history/history.ts";
import type { FileQuery } from "../../system/files/query.ts";
import type { Processes } from "../../system/processes/processes.ts";
import type { Ledger } from "./ledger.ts";
import type { Services } from "./services.ts";
import type { Tools } from "./tools.ts";

export interface ExecutionOptions {
  parallel: boolean;
  maxWorkers: number;
  continueAfterFailure: boolean;
  anyOrder: boolean;
  rerunTasks: boolean;
  failsOnWarnings: boolean;
  cacheDebug: boolean;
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
export interface Observer {
  /** A task is about to read these. */
  reading(queries: readonly FileQuery[]): void;
  produced(files: Iterable<string>): void;
  /** Nothing is left to run, though services may still be up. */
  settled(hasServices: boolean): void;
}

/** What every task of one build runs with. */
export interface Workplace {
  readonly rootDir: string;
  readonly host: Host;
  readonly options: ExecutionOptions;
  readonly supervision: Supervision;
  readonly observer: Observer | undefined;
  readonly loader: ScriptLoader;
  readonly history: History;
  readonly ledger: Ledger;
  readonly tools: Tools;
  readonly processes: Processes;
  readonly services: Services;
  readonly cache: BuildCache | undefined;
  /** The remote cache's own credentials, whose reading makes no task secret. */
  readonly credentials: readonly string[];
  /** By task path: who wants to hear what that task prints. */
  readonly listeners: Map<string, (event: PrintEvent) => void>;
  /** Lets through what masking is still holding back of a task's output. */
  flushOutput(task: string): void;
}
