import { type Part, quoteValue } from "./dotenv-quoting.ts";
import { type Escaper, settle, type UnsafePlace } from "./escaper.ts";
import { matchAt } from "./lexer.ts";
import { onOneLine } from "./quoting.ts";

const NAME = /[ \t]*(?:export[ \t]+)?[\w.-]+[ \t]*=[ \t]*/y;
const QUOTED = /'[^']*'|`[^`]*`|"[^"\\]*(?:\\.[^"\\]*)*"/sy;
const BARE = /(?:[^#\r\n]*[^#\s])?/y;
const REST_OF_LINE = /[^\r\n]*[\r\n]?/y;
const LONGEST_ENTRY = 1 << 20;
/** Holds a value's place in the pending text. */
const PLACEHOLDER = "x";

const OUTSIDE_VALUE: UnsafePlace = {
  place: "outside the value of a NAME=value line",
  remedy: "Write the line as NAME=value, with either no quotes or one pair around the whole value.",
};
const AFTER_LONG_ENTRY: UnsafePlace = {
  place: "after the start of an entry of over a million characters",
  remedy: "Close that entry's quotes, or move the token above it.",
};

/** A `.env` file has no escapes, only quotes around a whole value. So each entry is held until it is complete. */
export class DotenvEscaper implements Escaper {
  readonly writesWholeLines = true;
  /** The template's text from the start of an entry. */
  #pending = "";
  #values: { at: number; value: string }[] = [];
  #final = "";
  #isLost = false;

  follow(text: string): void {
    if (this.#isLost) this.#final += text;
    else {
      this.#pending += text;
      if (/[\r\n]/.test(text) || this.#pending.length > LONGEST_ENTRY) this.#writeEntries(false);
    }
  }

  escape(value: string): string {
    if (this.#isLost) this.#final += settle(AFTER_LONG_ENTRY, value);
    else {
      this.#values.push({ at: this.#pending.length, value });
      this.#pending += PLACEHOLDER;
    }
    return value;
  }

  take(isLast: boolean): string {
    if (isLast) this.#writeEntries(true);
    const output = this.#final;
    this.#final = "";
    return output;
  }

  #writeEntries(isLast: boolean): void {
    const text = this.#pending;
    let at = 0;
    while (at < text.length) {
      const entry = entryAt(text, at, isLast);
      if (!entry) break;
      const holdsValue = (this.#values[0]?.at ?? entry.end) < entry.end;
      this.#final += holdsValue ? this.#fill(at, entry) : text.slice(at, entry.end);
      at = entry.end;
    }
    if (text.length - at > LONGEST_ENTRY) {
      this.#isLost = true;
      this.#final += unescaped(this.#takeParts(at, text.length), AFTER_LONG_ENTRY);
      at = text.length;
    }
    this.#pending = text.slice(at);
    for (const each of this.#values) each.at -= at;
  }

  #fill(start: number, { valueStart, valueEnd, end, quote }: Entry): string {
    const rest = this.#pending.slice(valueEnd, end);
    if (!/^\s*(?:#|$)/.test(rest)) return unescaped(this.#takeParts(start, end), OUTSIDE_VALUE);
    const name = unescaped(this.#takeParts(start, valueStart), OUTSIDE_VALUE);
    const parts = this.#takeParts(valueStart + quote.length, valueEnd - quote.length);
    const value = parts.length > 1 ? quoteValue(parts, quote) : this.#pending.slice(valueStart, valueEnd);
    const comment = this.#takeParts(valueEnd, end).map(({ text, isValue }) => (isValue ? onOneLine(text) : text));
    return name + value + comment.join("");
  }

  #takeParts(start: number, end: number): Part[] {
    const parts: Part[] = [];
    let from = start;
    for (let next = this.#values[0]; next && next.at < end; next = this.#values[0]) {
      parts.push({ text: this.#pending.slice(from, next.at), isValue: false }, { text: next.value, isValue: true });
      from = next.at + PLACEHOLDER.length;
      this.#values.shift();
    }
    return [...parts, { text: this.#pending.slice(from, end), isValue: false }];
  }
}

/** A line, or several if quotes span them. One that assigns nothing has an empty value at its start. */
interface Entry {
  valueStart: number;
  valueEnd: number;
  end: number;
  quote: string;
}

/** The entry that starts at `start`, if all of it is there. */
function entryAt(text: string, start: number, isLast: boolean): Entry | undefined {
  const lengthOf = (pattern: RegExp, at: number): number => matchAt(pattern, text, at)?.[0].length ?? 0;
  const valueStart = start + lengthOf(NAME, start);
  const assigns = valueStart > start;
  const quote = assigns && /["'`]/.test(text.charAt(valueStart)) ? text.charAt(valueStart) : "";
  const valueEnd = assigns ? valueStart + lengthOf(quote ? QUOTED : BARE, valueStart) : start;
  const end = valueEnd + lengthOf(REST_OF_LINE, valueEnd);
  const isComplete = (!quote || valueEnd > valueStart) && end > valueEnd && /[\r\n]/.test(text.charAt(end - 1));
  return isComplete || isLast ? { valueStart, valueEnd, end, quote } : undefined;
}

function unescaped(parts: readonly Part[], place: UnsafePlace): string {
  return parts.map(({ text, isValue }) => (isValue ? settle(place, text) : text)).join("");
}
