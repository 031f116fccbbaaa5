import type { OutputStream, ServiceState } from "../events/events.ts";
import { getOrCreate } from "../support/lazy.ts";
import { windowSize } from "../system/processes/own-terminal.ts";
import { InteractiveProcess } from "./interactive-process.ts";
import type { ScreenWithFooter } from "./screen-with-footer.ts";
import { ServiceLines } from "./service-lines.ts";
import type { Palette } from "./terminal.ts";

/** Shows the services' output: side by side with prefixes, or one service's alone. */
export class ServiceView {
  /** Those that have not been stopped. */
  readonly states = new Map<string, ServiceState>();
  chosen: string | undefined;
  /** The chosen service, while it is typed into. */
  interactive: InteractiveProcess | undefined;
  readonly #display: ScreenWithFooter;
  readonly #palette: Palette;
  readonly #isOnTerminal: boolean;
  readonly #lines = new Map<string, ServiceLines>();

  constructor(display: ScreenWithFooter, palette: Palette, isOnTerminal: boolean) {
    this.#display = display;
    this.#palette = palette;
    this.#isOnTerminal = isOnTerminal;
  }

  has(task: string): boolean {
    return this.#lines.has(task);
  }

  add(task: string): ServiceLines {
    const print = (stream: OutputStream, lines: readonly string[]): void => this.#printLines(task, stream, lines);
    return getOrCreate(this.#lines, task, () => new ServiceLines(this.#isOnTerminal, print));
  }

  /** An edited script has made it an ordinary task. */
  remove(task: string): void {
    this.#lines.delete(task);
  }

  print(task: string, stream: OutputStream, text: string): void {
    if (this.interactive?.task === task) this.interactive.print(stream, text);
    this.add(task).add(stream, text);
  }

  setState(task: string, state: ServiceState): void {
    if (state !== "ready") this.#lines.get(task)?.flush();
    if (state === "stopped") this.states.delete(task);
    else this.states.set(task, state);
    if (task !== this.chosen) return;
    if (state === "stopped") this.choose(undefined);
    else if (state === "exited") this.stopTyping();
  }

  /** All other output waits until no service is chosen. */
  choose(task: string | undefined): void {
    if (task === this.chosen) return;
    this.stopTyping();
    this.chosen = task;
    if (task === undefined) {
      this.#display.show("stdout", `${this.#palette.bold("> All output")}\n`);
      this.#display.release();
      return;
    }
    this.#display.reserve();
    // Scrolled away and not erased, so that the terminal's history keeps it.
    const freshPage = `${"\n".repeat(windowSize()[1] - 1)}\x1B[H`;
    const lines = [this.#palette.bold(`> Service ${task}`), ...this.add(task).recent];
    this.#display.show("stdout", `${freshPage}${lines.join("\n")}\n`);
  }

  startTyping(task: string): void {
    this.choose(task);
    this.add(task).flush();
    this.#display.show("stdout", `${this.#palette.dim(`Typing into ${task}. Press Ctrl-] to leave.`)}\n`);
    this.interactive = new InteractiveProcess(task, this.#display);
  }

  stopTyping(): void {
    if (!this.interactive) return;
    this.add(this.interactive.task).flush();
    this.interactive.leave();
    this.interactive = undefined;
    this.#display.showLineEnd();
  }

  flush(): void {
    for (const lines of this.#lines.values()) lines.flush();
  }

  #printLines(task: string, stream: OutputStream, lines: readonly string[]): void {
    if (task !== this.chosen) {
      this.#display.endLine();
      this.#display.write(stream, lines.map((line) => `[${task}] ${line}\n`).join(""));
    } else if (!this.interactive) this.#display.show(stream, `${lines.join("\n")}\n`);
  }
}
