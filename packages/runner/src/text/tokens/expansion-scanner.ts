import { AHEAD, LONGEST_ORDINARY_NAME, type ScanOptions, type TextTransform } from "./token-scanner.ts";

const WORD = String.raw`[\p{L}_][\p{L}\p{N}_]*`;
/** The dollar sign and the braces, with a space inside each. */
const PUNCTUATION = 5;

interface Reference {
  name: string;
  value: string | undefined;
  /** How much of the text it takes up. */
  length: number;
}

/** Replaces `${name}` and `$name`, and never looks inside a value. */
export class ExpansionScanner implements TextTransform {
  /** `\\` before a dollar sign, `\$`, `${`, or `$name.with.dots`. As a constant, it would slow every start. */
  readonly #mark = new RegExp(String.raw`\\\\(?=\$)|\\\$|\$\{|\$${WORD}(?:\.${WORD})*`, "gu");
  readonly #options: ScanOptions;
  /** The most that a reference can span. */
  readonly #reach: number;
  #pending = "";
  #line = 1;

  constructor(options: ScanOptions) {
    this.#options = options;
    this.#reach = Math.max(options.tokens.longestName, LONGEST_ORDINARY_NAME) + PUNCTUATION;
  }

  push(piece: string, isLast: boolean): string {
    const { escaper, render, onMissing } = this.#options;
    const text = this.#pending + piece;
    const limit = isLast ? text.length : text.length - this.#reach - AHEAD;
    let output = "";
    let copied = 0;
    let counted = 0;
    const copyUpTo = (position: number): void => {
      if (escaper) escaper.follow(text.slice(copied, position));
      else output += text.slice(copied, position);
      copied = position;
    };
    const lineAt = (position: number): number => {
      for (; counted < position; counted++)
        if (text[counted] === "\n" || (text[counted] === "\r" && text[counted + 1] !== "\n")) this.#line++;
      return this.#line;
    };

    for (const { 0: mark, index } of text.matchAll(this.#mark)) {
      if (index >= limit) break;
      if (index < copied) continue;
      copyUpTo(index);
      if (mark.startsWith("\\")) {
        copied++;
        copyUpTo(index + mark.length);
        continue;
      }
      const { name, value, length } =
        mark === "${" ? this.#braced(text.slice(index, index + this.#reach)) : this.#bare(mark.slice(1, this.#reach));
      if (value === undefined) {
        onMissing(name, lineAt(index));
        continue;
      }
      copied = index + length;
      const ahead = (): string => text.slice(index + length, index + length + AHEAD);
      const rendered = render(name, value, ahead, () => lineAt(index));
      if (!escaper) output += rendered;
    }

    const cut = Math.max(copied, limit);
    copyUpTo(!isLast && cut > copied && /[\uD800-\uDBFF]/.test(text.charAt(cut - 1)) ? cut + 1 : cut);
    if (!isLast) lineAt(copied);
    this.#pending = text.slice(copied);
    return escaper ? escaper.take(isLast) : output;
  }

  #braced(text: string): Reference {
    const [whole = "", inside = "", close] = /^\$\{([^}\r\n]*)(\})?/.exec(text) ?? [];
    const name = inside.trim();
    return { name, value: close && this.#options.tokens.lookup(name), length: whole.length };
  }

  /** The longest name that has a value, so that both `$app.port` and `$host.example.com` do as they look. */
  #bare(dotted: string): Reference {
    for (let name = dotted; ; name = name.slice(0, name.lastIndexOf("."))) {
      const value = this.#options.tokens.lookup(name);
      if (value !== undefined) return { name, value, length: name.length + 1 };
      if (!name.includes(".")) return { name: dotted, value, length: 0 };
    }
  }
}
