import type { OutputStream, ServiceState } from "../events/events.ts";
import { getOrCreate } from "../support/lazy.ts";
import { windowSize } from "../system/processes/own-terminal.ts";
import { Guest } from "./guest.ts";
import { ServiceLines } from "./service-lines.ts";
import type { Stage } from "./stage.ts";
import type { Palette } from "./terminal.ts";

/** Shows the services' output: side by side with prefixes, or one service's alone. */
export class ServiceView {
  /** Those that have not been stopped. */
  readonly states = new Map<string, ServiceState>();
  chosen: string | undefined;
  /** The chosen service, while it is typed into. */
  guest: Guest | undefined;
  readonly #stage: Stage;
  readonly #palette: Palette;
  readonly #isOnTerminal: boolean;
  readonly #lines = new Map<string, ServiceLines>();

  constructor(stage: Stage, palette: Palette, isOnTerminal: boolean) {
    this.#stage = stage;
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
    if (this.guest?.task === task) this.guest.print(stream, text);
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
      this.#stage.show("stdout", `${this.#palette.bold("> All output")}\n`);
      this.#stage.release();
      return;
    }
    this.#stage.reserve();
    // Scrolled away and not erased, so that the terminal's history keeps it.
    const freshPage = `${"\n".repeat(windowSize()[1] - 1)}\x1B[H`;
    const lines = [this.#palette.bold(`> Service ${task}`), ...this.add(task).recent];
    this.#stage.show("stdout", `${freshPage}${lines.join("\n")}\n`);
  }

  startTyping(task: string): void {
    this.choose(task);
    this.add(task).flush();
    this.#stage.show("stdout", `${this.#palette.dim(`Typing into ${task}. Press Ctrl-] to leave.`)}\n`);
    this.guest = new Guest(task, this.#stage);
  }

  stopTyping(): void {
    if (!this.guest) return;
    this.add(this.guest.task).flush();
    this.guest.leave();
    this.guest = undefined;
    this.#stage.showLineEnd();
  }

  flush(): void {
    for (const lines of this.#lines.values()) lines.flush();
  }

  #printLines(task: string, stream: OutputStream, lines: readonly string[]): void {
    if (task !== this.chosen) {
      this.#stage.endLine();
      this.#stage.write(stream, lines.map((line) => `[${task}] ${line}\n`).join(""));
    } else if (!this.guest) this.#stage.show(stream, `${lines.join("\n")}\n`);
  }
}
