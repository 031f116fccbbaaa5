import { type Quoting, refuseAfterEscape, type UnsafePlace } from "./escaper.ts";
import { Lexer, type Surroundings } from "./lexer.ts";
import { inDoubleQuotes, inYamlSingleQuotes, onOneLine, unicodeEscape } from "./quoting.ts";
import { YamlSyntax } from "./yaml-syntax.ts";

const READ_AS_OTHER_TYPE = /^(?:~|<<|null|true|false|yes|no|on|off|y|n|[-+]?\.?\d[\w.:+-]*|[-+]?\.(?:inf|nan))$/i;
const needsEscapes = (text: string): boolean => /(?![\t\n])[\p{Cc}\u2028\u2029\uFEFF\uFFFE\uFFFF]/u.test(text);
const HEADER_BEFORE_CONTENT = /[|>](?=[+-]?(?:[ \t]+(?:#.*)?)?\r?\n\s*$)/;

const NEEDS_QUOTES: UnsafePlace = {
  place: "in this kind of YAML scalar",
  remedy: "Put the whole scalar in double quotes in the template.",
};
const IN_FOLDED_BLOCK: UnsafePlace = {
  place: "in a block that folds its lines",
  remedy: "Start the block with | in place of >.",
};

/** Escapes a value for the kind of YAML scalar that its token stands in. */
export class YamlEscaper extends Lexer {
  readonly #syntax = new YamlSyntax();

  protected step(text: string, at: number): number {
    return this.#syntax.step(text, at);
  }

  protected quote(value: string, around: Surroundings): Quoting {
    const { before, ahead, unfinished } = around;
    this.#syntax.leaveEndedScalar();
    // Quotes over several lines drop the white space around each line end.
    const losesSpace =
      (/^[ \t]/.test(value) && /\n[ \t]*$/.test(before)) || (/[ \t]$/.test(value) && /^[ \t]*[\r\n]/.test(ahead));
    switch (this.#syntax.place) {
      case "comment":
        return onOneLine(value);
      case "header":
        return before.slice(before.lastIndexOf("\n") + 1).includes(" #") ? onOneLine(value) : NEEDS_QUOTES;
      case '"':
        if (unfinished) refuseAfterEscape();
        return losesSpace ? inDoubleQuotes(value).replace(/^ | $/g, unicodeEscape) : inDoubleQuotes(value);
      case "'":
        return losesSpace || value.includes("\n") || needsEscapes(value) ? NEEDS_QUOTES : inYamlSingleQuotes(value);
      case "block":
        return this.#inBlock(value, around);
      case "after node":
        return NEEDS_QUOTES;
      default:
        return unfinished ? NEEDS_QUOTES : this.#unquoted(value, around);
    }
  }

  #unquoted(value: string, { before, ahead }: Surroundings): Quoting {
    const { place, flowDepth, isInIndent } = this.#syntax;
    const isInFlow = flowDepth > 0;
    const starts = place === "node";
    const ends = (isInFlow ? /^\s*(?:[,\]}]|:\s|$)|^\s+#/ : /^[ \t]*(?:[\r\n]|:\s|:?$)|^\s+#/).test(ahead);
    const continued = value + (ends ? " " : ahead.charAt(0));
    const fits =
      !/:\s|\s#/.test((starts || value === "" ? "" : before.slice(-1)) + (value && continued)) &&
      !/[\t\n]/.test(value) &&
      !needsEscapes(value) &&
      !(isInFlow && /[,[\]{}]/.test(value)) &&
      !(starts && value !== "" && /^(?:[\s,[\]{}#&*!|>'"%@`]|[?:-]\s|---|\.\.\.)/.test(continued)) &&
      !(/^\s/.test(value) && (isInIndent || /(?:^|\s)[?-]$/.test(before))) &&
      !(ends && /\s$/.test(value));
    if (starts && ends) return fits && keepsItsText(value) ? value : `"${inDoubleQuotes(value)}"`;
    return fits ? value : NEEDS_QUOTES;
  }

  #inBlock(value: string, { before, ahead }: Surroundings): Quoting {
    const syntax = this.#syntax;
    const indent = syntax.blockIndent ?? syntax.column;
    // A block drops a last line that has only white space.
    if (needsEscapes(value) || indent === 0 || (syntax.isInIndent && /^\s+$/.test(value))) return NEEDS_QUOTES;
    if (syntax.isFolded && value.includes("\n")) return IN_FOLDED_BLOCK;
    if (syntax.blockIndent === undefined && /^\n*[ \t]/.test(value + ahead)) {
      // The value's spaces would count as indentation, unless the header says how deep that is.
      const depth = indent - syntax.parentColumn;
      if (syntax.parentColumn < 0 || depth > 9 || !HEADER_BEFORE_CONTENT.test(before)) return NEEDS_QUOTES;
      this.amend(before.replace(HEADER_BEFORE_CONTENT, `$&${depth}`));
      syntax.blockIndent = indent;
    }
    return value.replaceAll("\n", `\n${" ".repeat(indent)}`);
  }
}

/** `8080` and `true` stay bare, as templates expect. `1.10`, `007` and `no` would come back as something else. */
function keepsItsText(value: string): boolean {
  return (
    value !== "" &&
    (!READ_AS_OTHER_TYPE.test(value) || /^(?:true|false)$/.test(value) || String(Number(value)) === value)
  );
}
