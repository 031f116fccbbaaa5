import type { PropertyEntry } from "@tsbuild/runner";

type Warn = (line: number, message: string) => void;

const SKIPPED = /\s+|#[^\n]*/y;
const NAME = /(?:export\s+)?([\w.-]+)(?:\s*=|:\s)/y;
const OPENING_QUOTE = /\s*['"`]/y;
const LINE_END = /[^\S\n]*(?:[#\n]|$)/y;
const UNQUOTED = /[^#\n]*/y;
const REST_OF_LINE = /[^\n]*/y;

/** Gives the values that the dotenv package would, and warns where that drops some of the text. */
export function parseDotenv(source: string, warn: Warn): PropertyEntry[] {
  const text = source.replace(/\r\n?/g, "\n");
  const entries = new Map<string, PropertyEntry>();
  let at = 0;
  let line = 1;
  const take = (length: number): string => {
    const taken = text.slice(at, at + length);
    at += length;
    line += taken.split("\n").length - 1;
    return taken;
  };
  const takeMatch = (pattern: RegExp): string => take(matchAt(pattern, text, at)?.[0].length ?? 0);

  while (at < text.length) {
    if (takeMatch(SKIPPED) !== "") continue;
    const start = line;
    const name = matchAt(NAME, text, at)?.[1];
    takeMatch(NAME);
    if (name === undefined) {
      warn(start, "This line is ignored, because it is not NAME=value. A value over several lines needs quotes.");
    } else {
      const end = endOfQuoted(text, at);
      const written = end === undefined ? takeMatch(UNQUOTED) : take(end - at);
      const problem = end === undefined ? problemIn(written, text[at]) : undefined;
      if (problem) warn(start, `The value of '${name}' ${problem}`);
      const earlier = entries.get(name);
      if (earlier)
        warn(start, `'${name}' is also set on line ${earlier.line}. This later value wins; remove one of them.`);
      const value = written.trim();
      entries.set(name, { name, value: unquote(value), line: start, literal: isQuoted(value) && value[0] === "'" });
    }
    takeMatch(REST_OF_LINE);
  }
  return [...entries.values()];
}

function matchAt(pattern: RegExp, text: string, at: number): RegExpExecArray | null {
  pattern.lastIndex = at;
  return pattern.exec(text);
}

/** Of the quotes up to the first that has no backslash, the last one that ends its line closes the value. */
function endOfQuoted(text: string, at: number): number | undefined {
  const opening = matchAt(OPENING_QUOTE, text, at)?.[0];
  if (!opening) return undefined;
  const quote = opening.slice(-1);
  let end: number | undefined;
  for (let close = text.indexOf(quote, at + opening.length); close >= 0; close = text.indexOf(quote, close + 1)) {
    if (matchAt(LINE_END, text, close + 1)) end = close + 1;
    if (text[close - 1] !== "\\") break;
  }
  return end;
}

export function unquote(written: string): string {
  const value = isQuoted(written) ? written.slice(1, -1) : written;
  return written.startsWith('"') ? value.replaceAll("\\n", "\n").replaceAll("\\r", "\r") : value;
}

export function isQuoted(text: string): boolean {
  return text.length > 1 && /^['"`]/.test(text) && text.at(-1) === text[0];
}

function problemIn(unquoted: string, next: string | undefined): string | undefined {
  if (next === "#" && !/\s$/.test(unquoted)) return "ends at its #, which starts a comment. Put it in quotes.";
  const value = unquoted.trim();
  if (/^['"`\u2018\u201C]/.test(value) && !isQuoted(value))
    return "keeps its opening quote. To quote it, put the same straight quote at both ends.";
  return undefined;
}
