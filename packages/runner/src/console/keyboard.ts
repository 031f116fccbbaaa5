import { isInBackground } from "../system/processes/own-terminal.ts";

export const CTRL_C = "\x03";
const CTRL_Z = "\x1A";

/** A shell sends no signal when it brings a running job to the front. */
const LOOK_AGAIN_AFTER = 500;

/** Reads keys as they are pressed, for as long as someone listens. Otherwise the terminal is left as it was. */
export class Keyboard {
  #listener: ((keys: string) => void) | undefined;
  #input: NodeJS.ReadStream | undefined;
  #isReading = false;
  #retry: NodeJS.Timeout | undefined;

  listen(listener: ((keys: string) => void) | undefined): void {
    this.#listener = listener;
    clearTimeout(this.#retry);
    if ((listener !== undefined) === this.#isReading) return;
    if (listener && isInBackground()) {
      this.#retry = setTimeout(() => this.listen(listener), LOOK_AGAIN_AFTER).unref();
      return;
    }
    this.#input ??= this.#open();
    this.#isReading = listener !== undefined;
    this.#input.setRawMode(this.#isReading);
    if (this.#isReading) this.#input.resume();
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
    return process.stdin.on("data", hear).unref();
  }
}
