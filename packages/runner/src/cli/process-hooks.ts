import type * as Os from "node:os";
import type { Emit, OutputStream } from "../events/events.ts";
import { currentScope } from "../model/scope.ts";
import type { Supervision } from "../phases/execution/options.ts";
import { loadLibrary } from "../support/installation.ts";
import { memoize } from "../support/lazy.ts";
import { isTiedToTerminal } from "../system/processes/own-terminal.ts";

export type Signals = Omit<Supervision, "services">;

/** Turns the process's signals into something that a build can act on. */
export function handleSignals(): Signals {
  const controller = new AbortController();
  let firstAt = 0;
  const interrupt = (signal: NodeJS.Signals): void => {
    // npm forwards a Ctrl-C that the terminal has already sent us, and that is not the user pressing it twice.
    if (controller.signal.aborted && Date.now() - firstAt > 300) for (const hurry of signals.onHurry) hurry();
    firstAt ||= Date.now();
    controller.abort(signal);
  };
  const signals: Signals = {
    interrupt: controller.signal,
    onHurry: new Set(),
    onStall: new Set(),
    onPause: new Set(),
    keyboard: { type: undefined, interrupt: () => interrupt("SIGINT") },
  };
  process.on("SIGINT", interrupt).on("SIGTERM", interrupt);
  // Node forgets that nohup told it to ignore this signal. What can still be seen is that nohup took the terminal away.
  process.on("SIGHUP", () => isTiedToTerminal() && interrupt("SIGHUP"));
  if (process.platform !== "win32") pauseOnRequest(signals.onPause);
  return signals;
}

/** The commands are in sessions of their own, so Ctrl-Z does not reach them by itself. */
function pauseOnRequest(pauses: Signals["onPause"]): void {
  process.once("SIGTSTP", () => {
    const resumes = Array.from(pauses, (pause) => pause());
    // This returns when we are continued. On a terminal with no shell to do that, the system ignores SIGTSTP.
    process.kill(process.pid, isTiedToTerminal() ? "SIGTSTP" : "SIGSTOP");
    pauseOnRequest(pauses);
    for (const resume of resumes) resume?.();
  });
}

/** Blames stray errors on their tasks, and notices a promise that can never settle. */
export function superviseScripts({ onStall }: Signals, onStrayError: (error: unknown) => void): void {
  // Both run in the scope of the code that failed.
  const blame = (error: unknown): void => (currentScope().fail ?? onStrayError)(error);
  process.on("unhandledRejection", blame).on("uncaughtException", blame);
  process.on("beforeExit", () => {
    if (onStall.size > 0) setImmediate(() => [...onStall].forEach((stalled) => void stalled()));
  });
}

/** To below normal, or to the priority of another process. What we start from now on inherits it. */
export function lowerPriority(like?: number): void {
  const os = loadLibrary<typeof Os>("node:os");
  try {
    const wanted = like === undefined ? os.constants.priority.PRIORITY_BELOW_NORMAL : os.getPriority(like);
    if (wanted > os.getPriority()) os.setPriority(wanted);
  } catch {
    // That process has just ended.
  }
}

/** Makes whatever scripts print an event of the task that printed it. The streams are slow to create, so this waits. */
export function captureOutput(emit: Emit): void {
  for (const stream of ["stdout", "stderr"] as const) {
    const create = Object.getOwnPropertyDescriptor(process, stream)?.get;
    const get = memoize(() =>
      Object.assign(create?.call(process) as NodeJS.WriteStream, { write: writerFor(stream, emit) }),
    );
    Object.defineProperty(process, stream, { get, configurable: true, enumerable: true });
  }
}

function writerFor(stream: OutputStream, emit: Emit): (chunk: string | Uint8Array, ...rest: unknown[]) => boolean {
  const decoder = memoize(() => new TextDecoder("utf-8", { ignoreBOM: true }));
  return (chunk, ...rest) => {
    const text = typeof chunk === "string" ? chunk : decoder().decode(chunk, { stream: true });
    emit({ type: "output", stream, text, task: currentScope().task?.id });
    const done = rest.at(-1);
    if (typeof done === "function") process.nextTick(done);
    return true;
  };
}
