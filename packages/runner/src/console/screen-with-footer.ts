import type { OutputStream } from "../events/events.ts";
import { endsLine } from "../support/escape-codes.ts";
import { Spool } from "./spool.ts";
import type { Screen } from "./terminal.ts";

const REDRAW_AFTER = 30;

/** The screen, with a footer that stays below whatever is written. One task at a time can have it to itself. */
export class ScreenWithFooter implements Screen {
  readonly #screen: Screen;
  readonly #footer: Record<"tasks" | "services", readonly string[]> = { tasks: [], services: [] };
  /** What is written while the screen is reserved. */
  #waiting: Spool | undefined;
  #openLine: OutputStream | undefined;
  #isAtLineStart = true;
  #drawnLines = 0;
  #redraw: NodeJS.Timeout | undefined;

  constructor(screen: Screen) {
    this.#screen = screen;
  }

  get statusHeight(): number {
    return this.#footer.services.length;
  }

  write(stream: OutputStream, text: string): void {
    const isEnded = endsLine(text);
    if (isEnded !== undefined) this.#openLine = isEnded ? undefined : stream;
    if (this.#waiting) this.#waiting.add(stream, text);
    else this.show(stream, text);
  }

  /** Ends a line that `write` left open. */
  endLine(): void {
    if (this.#openLine) this.write(this.#openLine, "\n");
  }

  /** Writes even while the screen is reserved. */
  show(stream: OutputStream, text: string): void {
    this.eraseFooter();
    this.#screen.write(stream, text);
    this.#isAtLineStart = endsLine(text) ?? this.#isAtLineStart;
    if (this.#footer.services.length > 0) this.#redraw ??= setTimeout(() => this.#draw(), REDRAW_AFTER).unref();
  }

  /** Ends a line that is open on the screen. */
  showLineEnd(): void {
    if (!this.#isAtLineStart) this.show("stdout", "\n");
  }

  reserve(): void {
    this.endLine();
    this.#waiting ??= new Spool();
    this.eraseFooter();
  }

  release(): void {
    const waiting = this.#waiting;
    if (!waiting) return;
    this.#waiting = undefined;
    this.showLineEnd();
    waiting.drain((stream, text) => this.show(stream, text));
  }

  setFooter(part: "tasks" | "services", lines: readonly string[]): void {
    this.#footer[part] = lines;
    this.#draw();
  }

  eraseFooter(): void {
    if (this.#drawnLines > 0) this.#screen.write("stdout", this.#erasure());
  }

  #draw(): void {
    clearTimeout(this.#redraw);
    this.#redraw = undefined;
    if (!this.#isAtLineStart) return;
    const lines = [...(this.#waiting ? [] : this.#footer.tasks), ...this.#footer.services];
    if (lines.length === 0) this.eraseFooter();
    else {
      // With wrapping off, each line takes exactly one row, however wide it or the window is.
      this.#screen.write("stdout", `${this.#erasure()}\x1B[?7l\n${lines.join("\n")}\n\x1B[?7h`);
      this.#drawnLines = lines.length + 1;
    }
  }

  #erasure(): string {
    const lines = this.#drawnLines;
    this.#drawnLines = 0;
    // Line by line: some terminals save what is cleared from the top of the window into their history.
    return "\x1B[1A\x1B[2K".repeat(lines);
  }
}
