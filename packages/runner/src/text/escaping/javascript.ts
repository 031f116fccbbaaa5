import { type Quoting, refuseAfterEscape, type UnsafePlace } from "./escaper.ts";
import { advance, Lexer, matchAt, type Surroundings, skip, skipEscape } from "./lexer.ts";
import { inBlockComment, inJavaScriptString, onOneLine, unicodeEscape } from "./quoting.ts";

const SPACE = /\s+/y;
const WORD = /[\w$\u0080-\u2027\u202A-\uFFFF]+/y;
const ORDINARY = /[^"'`\\$*/[\]\r\n\u2028\u2029]+/y;
const LINE_END = /[\r\n\u2028\u2029]/;
const JSX_START = /<[A-Za-z>]/y;
/** After a slash: whether it divides or starts a regular expression, this line opens nothing. */
const HARMLESS_LINE = /[^"'`{}/\r\n]{0,120}(?:\/(?![/*])[^"'`{}/\r\n]{0,120})?[\r\n]/y;
const BEFORE_OPERAND = new Set(
  "await case default delete do else in instanceof new of return throw typeof void yield".split(" "),
);
const BEFORE_CONDITION = new Set(["if", "for", "while", "with"]);

const AFTER_AMBIGUITY: UnsafePlace = {
  place: "after JSX, or after a slash that may divide or start a regular expression",
  remedy: "Assign the token to a constant at the top of the file, and use that here.",
};
const IN_TAGGED_TEMPLATE: UnsafePlace = {
  place: "in a tagged template, whose tag may or may not read escapes",
  remedy: "Put the token in an ordinary string, and interpolate that.",
};
const IN_REGEX: UnsafePlace = {
  place: "in a regular expression",
  remedy: "Put the token in a string, and pass that to new RegExp().",
};

type Place = "code" | '"' | "'" | "`" | "line comment" | "block comment" | "regex" | "regex class" | "lost";

/** JavaScript and TypeScript. A value in a string literal is escaped; one in code is code, as its template asks. */
export class JavaScriptEscaper extends Lexer {
  readonly #mayHoldJsx: boolean;
  #place: Place = "code";
  /** What may come next, which tells a regular expression from a division. After `}` only a parser could say. */
  #expects: "operand" | "operator" | "either" = "operand";
  #previous = "";
  #isTagged = false;
  readonly #brackets: ("plain" | "condition" | "template" | "tagged template")[] = [];

  constructor({ mayHoldJsx } = { mayHoldJsx: true }) {
    super();
    this.#mayHoldJsx = mayHoldJsx;
  }

  protected step(text: string, at: number): number {
    const place = this.#place;
    if (place === "lost") return text.length;
    if (place === "code") return this.#stepInCode(text, at);
    const character = text.charAt(at);
    if (place === "line comment") {
      if (LINE_END.test(character)) return this.#enter("code", at + 1);
    } else if (place === "block comment") {
      if (text.startsWith("*/", at)) return this.#enter("code", at + 2);
    } else if (character === "\\") return text.startsWith("\r\n", at + 1) ? at + 3 : skipEscape(text, at);
    else if (character === place || (place === "regex" && character === "/")) {
      this.#expects = "operator";
      return this.#enter("code", at + 1);
    } else if (place === "`") {
      if (text.startsWith("${", at)) {
        this.#brackets.push(this.#isTagged ? "tagged template" : "template");
        this.#expects = "operand";
        return this.#enter("code", at + 2);
      }
    } else if (character === "\n") return this.#enter("lost", at + 1);
    else if (place === "regex" && character === "[") return this.#enter("regex class", at + 1);
    else if (place === "regex class" && character === "]") return this.#enter("regex", at + 1);
    return advance(ORDINARY, text, at);
  }

  protected override isAlwaysItself(value: string): boolean {
    return /^[\w.-]+$/.test(value);
  }

  protected quote(value: string, around: Surroundings): Quoting {
    switch (this.#place) {
      case "code":
        return this.inCode(value);
      case "line comment":
        return this.inCode(onOneLine(value));
      case "block comment":
        return this.inCode(inBlockComment(value, around.before, around.ahead));
      case "regex":
      case "regex class":
        return /[/\\\r\n]/.test(value.replace(/\\./g, "")) ? IN_REGEX : this.inCode(value);
      case "lost":
        // Anything else is written the same in code and in every kind of string.
        return /["'`\\${}<>&*\p{Cc}\u2028\u2029]/u.test(value) ? AFTER_AMBIGUITY : value;
      default: {
        if (around.unfinished) refuseAfterEscape();
        if (this.#place !== "`" || !this.#isTagged) return this.inString(value, around);
        return this.inString(value, around) === value ? value : IN_TAGGED_TEMPLATE;
      }
    }
  }

  protected inString(value: string, { before }: Surroundings): string {
    const escaped = inJavaScriptString(value, this.#place);
    return this.#place === "`" && before.endsWith("$") ? escaped.replace(/^\{/, unicodeEscape) : escaped;
  }

  /** Quotes a value outside any string. */
  protected inCode(value: string): Quoting {
    return value;
  }

  #enter(place: Place, end: number): number {
    this.#place = place;
    return end;
  }

  #stepInCode(text: string, at: number): number {
    const afterSpace = skip(SPACE, text, at);
    if (afterSpace > at) return afterSpace;
    if (text.startsWith("//", at) || text.startsWith("#!", at) || text.startsWith("<!--", at))
      return this.#enter("line comment", at + 2);
    if (text.startsWith("/*", at)) return this.#enter("block comment", at + 2);

    const previous = this.#previous;
    const wordEnd = skip(WORD, text, at);
    if (wordEnd === at) {
      this.#previous = text.charAt(at);
      return this.#stepOverPunctuation(text, at, previous);
    }
    // After a dot, a keyword is a property's name.
    this.#previous = previous === "." ? "" : text.slice(at, wordEnd);
    this.#expects = BEFORE_OPERAND.has(this.#previous) ? "operand" : "operator";
    return wordEnd;
  }

  #stepOverPunctuation(text: string, at: number, previous: string): number {
    const character = text.charAt(at);
    const expected = this.#expects;
    this.#expects = "operand";
    switch (character) {
      case "`":
        this.#isTagged = expected === "operator" || (previous === ">" && text[at - 1] === ">" && text[at - 2] !== "=");
        return this.#enter(character, at + 1);
      case '"':
      case "'":
        return this.#enter(character, at + 1);
      case "/":
        if (expected === "operand") this.#place = "regex";
        else if (expected === "either" && !matchAt(HARMLESS_LINE, text, at + 1)) this.#place = "lost";
        else if (expected === "either") return skip(HARMLESS_LINE, text, at + 1);
        break;
      case "<":
        if (text[at + 1] === "<") return at + 2;
        if (this.#mayHoldJsx && expected !== "operator" && matchAt(JSX_START, text, at)) this.#place = "lost";
        break;
      case "(":
      case "{":
        this.#brackets.push(character === "(" && BEFORE_CONDITION.has(previous) ? "condition" : "plain");
        break;
      case ")":
        if (this.#brackets.pop() !== "condition") this.#expects = "operator";
        break;
      case "}": {
        const opened = this.#brackets.pop();
        this.#expects = "either";
        if (opened !== "template" && opened !== "tagged template") break;
        this.#isTagged = opened === "tagged template";
        return this.#enter("`", at + 1);
      }
      case "]":
        this.#expects = "operator";
        break;
      case "!":
        // TypeScript's `a!` is still an operand.
        if (expected === "operator") this.#expects = "either";
        break;
      case "+":
      case "-":
        if (text[at + 1] !== character) break;
        this.#expects = expected;
        return at + 2;
    }
    return at + 1;
  }
}
