import type { Escaper } from "../escaping/escaper.ts";
import { nameBeforeModifier, withoutModifiers } from "./modifiers.ts";

/** Text in, text out, piece by piece. How the input is cut into pieces never changes the output. */
export interface TextTransform {
  push(text: string, isLast: boolean): string;
}

export interface TokenSource {
  lookup(name: string): string | undefined;
  /** The length of the longest name, and whether every name is `isOrdinaryName`. */
  longestName: number;
  onlyOrdinaryNames: boolean;
}

export interface ScanOptions {
  begin: string;
  end: string;
  tokens: TokenSource;
  escaper: Escaper | undefined;
  /** Gives the text to insert for a value. If there is an escaper, this passes the value to it. */
  render(name: string, value: string, ahead: () => string, line: () => number): string;
  onMissing(name: string, line: number): void;
}

export const LONGEST_ORDINARY_NAME = 128;
const CONTEXT = 32;
/** How much of the text after a token an escaper sees. */
export const AHEAD = 128;

// A pattern with `\p` takes a while to build, so these stand in functions, where start-up does not pay for them.
function isName(text: string): boolean {
  return /^[\p{L}_](?:[\p{L}\p{N}_.-]*[\p{L}\p{N}_])?$/u.test(text);
}

/** As a shell, Spring or a template engine would write one: `port:-80`, `port:80`, `port|80`. */
function isNameWithDefault(text: string): boolean {
  return /^[\p{L}_][\p{L}\p{N}_.-]*(?::|\s*(?:\||\?[?:]))/u.test(text);
}

/** Between equal delimiters, as in `ann@host:22,bob@host`, only a shell's syntax is sure. */
function isNameWithShellDefault(text: string): boolean {
  return /^[\p{L}_][\p{L}\p{N}_.-]*:[-=?+][^\r\n]*$/u.test(text);
}

/** A name that people would give a token. Looking up only these is what keeps the record of absent tokens small. */
export function isOrdinaryName(name: string): boolean {
  return name.length <= LONGEST_ORDINARY_NAME && /^[\p{L}\p{N}_.-]+$/u.test(name);
}

/** Replaces as Ant does: at each position the shortest known token, and never inside a value. */
export class TokenScanner implements TextTransform {
  readonly #options: ScanOptions;
  /** The most that a token can span. */
  readonly #reach: number;
  #pending = "";
  #characterBefore = "";
  #line = 1;
  /** How far into the pending text lines have been counted. */
  #counted = 0;
  /** Where the closing delimiter of the last missing token stands, which then does not open another. */
  #closedAt = -1;

  constructor(options: ScanOptions) {
    this.#options = options;
    this.#reach =
      options.begin.length + Math.max(options.tokens.longestName, LONGEST_ORDINARY_NAME) + options.end.length;
  }

  push(piece: string, isLast: boolean): string {
    const { begin, end, tokens, escaper, render } = this.#options;
    const text = this.#pending + piece;
    const limit = isLast ? text.length : text.length - this.#reach - AHEAD;
    let output = "";
    let copied = 0;
    let firstClose = 0;
    const copyUpTo = (position: number): void => {
      const literal = text.slice(copied, position);
      if (escaper) escaper.follow(literal);
      else output += literal;
    };

    for (
      let open = text.indexOf(begin);
      open >= 0 && open < limit;
      open = text.indexOf(begin, Math.max(open + 1, copied))
    ) {
      const start = open + begin.length;
      if (firstClose < start) firstClose = text.indexOf(end, start);
      // Out of reach, but this may still start a token with a long default.
      if (firstClose < 0) firstClose = text.length + this.#reach;
      let close = firstClose;
      let name = "";
      let value: string | undefined;
      for (; close >= 0 && close + end.length - open <= this.#reach; close = text.indexOf(end, close + 1)) {
        name = text.slice(start, close);
        value = tokens.lookup(name);
        if (value !== undefined || (tokens.onlyOrdinaryNames && name !== "" && !isOrdinaryName(name))) break;
      }
      if (value === undefined) {
        this.#reportIfMeantAsToken(text, open, firstClose);
        continue;
      }
      copyUpTo(open);
      const after = close + end.length;
      const rendered = render(
        name,
        value,
        () => text.slice(after, after + AHEAD),
        () => this.#lineAt(text, open),
      );
      if (!escaper) output += rendered;
      copied = after;
    }

    let cut = Math.max(copied, limit);
    if (!isLast && cut > copied && /[\uD800-\uDBFF]/.test(text.charAt(cut - 1))) cut++;
    copyUpTo(cut);
    if (!isLast) this.#keepFrom(text, cut);
    return escaper ? escaper.take(isLast) : output;
  }

