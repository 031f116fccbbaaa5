import { BuildError } from "../../support/errors.ts";
import { escapeJson } from "../../support/quoting.ts";

const SCALAR_START = /(?:^\s*|[:?-]\s+|[[{,]\s*|[&!]\S*\s+)$/;
const BLOCK_HEADER = /(?:^|\s)[|>][+\-\d]{0,2}\s*(?:#.*)?$/;
const READ_AS_OTHER_TYPE = /^(?:~|null|true|false|yes|no|on|off|y|n|[-+.]?\d[\w.:+-]*|[-+]?\.(?:inf|nan))$/i;
const LONGEST_LINE_KEPT = 1024;

/** Escapes a value for the kind of YAML scalar that its token stands in. */
export class YamlEscaper {
  /** The current line so far. */
  #line = "";
  /** A quote that is open, `#` in a comment, or nothing. */
  #open = "";
  #skipNext = false;
  #justClosedSingle = false;
  #flowDepth = 0;
  /** The indentation of the line that opened the block scalar we are in. */
  #blockIndent: number | undefined;

  follow(text: string): void {
    for (const character of text) {
      if (character === "\n" || character === "\r") this.#endLine();
      else {
        if (character !== " " && this.#line.trim() === "" && this.#line.length <= (this.#blockIndent ?? -1)) {
          this.#blockIndent = undefined;
        }
        if (this.#blockIndent === undefined) this.#step(character);
        this.#line = this.#line.length < LONGEST_LINE_KEPT ? this.#line + character : this.#line.slice(-16) + character;
      }
    }
  }

  escape(value: string, ahead: string): string {
    const line = this.#line;
    this.follow("x");
    if (this.#blockIndent !== undefined) return value.replaceAll("\n", `\n${" ".repeat(indentOf(line))}`);
    if (this.#open === "#") return value.replace(/[\r\n]/g, " ");
    if (this.#open === '"') return escapeJson(value);
    if (this.#open === "'" && !/[\r\n]/.test(value)) return value.replaceAll("'", "''");

    const inFlow = this.#flowDepth > 0;
    const starts = this.#open === "" && this.#startsScalar(line);
    const ends = (inFlow ? /^\s*(?:[,\]}]|:\s|$)|^\s+#/ : /^[ \t]*(?:[\r\n]|:\s|$)|^\s+#/).test(ahead);
    const fitsPlain =
      !/:\s|\s#|\p{Cc}/u.test(value) &&
      !(inFlow && /[,[\]{}]/.test(value)) &&
      !(starts && /^(?:[\s,[\]{}#&*!|>'"%@`]|[?:-](?:\s|$))/.test(value)) &&
      !(ends && /[\s:]$/.test(value));
    if (starts && ends) return fitsPlain && keepsItsText(value) ? value : JSON.stringify(value);
    if (this.#open === "" && fitsPlain) return value;
    throw new BuildError("this kind of YAML scalar cannot hold it", {
      remedy: "Put the whole scalar in double quotes in the template.",
    });
  }

  #startsScalar(line: string): boolean {
    return SCALAR_START.test(line) && (this.#flowDepth > 0 || !/[[{,]\s*$/.test(line));
  }

  #step(character: string): void {
    const reopens = this.#justClosedSingle && character === "'";
    this.#justClosedSingle = false;
    if (this.#skipNext) this.#skipNext = false;
    else if (reopens) this.#open = "'";
    else if (this.#open === '"' && character === "\\") this.#skipNext = true;
    else if (this.#open !== "") {
      if (character !== this.#open || character === "#") return;
      this.#justClosedSingle = character === "'";
      this.#open = "";
    } else if (character === "#" && /(?:^|\s)$/.test(this.#line)) this.#open = "#";
    else if ("\"'".includes(character) && this.#startsScalar(this.#line)) this.#open = character;
    else if ("[{".includes(character) && this.#startsScalar(this.#line)) this.#flowDepth++;
    else if ("]}".includes(character) && this.#flowDepth > 0) this.#flowDepth--;
  }

  #endLine(): void {
    if (this.#open === "#") this.#open = "";
    const opensBlock = this.#open === "" && BLOCK_HEADER.test(this.#line) && !this.#line.trimStart().startsWith("#");
    if (opensBlock) this.#blockIndent ??= /^(?: *- +(?=\S+:))?\s*/.exec(this.#line)?.[0].length;
    this.#line = "";
    this.#skipNext = false;
    this.#justClosedSingle = false;
  }
}

function indentOf(line: string): number {
  return line.length - line.trimStart().length;
}

/** `8080` and `true` stay bare, as templates expect. `1.10`, `007` and `no` would come back as something else. */
function keepsItsText(value: string): boolean {
  return (
    value !== "" &&
    (!READ_AS_OTHER_TYPE.test(value) || /^(?:true|false)$/.test(value) || String(Number(value)) === value)
  );
}
