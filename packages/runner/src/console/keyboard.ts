import type * as Tty from "node:tty";
import { loadLibrary } from "../support/installation.ts";
import { guardTerminal } from "../system/processes/terminal-guard.ts";

const CTRL_Z = "\x1A";

/** Reads keys as they are pressed, for as long as someone listens. Otherwise the terminal is left as it was. */
export class Keyboard {
  #listener: ((keys: string) => void) | undefined;
  #input: Tty.ReadStream | undefined;
  #isGuarded = false;

  get isReading(): boolean {
    return this.#listener !== undefined;
  }

  listen(listener: ((keys: string) => void) | undefined): void {
    const wasReading = this.isReading;
    this.#listener = listener;
    if (this.isReading === wasReading) return;
    // Left open, it would have its modes set again at exit, which stops a job that is in the background by then.
    this.#input?.setRawMode(false).destroy();
    this.#input = this.isReading ? this.#open() : undefined;
  }

  /** Does what the terminal would have done for the key: it also reaches a package manager that started us. */
  signalJob(signal: "SIGINT" | "SIGTSTP"): void {
    if (process.platform === "win32") process.emit(signal, signal);
    else process.kill(0, signal);
  }

  #open(): Tty.ReadStream {
    const hear = (keys: string): void => {
      if (keys !== CTRL_Z || process.platform === "win32") this.#listener?.(keys);
      else {
        // The shell may take the terminal back before our own handler has run.
        this.listen(undefined);
        this.signalJob("SIGTSTP");
      }
    };
    const input = new (loadLibrary<typeof Tty>("node:tty").ReadStream)(0);
    // A terminal that has hung up refuses everything.
    input.setEncoding("utf8").on("error", () => {});
    if (this.#isGuarded) input.setRawMode(true);
    else guardTerminal(() => input.setRawMode(true));
    this.#isGuarded = true;
    return input.on("data", hear).unref();
  }
}