  #keepFrom(text: string, cut: number): void {
    this.#lineAt(text, cut);
    this.#characterBefore = text[cut - 1] ?? this.#characterBefore;
    this.#pending = text.slice(cut);
    this.#counted = 0;
    this.#closedAt -= cut;
  }

  #lineAt(text: string, position: number): number {
    for (; this.#counted < position; this.#counted++) {
      const code = text.charCodeAt(this.#counted);
      if (code === 10 || (code === 13 && text.charCodeAt(this.#counted + 1) !== 10)) this.#line++;
    }
    return this.#line;
  }

  #reportIfMeantAsToken(text: string, open: number, close: number): void {
    const { begin, end, tokens, onMissing } = this.#options;
    const isShort = close - open <= LONGEST_ORDINARY_NAME;
    if (open === this.#closedAt || (begin === end && !isShort)) return;
    const name = text.slice(open + begin.length, Math.min(close, open + LONGEST_ORDINARY_NAME));
    const hasDefault = begin === end ? isNameWithShellDefault : isNameWithDefault;
    const modified = nameBeforeModifier(name);
    const looksLikeName =
      isName(withoutModifiers(name)) || (modified !== undefined && tokens.lookup(modified) !== undefined);
    if (!(isShort && looksLikeName) && !hasDefault(name)) return;
    if (begin === "@" && end === "@") {
      const before = text[open - 1] ?? this.#characterBefore;
      const after = text.slice(close + 1, close + 1 + CONTEXT);
      if (isAddressOrDecorator(before, name, after)) return;
      // In `user@host@port@`, the closing delimiter belongs to the token that follows.
      const next = /^([^@]+)@/.exec(after)?.[1];
      if (next !== undefined && isWord(before) && tokens.lookup(next) !== undefined) return;
    }
    if (isShort) this.#closedAt = close;
    onMissing(name.replace(/[\r\n].*/s, ""), this.#lineAt(text, open));
  }
}

function isWord(text: string): boolean {
  return /^[\p{L}\p{N}]/u.test(text);
}

/**
 * Whether the second @ in `@name@after` starts a host, a version or a decorator, and so closes no token.
 * Any other word there is a suffix, as in `@memory@Mi` and `-Xmx@heap@m`.
 */
function isAddressOrDecorator(before: string, name: string, after: string): boolean {
  if (!isWord(after)) return false;
  // `@ann@example.social`, `@latest@1.2`, `@Input@Output()`
  if (/^[\w-]+(?:\.\w|\()/.test(after)) return true;
  // `p@ss@db:5432`, `p@ss@db/shop`, `alias@react@18`
  if (isWord(before) && /^\d|^[\w-]+(?::\d|\/)/.test(after)) return true;
  // Units are short, which tells `-Xmx@jvm.heap@m` from `ann@example.com@bastion`, and `@Size@Gi` from `@Id@Column`.
  if (/^\p{L}{1,3}(?![\p{L}\p{N}])/u.test(after)) return false;
  return isWord(before) ? name.includes(".") : [name, after].every((word) => /^[A-Z][a-z]/.test(word));
}
