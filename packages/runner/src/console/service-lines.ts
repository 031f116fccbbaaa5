import type { OutputStream } from "../events/events.ts";
import { RESET_STYLE, settledLine, withoutCodes } from "../support/escape-codes.ts";

const LONGEST_LINE = 1 << 16;
/** A line that stays unfinished this long is probably a question. */
const SHOW_UNFINISHED_AFTER = 300;
const MOST_RECENT = 200;

/** Cuts one service's output into lines that can stand among other services' lines. */
export class ServiceLines {
  /** On a terminal, the latest lines. */
  recent: readonly string[] = [];
  readonly #begun: Record<OutputStream, string> = { stdout: "", stderr: "" };
  readonly #isOnTerminal: boolean;
  readonly #print: (stream: OutputStream, lines: readonly string[]) => void;
  #timer: NodeJS.Timeout | undefined;
  #isAfterBlank = true;

  constructor(isOnTerminal: boolean, print: (stream: OutputStream, lines: readonly string[]) => void) {
    this.#isOnTerminal = isOnTerminal;
    this.#print = print;
  }

  add(stream: OutputStream, text: string): void {
    const cut = (this.#begun[stream] + text).split("\n");
    this.#begun[stream] = (cut.at(-1) ?? "").length > LONGEST_LINE ? "" : (cut.pop() ?? "");
    const lines = this.#isOnTerminal ? cut.flatMap((line) => this.#tidy(line)) : cut;
    if (lines.length > 0) this.#print(stream, lines);
    if (!this.#isOnTerminal) return;
    this.recent = [...this.recent, ...lines.slice(-MOST_RECENT)].slice(-MOST_RECENT);
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => this.flush(), SHOW_UNFINISHED_AFTER).unref();
  }

  flush(): void {
    for (const stream of ["stdout", "stderr"] as const)
      if (withoutCodes(this.#begun[stream]) !== "") this.add(stream, "\n");
  }

  /** Dev servers clear the screen, some with a page of blank lines, but here it is not theirs alone. */
  #tidy(line: string): string[] {
    const settled = settledLine(line);
    const isRepeatedBlank = settled === "" && this.#isAfterBlank;
    this.#isAfterBlank = settled === "";
    return isRepeatedBlank ? [] : [settled.includes("\x1B") ? settled + RESET_STYLE : settled];
  }
}
