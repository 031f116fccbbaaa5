import { refuse, type UnsafePlace } from "./escaper.ts";
import type { Surroundings } from "./lexer.ts";
import { inPowerShellDoubleQuotes, inPowerShellSingleQuotes } from "./quoting.ts";
import { lineComment, type QuotingRule, type Region } from "./table-escaper.ts";

/** PowerShell, which also takes typographic quotes for quotes. Outside strings, a value is code, as its template asks. */
export const POWERSHELL: QuotingRule = {
  quote: (value) => value,
  escapeCharacter: "`",
  // A # inside a word starts no comment.
  literal: /\w+#*/y,
  contains: () => REGIONS,
};

const IN_SUBEXPRESSION: UnsafePlace = {
  place: "in $(…) inside a string",
  remedy: "Assign the token to a variable, and use the variable here.",
};

/** PowerShell finds the end of `$(…)` in a string by counting parentheses, even those that are in quotes. */
const PARENTHESES: Region = {
  open: /\(/y,
  close: /\)/y,
  contains: () => [PARENTHESES],
  quote: (value) => (/[()"'`$#\r\n\u2018-\u201E]/.test(value) ? IN_SUBEXPRESSION : value),
};
const SUBEXPRESSION: Region = { ...PARENTHESES, open: /\$\(/y };
const EXPANDING: QuotingRule = { escapeCharacter: "`", contains: () => [SUBEXPRESSION], quote: inExpandingString };

const REGIONS: Region[] = [
  { ...EXPANDING, open: /@["\u201C-\u201E](?=[ \t]*\r?\n)/y, close: /\n["\u201C-\u201E]@/y },
  { open: /@['\u2018-\u201B](?=[ \t]*\r?\n)/y, close: /\n['\u2018-\u201B]@/y, quote: inLiteralHereString },
  { ...EXPANDING, open: /["\u201C-\u201E]/y, close: /["\u201C-\u201E]/y },
  { open: /['\u2018-\u201B]/y, close: /['\u2018-\u201B]/y, quote: inPowerShellSingleQuotes },
  { open: /<#/y, close: /#>/y, quote: (value) => value.replace(/#(?=>|$)|^>/g, " $& ") },
  lineComment(/#/y),
];

function inExpandingString(value: string, { before }: Surroundings): string {
  const escaped = inPowerShellDoubleQuotes(value);
  return before.endsWith("$") ? escaped.replace(/^[({]/, "`$&") : escaped;
}

function inLiteralHereString(value: string, { before, ahead }: Surroundings): string {
  if (/[\r\n]['\u2018-\u201B]@/.test(before.slice(-2) + value + ahead.charAt(0)) || value.endsWith("\r"))
    refuse("it would end the here-string", "Put the token in a string in ordinary quotes.");
  return value;
}
