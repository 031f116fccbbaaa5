import type { ConsoleOptions } from "../console/console-reporter.ts";
import type { BuildEvent, OutputStream } from "../events/events.ts";
import type { ServiceFingerprint, ServiceSpec } from "../phases/execution/services/service-host.ts";
import { BuildError, messageOf } from "../support/errors.ts";
import type { WatchReport } from "../system/watching/watch-list.ts";

/** Tells a build that `--continuous` started it. It holds a `RunningServices` as JSON. */
export const WATCHED_VARIABLE = "TSBUILD_WATCHED";

export type RunningServices = [service: string, fingerprint: ServiceFingerprint | null][];

/** A build sends a line of JSON for each message to this descriptor, and waits if the watcher's screen is slow. */
export const FROM_BUILD = 4;

export type BuildMessage =
  | { type: "begin"; options: ConsoleOptions }
  | { type: "event"; event: BuildEvent }
  | { type: "write"; stream: OutputStream; text: string }
  | { type: "secrets"; values: readonly string[] }
  | { type: "start"; id: number; spec: ServiceSpec }
  | { type: "stop"; id: number; task: string; signal: NodeJS.Signals | undefined }
  | { type: "report"; report: WatchReport };

/** These go by Node's own channel. */
export type WatcherMessage =
  | { type: "answer"; id: number; error?: PlainError }
  | { type: "exited"; task: string; error: PlainError }
  | { type: "keys"; keys: string };

export interface PlainError {
  message: string;
  remedy: string | undefined;
}

export function plainError(error: unknown): PlainError {
  return { message: messageOf(error), remedy: error instanceof BuildError ? error.remedy : undefined };
}
