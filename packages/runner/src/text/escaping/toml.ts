import { refuseAfterBackslash, type Spelling, type Unsure } from "./escaper.ts";
import { advance, Lexer, matchAt, type Surroundings, skip, skipEscape } from "./lexer.ts";
import { inDoubleQuotes, onOneLine, unicodeEscape } from "./spellings.ts";

const ORDINARY = /[^"'#\\\n]+/y;
const OPENING = /"""|'''|["'#]/y;
/** A string of several lines may end in one or two quotes of its own. */
const LONG_CLOSING = /"{3,5}|'{3,5}/y;
const NUMBER = /^[+-]?(?:(?:0|[1-9](?:_?\d)*)(?:\.\d+)?(?:[eE][+-]?\d+)?|inf|nan)$|^0(?:x[\da-fA-F]+|o[0-7]+|b[01]+)$/;
const BOOLEAN_OR_TIME =
  /^(?:true|false|\d{4}-\d\d-\d\d|(?:\d{4}-\d\d-\d\d[T ])?\d\d:\d\d:\d\d(?:\.\d+)?(?:Z|[+-]\d\d:\d\d)?)$/;

const OUTSIDE_STRING: Unsure = { place: "outside any string", remedy: "Put the token in double quotes." };
const IN_LITERAL_STRING: Unsure = {
  place: "in a TOML string that has no escapes",
  remedy: "Use double quotes in place of the single ones.",
};

export class TomlEscaper extends Lexer {
  /** The quotes that are open, `#` in a comment, or nothing. */
  #open = "";

  protected step(text: string, at: number): number {
    const open = this.#open;
    if (open === "") {
      this.#open = matchAt(OPENING, text, at)?.[0] ?? "";
      if (this.#open) return at + this.#open.length;
    } else if (text[at] === "\\" && open.startsWith('"')) return skipEscape(text, at);
    else if (text.startsWith(open === "#" ? "\n" : open, at)) {
      this.#open = "";
      return open.length === 3 ? skip(LONG_CLOSING, text, at) : at + 1;
    }
    return advance(ORDINARY, text, at);
  }

  protected spell(value: string, { before, ahead, unfinished }: Surroundings): Spelling {
    if (unfinished) refuseAfterBackslash();
    switch (this.#open) {
      case "#":
        return onOneLine(value);
      case '"':
        return inDoubleQuotes(value);
      case '"""':
        // A backslash at the end of a line swallows the white space after it.
        return /\\\s+$/.test(before) ? inDoubleQuotes(value).replace(/^ /, unicodeEscape) : inDoubleQuotes(value);
      case "'":
        return /'|(?!\t)\p{Cc}/u.test(value) ? IN_LITERAL_STRING : value;
      case "'''": {
        const losesLineEnd = before.endsWith("'''") && value.startsWith("\n");
        return losesLineEnd || /^'|'''|'$|(?![\t\n])\p{Cc}/u.test(value) ? IN_LITERAL_STRING : value;
      }
      default:
        return unquoted(value, before, ahead);
    }
  }
}

function unquoted(value: string, before: string, ahead: string): Spelling {
  if (NUMBER.test(value) || BOOLEAN_OR_TIME.test(value)) return value;
  const isWholeValue = /=[ \t]*$/.test(before) && /^[ \t]*(?:[\r\n#,}]|$)/.test(ahead);
  // A value that looks like TOML itself could be meant as that, or as text.
  return isWholeValue && !/^["'[{]/.test(value) ? `"${inDoubleQuotes(value)}"` : OUTSIDE_STRING;
}
