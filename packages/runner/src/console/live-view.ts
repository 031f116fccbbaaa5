import type { BuildEvent, OutputStream } from "../events/events.ts";
import { formatDuration } from "../support/text.ts";
import type { RunningList } from "./running-list.ts";
import type { Palette, Screen } from "./terminal.ts";

/** A build that is over sooner than this never loads listr2. */
const FIRST_FRAME_AFTER = 200;
const FRAME_INTERVAL = 80;
const BAR_WIDTH = 20;

/** The running tasks and the overall progress, at the foot of the terminal. Whatever is written goes above it. */
export class LiveView implements Screen {
  readonly #screen: Screen;
  readonly #palette: Palette;
  readonly #hasColour: boolean;
  /** With the last line that each has printed. */
  readonly #running = new Map<string, string>();
  #list: RunningList | undefined;
  #timer: NodeJS.Timeout | undefined;
  #drawnLines = 0;
  #isAtLineStart = true;
  #total = 0;
  #done = new Set<string>();

  constructor(screen: Screen, palette: Palette, hasColour: boolean) {
    this.#screen = screen;
    this.#palette = palette;
    this.#hasColour = hasColour;
  }

  write(stream: OutputStream, text: string): void {
    if (this.#drawnLines > 0) this.#screen.write("stdout", this.#erase());
    this.#screen.write(stream, text);
    this.#isAtLineStart = text.endsWith("\n");
  }

  handle(event: BuildEvent): void {
    if (event.type === "planned") {
      this.#total = event.count;
      this.#schedule(FIRST_FRAME_AFTER);
    } else if (event.type === "task-started") this.#running.set(event.task, "");
    else if (event.type === "task-finished") {
      this.#running.delete(event.task);
      this.#done.add(event.task);
    } else if (event.type === "finished") this.close();
    else if (event.type !== "phase" && event.task !== undefined && this.#running.has(event.task)) {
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
    this.#screen.write("stdout", this.#erase());
  }

  #schedule(delay: number): void {
    // It must not keep the process alive, or a promise that can never settle would go unnoticed.
    this.#timer = setTimeout(async () => {
      this.#list ??= await (await import("./running-list.ts")).RunningList.create(this.#hasColour);
      const frame = await this.#frame(this.#list);
      if (this.#timer === undefined) return;
      if (this.#isAtLineStart) {
        // With wrapping off, each line takes exactly one row, however wide it or the window is.
        this.#screen.write(
          "stdout",
          `${this.#erase()}${frame.length > 0 ? `\x1B[?7l${frame.join("\n")}\n\x1B[?7h` : ""}`,
        );
        this.#drawnLines = frame.length;
      }
      this.#schedule(FRAME_INTERVAL);
    }, delay).unref();
  }

  async #frame(list: RunningList): Promise<string[]> {
    if (this.#running.size === 0) return [];
    const { green, dim } = this.#palette;
    const room = Math.max(1, Math.floor(((process.stdout.rows || 24) - 5) / 2));
    const hidden = this.#running.size - room;
    const filled = Math.floor((BAR_WIDTH * this.#done.size) / this.#total);
    const bar = green("━".repeat(filled)) + dim("─".repeat(BAR_WIDTH - filled));
    const rows = await list.draw([...this.#running].slice(0, room));
    const progress = `${bar} ${this.#done.size}/${this.#total} tasks ${dim(formatDuration(process.uptime() * 1000))}`;
    return ["", ...rows, ...(hidden > 0 ? [dim(`  and ${hidden} more`)] : []), progress];
  }

  #erase(): string {
    const lines = this.#drawnLines;
    this.#drawnLines = 0;
    // Line by line: some terminals save what is cleared from the top of the window into their history.
    return "\x1B[1A\x1B[2K".repeat(lines);
  }
}
