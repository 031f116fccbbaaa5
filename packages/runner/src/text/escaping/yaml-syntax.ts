import { advance, matchAt, skip, skipEscape } from "./lexer.ts";

const SPACES = / +/y;
const REST_OF_LINE = /[^\r\n]+/y;
const ORDINARY = /[^\s"'\\:#,[\]{}]+/y;
const INDICATOR = /[-?:](?=\s)/y;
const DOCUMENT_MARK = /(?:---|\.\.\.)(?=\s)/y;
const PROPERTY = /[&!*][^\s,[\]{}]{0,128}/y;
const BLOCK_HEADER = /[|>][+-]?([1-9])?[+-]?/y;

/** "node" is where one may start. "header" is the rest of the line that opens a block scalar. */
type Place = "node" | "after node" | "plain" | '"' | "'" | "comment" | "header" | "block";

/** Follows which kind of YAML scalar is open. */
export class YamlSyntax {
  place: Place = "node";
  flowDepth = 0;
  column = 0;
  /** The column of the key or dash that the current node belongs to. */
  parentColumn = -1;
  isFolded = false;
  /** Of a block scalar's content. Its first line decides, unless its header does. */
  blockIndent: number | undefined;
  /** Whether this line has had only spaces so far. */
  isInIndent = true;
  /** Where the node starts that a colon would make a key. */
  #keyColumn: number | undefined;
  #isAfterSpace = true;

  step(text: string, at: number): number {
    const character = text.charAt(at);
    if (character === "\n" || character === "\r") {
      this.#endLine();
      return at + 1;
    }
    const end = character === " " ? skip(SPACES, text, at) : this.#stepOverContent(text, at);
    this.#isAfterSpace = character === " " || character === "\t";
    this.column += end - at;
    return end;
  }

  /** A scalar ends at a line whose content, which starts here, is not indented enough. */
  leaveEndedScalar(): void {
    if (!this.isInIndent) return;
    const isOutside =
      this.place === "block"
        ? this.column < (this.blockIndent ?? this.parentColumn + 1)
        : this.place === "plain" && this.flowDepth === 0 && this.column <= this.parentColumn;
    if (isOutside) this.place = "node";
  }

  #endLine(): void {
    if (this.place === "header") this.place = "block";
    else if (this.place === "comment" || (this.place === "after node" && this.flowDepth === 0)) this.place = "node";
    this.column = 0;
    this.isInIndent = true;
    this.#isAfterSpace = true;
    this.#keyColumn = undefined;
  }

  #stepOverContent(text: string, at: number): number {
    this.leaveEndedScalar();
    this.isInIndent = false;
    if (this.column === 0 && matchAt(DOCUMENT_MARK, text, at)) {
      this.parentColumn = -1;
      return this.#enter("node", at + 3);
    }
    const character = text.charAt(at);
    switch (this.place) {
      case "block":
        this.blockIndent ??= this.column;
        return skip(REST_OF_LINE, text, at);
      case "header":
      case "comment":
        return skip(REST_OF_LINE, text, at);
      case '"':
      case "'":
        if (this.place === '"' && character === "\\")
          return /[\r\n]/.test(text.charAt(at + 1)) ? at + 1 : skipEscape(text, at);
        if (this.place === "'" && text.startsWith("''", at)) return at + 2;
        return character === this.place ? this.#enter("after node", at + 1) : advance(ORDINARY, text, at);
      default:
        return this.#stepOverStructure(text, at) ?? this.#stepInNode(text, at);
    }
  }

  /** What can end a plain scalar. */
  #stepOverStructure(text: string, at: number): number | undefined {
    const character = text.charAt(at);
    const isInFlow = this.flowDepth > 0;
    if (character === "\t") return at + 1;
    if (character === "#" && this.#isAfterSpace) return this.#enter("comment", at + 1);
    if (isInFlow && character === ",") return this.#enter("node", at + 1);
    if (isInFlow && (character === "]" || character === "}")) {
      this.flowDepth--;
      return this.#enter("after node", at + 1);
    }
    // As in JSON, a colon needs no space after a quoted key or before a bracket.
    const isCompact =
      isInFlow && character === ":" && (this.place === "after node" || /[[{]/.test(text.charAt(at + 1)));
    if (!isCompact && !((character === ":" || this.place === "node") && matchAt(INDICATOR, text, at))) return undefined;
    if (!isInFlow) {
      this.parentColumn = this.#keyColumn ?? this.column;
      this.#keyColumn = undefined;
    }
    return this.#enter("node", at + 1);
  }

  #stepInNode(text: string, at: number): number {
    if (this.place !== "node") return advance(ORDINARY, text, at);
    const character = text.charAt(at);
    this.#keyColumn ??= this.column;
    if (character === '"' || character === "'") return this.#enter(character, at + 1);
    if (character === "[" || character === "{") {
      this.flowDepth++;
      return at + 1;
    }
    const propertyEnd = skip(PROPERTY, text, at);
    if (propertyEnd > at) return propertyEnd === text.length ? at : propertyEnd;
    const header = this.flowDepth === 0 ? matchAt(BLOCK_HEADER, text, at) : null;
    if (!header) return this.#enter("plain", advance(ORDINARY, text, at));
    this.isFolded = character === ">";
    this.blockIndent = header[1] ? Math.max(this.parentColumn, 0) + Number(header[1]) : undefined;
    return this.#enter("header", at + header[0].length);
  }

  #enter(place: Place, end: number): number {
    this.place = place;
    return end;
  }
}
