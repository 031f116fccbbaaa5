import { format } from "node:util";
import type { Emit, LogLevel } from "../events/events.ts";
import { currentScope } from "./scope.ts";

/** Prints at a level that the command line can select. Every method formats its arguments as `console.log` does. */
export interface Logger {
  /** Always shown. It does not fail the build. */
  error(...message: unknown[]): void;
  /** Shown even with `-q`. Use it for a task's result. */
  quiet(...message: unknown[]): void;
  /** A warning, subject to `--warning-mode`. */
  warn(...message: unknown[]): void;
  /** Shown by default. */
  lifecycle(...message: unknown[]): void;
  /** Shown with `-i`. */
  info(...message: unknown[]): void;
  /** Shown with `-d`. */
  debug(...message: unknown[]): void;
  /** As `quiet`, but secrets are not masked. Use it only when the user has asked to see them. */
  reveal(...message: unknown[]): void;
}

/** @internal */
export function createLogger(emit: Emit): Logger {
  const at =
    (level: LogLevel, revealsSecrets = false) =>
    (...message: unknown[]): void =>
      emit({ type: "log", level, text: format(...message), task: currentScope().task?.id, revealsSecrets });
  return {
    error: at("error"),
    quiet: at("quiet"),
    warn: at("warn"),
    lifecycle: at("lifecycle"),
    info: at("info"),
    debug: at("debug"),
    reveal: at("quiet", true),
  };
}
