import type { BuildEvent } from "../events/events.ts";
import { windowSize } from "../system/processes/own-terminal.ts";
import type { RunningList } from "./running-list.ts";
import type { ScreenWithFooter } from "./screen-with-footer.ts";
import type { Palette } from "./terminal.ts";

/** A build that is over sooner than this never loads listr2. */
const FIRST_FRAME_AFTER = 200;
const FRAME_INTERVAL = 80;
const BAR_WIDTH = 20;

/** The running tasks and the overall progress, at the foot of the terminal. */
export class LiveView {
  readonly #display: ScreenWithFooter;
  readonly #elapsed: () => string;
  readonly #palette: Palette;
  readonly #hasColour: boolean;
  /** With the last line that each has printed. */
  readonly #running = new Map<string, string>();
  readonly #agents = new Map<string, string | undefined>();
  #list: RunningList | undefined;
  #timer: NodeJS.Timeout | undefined;
  #total = 0;
  #done = new Set<string>();

  constructor(display: ScreenWithFooter, palette: Palette, hasColour: boolean, elapsed: () => string) {
    this.#display = display;
    this.#palette = palette;
    this.#hasColour = hasColour;
    this.#elapsed = elapsed;
  }

  handle(event: BuildEvent): void {
    if (event.type === "planned") {
      this.#total = event.count;
      this.#schedule(FIRST_FRAME_AFTER);
    } else if (event.type === "task-started") this.#running.set(event.task, "");
    else if (event.type === "task-moved") this.#agents.set(event.task, event.agent);
    else if (event.type === "task-finished") {
      this.#running.delete(event.task);
      this.#done.add(event.task);
    } else if (event.type === "finished") this.close();
    else if (
      (event.type === "output" || event.type === "log") &&
      event.task !== undefined &&
      this.#running.has(event.task)
    ) {
      const isShown = event.type === "output" || !/info|debug/.test(event.level);
      const lastLine =
        isShown &&
        event.text
          .slice(-1000)
          .trimEnd()
          .split(/[\r\n]/)
          .at(-1);
      if (lastLine) this.#running.set(event.task, lastLine);
    }
  }

  close(): void {
    clearTimeout(this.#timer);
    this.#timer = undefined;
    this.#display.setFooter("tasks", []);
  }

  #schedule(delay: number): void {
    // It must not keep the process alive, or a promise that can never settle would go unnoticed.
    this.#timer = setTimeout(async () => {
      this.#list ??= await (await import("./running-list.ts")).RunningList.create(this.#hasColour);
      const frame = await this.#frame(this.#list);
      if (this.#timer === undefined) return;
      this.#display.setFooter("tasks", frame);
      this.#schedule(FRAME_INTERVAL);
    }, delay).unref();
  }

  async #frame(list: RunningList): Promise<string[]> {
    if (this.#running.size === 0) return [];
    const { green, dim } = this.#palette;
    const room = Math.max(1, Math.floor((windowSize()[1] - this.#display.statusHeight - 5) / 2));
    const hidden = this.#running.size - room;
    const filled = Math.floor((BAR_WIDTH * this.#done.size) / this.#total);
    const bar = green("━".repeat(filled)) + dim("─".repeat(BAR_WIDTH - filled));
    const titled = Array.from(this.#running, ([task, lastLine]) => {
      const agent = this.#agents.get(task);
      return [agent ? `${task} on ${agent}` : task, lastLine] as const;
    });
    const rows = await list.draw(titled.slice(0, room));
    const progress = `${bar} ${this.#done.size}/${this.#total} tasks ${dim(this.#elapsed())}`;
    return [...rows, ...(hidden > 0 ? [dim(`  and ${hidden} more`)] : []), progress];
  }
}
