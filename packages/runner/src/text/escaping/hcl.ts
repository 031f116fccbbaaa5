import { type Quoting, refuse, type UnsafePlace } from "./escaper.ts";
import type { Surroundings } from "./lexer.ts";
import { inDoubleQuotes, inHclTemplate, unicodeEscape } from "./quoting.ts";
import { BLOCK_COMMENT, lineComment, type QuotingRule, type Region } from "./table-escaper.ts";

const ESCAPED_INTERPOLATION = /\$\$\{|%%\{/y;

const IN_HEREDOC: UnsafePlace = {
  place: "in a heredoc that would change it",
  remedy: "Put the token in a string in double quotes.",
};

/** Terraform's and OpenTofu's language. Outside strings, a value is an expression, as its template asks. */
export const HCL: QuotingRule = {
  quote: (value) => value,
  contains: () => [STRING, HEREDOC, BRACES, COMMENT, BLOCK_COMMENT],
};

const COMMENT = lineComment(/#|\/\//y);
const BRACES: Region = { ...HCL, open: /\{/y, close: /\}/y };
const INTERPOLATION: Region = { ...BRACES, open: /[$%]\{/y };
const STRING: Region = {
  open: /"/y,
  close: /"/y,
  escapeCharacter: "\\",
  literal: ESCAPED_INTERPOLATION,
  contains: () => [INTERPOLATION],
  quote: inString,
};
const HEREDOC: Region = {
  open: /<<-?[\w-]+(?=\r?\n)/y,
  close: (opening) => new RegExp(String.raw`\n[ \t]*${delimiterOf(opening)}[ \t]*(?=\r?\n)`, "y"),
  literal: ESCAPED_INTERPOLATION,
  contains: () => [INTERPOLATION],
  quote: inHeredoc,
};

function delimiterOf(opening: string): string {
  return opening.replace(/^<<-?/, "");
}

/** Whether `${` or `%{` could form, or lose its meaning, where the value meets the text around it. */
function touchesInterpolation(value: string, { before, ahead }: Surroundings): boolean {
  return (/[$%]$/.test(before) && /^[$%]*\{/.test(value)) || (/[$%]$/.test(value) && /^[$%]*\{/.test(ahead));
}

function inString(value: string, around: Surroundings): string {
  // HCL lacks JSON's \b and \f.
  const escaped = value
    .split(/([\b\f])/)
    .map((part, index) => (index % 2 === 1 ? unicodeEscape(part) : inDoubleQuotes(part)))
    .join("");
  const isAmbiguous = touchesInterpolation(value, around) || /[$%]{2}\{/.test(value);
  return isAmbiguous ? escaped.replace(/[$%{]/g, unicodeEscape) : inHclTemplate(escaped);
}

function inHeredoc(value: string, around: Surroundings, opening: string): Quoting {
  const lineStart = around.before.slice(around.before.lastIndexOf("\n") + 1);
  const lines = (lineStart + value + around.ahead.replace(/\n.*/s, "")).split("\n");
  if (lines.some((line) => line.trim() === delimiterOf(opening)))
    refuse("one of its lines would end the heredoc", "Give the heredoc another delimiter.");
  // `<<-` removes the indentation that all lines share, and the value's own would count.
  const changesIndent =
    opening.startsWith("<<-") && (value.includes("\n") || /^\s+$/.test(lineStart + value.charAt(0)));
  const isAmbiguous = touchesInterpolation(value, around) || /[$%]{2}\{|\r/.test(value);
  return changesIndent || isAmbiguous ? IN_HEREDOC : inHclTemplate(value);
}
