import { guardTerminal } from "../system/processes/terminal-guard.ts";

const CTRL_Z = "\x1A";

/** Reads keys as they are pressed, for as long as someone listens. Otherwise the terminal is left as it was. */
export class Keyboard {
  #listener: ((keys: string) => void) | undefined;
  #input: NodeJS.ReadStream | undefined;

  get isReading(): boolean {
    return this.#listener !== undefined;
  }

  listen(listener: ((keys: string) => void) | undefined): void {
    const wasReading = this.isReading;
    this.#listener = listener;
    if (this.isReading === wasReading) return;
    this.#input ??= this.#open();
    this.#input.setRawMode(this.isReading);
    if (this.isReading) this.#input.resume();
    else this.#input.pause();
  }

  /** Does what the terminal would have done for the key: it also reaches a package manager that started us. */
  signalJob(signal: "SIGINT" | "SIGTSTP"): void {
    if (process.platform === "win32") process.emit(signal, signal);
    else process.kill(0, signal);
  }

  #open(): NodeJS.ReadStream {
    const hear = (keys: string): void => {
      if (keys !== CTRL_Z || process.platform === "win32") this.#listener?.(keys);
      else {
        // The shell may take the terminal back before our own handler has run.
        this.listen(undefined);
        this.signalJob("SIGTSTP");
      }
    };
    // A terminal that has hung up refuses everything.
    process.stdin.setEncoding("utf8").on("error", () => {});
    guardTerminal(() => process.stdin.setRawMode(true));
    return process.stdin.on("data", hear).unref();
  }
}
