import { type Escaper, type Quoting, settle } from "./escaper.ts";

/** No step needs to see further ahead than this, and no quoting further back. */
const WINDOW = 256;
/** Text is read in batches, so what follows a small file's last token is never read at all. */
const BATCH = 16 * 1024;

/** What surrounds a token. */
export interface Surroundings {
  /** The end of the output so far. */
  before: string;
  /** The start of the text after the token. */
  ahead: string;
  /** Syntax that the token interrupts, such as a lone backslash. */
  unfinished: string;
}

/** An escaper that reads its own output, values included, to know the place of each token as the file's reader will. */
export abstract class Lexer implements Escaper {
  #unread = "";
  #recent = "";
  #final = "";
  #endsInBackslash = false;

  /** Reads one piece of syntax and returns its end, or `at` if the text stops in the middle of it. */
  protected abstract step(text: string, at: number): number;

  protected abstract quote(value: string, around: Surroundings): Quoting;

  /** Whether a value is written as it is wherever it stands, except after a backslash. Its place need not be found. */
  protected isAlwaysItself(_value: string): boolean {
    return false;
  }

  follow(text: string): void {
    if (text === "") return;
    this.#endsInBackslash = text.endsWith("\\");
    this.#unread += text;
    if (this.#unread.length > BATCH) this.#readUpTo(this.#unread.length - WINDOW);
    this.#recent += text;
    if (this.#recent.length > BATCH) this.#keepWindow();
  }

  escape(value: string, ahead: string): string {
    if (!this.#endsInBackslash && this.isAlwaysItself(value)) {
      this.follow(value);
      return value;
    }
    this.#readUpTo(this.#unread.length);
    this.#keepWindow();
    const around = { before: this.#recent.slice(-WINDOW), ahead, unfinished: this.#unread };
    const written = settle(this.quote(value, around), value);
    this.follow(written);
    return written;
  }

  take(isLast: boolean): string {
    const output = isLast ? this.#final + this.#recent : this.#final;
    this.#final = "";
    return output;
  }

  /** Replaces what `quote` was given as `before`. The replacement is not read. */
  protected amend(before: string): void {
    this.#recent = this.#recent.slice(0, -WINDOW) + before;
  }

  #keepWindow(): void {
    if (this.#recent.length <= 2 * WINDOW) return;
    let cut = this.#recent.length - WINDOW;
    if (/[\uDC00-\uDFFF]/.test(this.#recent.charAt(cut))) cut--;
    this.#final += this.#recent.slice(0, cut);
    this.#recent = this.#recent.slice(cut);
  }

  #readUpTo(limit: number): void {
    const text = this.#unread;
    let at = 0;
    while (at < limit) {
      const next = this.step(text, at);
      if (next === at) break;
      at = next;
    }
    this.#unread = text.slice(at);
  }
}

/** Where a sticky pattern's match at `at` ends, or `at` if there is none. */
export function skip(pattern: RegExp, text: string, at: number): number {
  pattern.lastIndex = at;
  return pattern.test(text) ? pattern.lastIndex : at;
}

/** As `skip`, but passes at least one character. */
export function advance(pattern: RegExp, text: string, at: number): number {
  return Math.max(skip(pattern, text, at), at + 1);
}

export function matchAt(pattern: RegExp, text: string, at: number): RegExpExecArray | null {
  pattern.lastIndex = at;
  return pattern.exec(text);
}

/** Passes the backslash at `at` and the character that it escapes, once that is there. */
export function skipEscape(text: string, at: number): number {
  return at + 1 < text.length ? at + 2 : at;
}
