import type { Quoting, UnsafePlace } from "./escaper.ts";
import type { Surroundings } from "./lexer.ts";
import { inDoubleQuotes, unicodeEscape } from "./quoting.ts";
import { lineComment, type QuotingRule } from "./table-escaper.ts";

const NUMBER = /^[+-]?(?:(?:0|[1-9](?:_?\d)*)(?:\.\d+)?(?:[eE][+-]?\d+)?|inf|nan)$|^0(?:x[\da-fA-F]+|o[0-7]+|b[01]+)$/;
const BOOLEAN_OR_TIME =
  /^(?:true|false|\d{4}-\d\d-\d\d|(?:\d{4}-\d\d-\d\d[T ])?\d\d:\d\d:\d\d(?:\.\d+)?(?:Z|[+-]\d\d:\d\d)?)$/;

const OUTSIDE_STRING: UnsafePlace = { place: "outside any string", remedy: "Put the token in double quotes." };
const IN_LITERAL_STRING: UnsafePlace = {
  place: "in a TOML string that has no escapes",
  remedy: "Use double quotes in place of the single ones.",
};

export const TOML: QuotingRule = {
  quote: unquoted,
  contains: () => [
    // A string of several lines may end in one or two quotes of its own.
    { open: /"""/y, close: /"{3,5}/y, escapeCharacter: "\\", quote: inMultilineString },
    { open: /'''/y, close: /'{3,5}/y, quote: inMultilineLiteral },
    { open: /"/y, close: /"/y, escapeCharacter: "\\", quote: inDoubleQuotes },
    { open: /'/y, close: /'/y, quote: (value) => (/'|(?!\t)\p{Cc}/u.test(value) ? IN_LITERAL_STRING : value) },
    lineComment(/#/y),
  ],
};

function inMultilineString(value: string, { before }: Surroundings): string {
  // A backslash at the end of a line swallows the white space after it.
  return /\\\s+$/.test(before) ? inDoubleQuotes(value).replace(/^ /, unicodeEscape) : inDoubleQuotes(value);
}

function inMultilineLiteral(value: string, { before }: Surroundings): Quoting {
  const losesLineEnd = before.endsWith("'''") && value.startsWith("\n");
  return losesLineEnd || /^'|'''|'$|(?![\t\n])\p{Cc}/u.test(value) ? IN_LITERAL_STRING : value;
}

function unquoted(value: string, { before, ahead }: Surroundings): Quoting {
  if (NUMBER.test(value) || BOOLEAN_OR_TIME.test(value)) return value;
  const isWholeValue = /=[ \t]*$/.test(before) && /^[ \t]*(?:[\r\n#,}]|$)/.test(ahead);
  // A value that looks like TOML itself could be meant as that, or as text.
  return isWholeValue && !/^["'[{]/.test(value) ? `"${inDoubleQuotes(value)}"` : OUTSIDE_STRING;
}
