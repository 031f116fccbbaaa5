import { type Quoting, refuseAfterEscape } from "./escaper.ts";
import { advance, Lexer, type Surroundings, skipEscape } from "./lexer.ts";
import { inProperties } from "./quoting.ts";

const ORDINARY = /[^\\\r\n]+/y;
const SPECIAL_IN_NAME = /[ =:#!\\]|[^ -~]/g;

/** Java's properties files. */
export class PropertiesEscaper extends Lexer {
  #place: "line start" | "name" | "value" | "comment" = "line start";

  protected step(text: string, at: number): number {
    const character = text.charAt(at);
    if (character === "\n" || character === "\r") this.#place = "line start";
    else if (this.#place === "comment") return advance(ORDINARY, text, at);
    else if (character === "\\") return text.startsWith("\r\n", at + 1) ? at + 3 : skipEscape(text, at);
    else if (this.#place === "value") return advance(ORDINARY, text, at);
    else if (this.#place === "name") this.#place = " \t\f=:".includes(character) ? "value" : "name";
    else if (!" \t\f".includes(character)) this.#place = "#!".includes(character) ? "comment" : "name";
    return at + 1;
  }

  protected override isAlwaysItself(value: string): boolean {
    return /^[\w./-]+$/.test(value);
  }

  protected quote(value: string, { ahead, unfinished }: Surroundings): Quoting {
    if (unfinished) refuseAfterEscape();
    const isName = this.#place === "name" || (this.#place === "line start" && /^[^\r\n]*[=:]/.test(ahead));
    return isName ? inProperties(value, SPECIAL_IN_NAME) : inProperties(value);
  }
}
