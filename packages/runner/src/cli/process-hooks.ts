import type { Emit, OutputStream } from "../events/events.ts";
import { currentScope } from "../model/scope.ts";
import type { Supervision } from "../phases/execution/options.ts";

export const INTERRUPTS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;

/** Turns the process's signals and stray errors into something that a build can act on. */
export function supervise(onStrayError: (error: unknown) => void): Supervision {
  const controller = new AbortController();
  const supervision: Supervision = { interrupt: controller.signal, onHurry: new Set(), onStall: new Set() };
  let firstAt = 0;
  const interrupt = (signal: NodeJS.Signals): void => {
    // npm forwards a Ctrl-C that the terminal has already sent us, and that is not the user pressing it twice.
    if (controller.signal.aborted && Date.now() - firstAt > 300) for (const hurry of supervision.onHurry) hurry();
    firstAt ||= Date.now();
    controller.abort(signal);
  };
  for (const signal of INTERRUPTS) process.on(signal, () => interrupt(signal));
  if (process.connected) process.on("disconnect", () => interrupt("SIGTERM")).channel?.unref();

  // Both run in the scope of the code that failed.
  const blame = (error: unknown): void => (currentScope().fail ?? onStrayError)(error);
  process.on("unhandledRejection", blame).on("uncaughtException", blame);
  process.on("beforeExit", () => {
    if (supervision.onStall.size > 0) setImmediate(() => [...supervision.onStall].forEach((stalled) => void stalled()));
  });
  return supervision;
}

/** Makes whatever scripts print an event of the task that printed it. The streams are slow to create, so this waits. */
export function captureOutput(emit: Emit): void {
  for (const stream of ["stdout", "stderr"] as const) {
    const create = Object.getOwnPropertyDescriptor(process, stream)?.get;
    Object.defineProperty(process, stream, {
      configurable: true,
      enumerable: true,
      get(): NodeJS.WriteStream {
        const value = Object.assign(create?.call(process) as NodeJS.WriteStream, { write: writerFor(stream, emit) });
        Object.defineProperty(process, stream, { value, configurable: true, enumerable: true });
        return value;
      },
    });
  }
}

function writerFor(stream: OutputStream, emit: Emit): (chunk: string | Uint8Array, ...rest: unknown[]) => boolean {
  const decoder = new TextDecoder("utf-8", { ignoreBOM: true });
  return (chunk, ...rest) => {
    const text = typeof chunk === "string" ? chunk : decoder.decode(chunk, { stream: true });
    emit({ type: "output", stream, text, task: currentScope().task?.id });
    const done = rest.at(-1);
    if (typeof done === "function") process.nextTick(done);
    return true;
  };
}
