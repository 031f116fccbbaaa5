import { isPosixWord } from "../../support/quoting.ts";
import { refuse, settle, type UnsafePlace } from "./escaper.ts";

/** A stretch of an entry: the template's own text, or a token's value. */
export interface Part {
  text: string;
  isValue: boolean;
}

const BESIDE_ESCAPED_QUOTE: UnsafePlace = {
  place: String.raw`in a value with \", which readers of .env files disagree about`,
  remedy: "Put the whole value in single quotes, and remove those backslashes.",
};

/**
 * An entry's whole value, in the quotes that give it back to Node and to dotenv. Of those it prefers the ones that
 * give it to a shell too, and first the template's own, `written`.
 */
export function quoteValue(parts: readonly Part[], written: string): string {
  const textOf = (isValue: boolean): string =>
    parts.flatMap((part) => (part.isValue === isValue ? part.text : [])).join("");
  const own = textOf(false);
  const values = textOf(true);
  if (written === '"' && own.includes('\\"'))
    return `"${parts.map(({ text, isValue }) => (isValue ? settle(BESIDE_ESCAPED_QUOTE, text) : text)).join("")}"`;

  const verbatim = parts.map(({ text }) => text).join("");
  const meant = parts.map(({ text, isValue }) => (isValue ? text : asRead(text, written))).join("");
  if (/[\0\r]/.test(values)) refuse("a .env file cannot hold a carriage return or a NUL", "Remove it from the value.");

  const bodyIn = (quote: string): string => (quote === written ? verbatim : meant);
  const readable = [written, "'", '"', "`", ""].filter(
    (quote) => canHold(quote, bodyIn(quote)) && asRead(bodyIn(quote), quote) === meant,
  );
  // The template's own `$HOME` is for a shell to expand, which single quotes would stop.
  const expands = written !== "'" && /\$[\w{(]/.test(own);
  const suitsShell = (quote: string): boolean => {
    if (quote === "") return isPosixWord(expands && written === "" ? `x${values}` : meant);
    if (quote === "'") return !expands;
    return quote === '"' && !/[$`]|\\(?:[\\\n]|$)/.test(expands ? values : bodyIn(quote));
  };
  const runsNothing = (quote: string): boolean => quote === "'" || (quote === '"' && !/`|\$[({[]|\\$/.test(meant));
  // A template in backticks is plainly not for a shell.
  const quote = written === "`" ? readable[0] : (readable.find(suitsShell) ?? readable.find(runsNothing));
  if (quote === undefined) return refuseQuotes(readable.length > 0);
  // dotenv takes `\'` for an escaped quote if the next quote in the file ends a line. This comment's does not.
  const guard = quote !== "" && meant.endsWith("\\") ? ` # ${quote}ends in a backslash${quote}` : "";
  return quote + bodyIn(quote) + quote + guard;
}

function canHold(quote: string, body: string): boolean {
  if (quote === "") return body !== "" && !/^[\s"'`]|[#\n\u2028\u2029]|\s$/.test(body);
  return !body.includes(quote);
}

/** Only double quotes have escapes. Node keeps `\r` as it is and dotenv does not, so no value may depend on it. */
function asRead(body: string, quote: string): string {
  return quote === '"' ? body.replaceAll("\\n", "\n").replaceAll("\\r", "\r") : body;
}

function refuseQuotes(isReadable: boolean): never {
  if (!isReadable)
    refuse("no quotes of a .env file can hold its mix of quotes", "Change the value, or encode it, as in Base64.");
  return refuse(
    "a shell that sourced this file would run part of it, in any quotes that can hold it",
    "If no shell reads the file, put the line's whole value in backticks in the template.",
  );
}
