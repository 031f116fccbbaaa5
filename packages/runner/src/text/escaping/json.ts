import { type Quoting, refuse } from "./escaper.ts";
import type { Surroundings } from "./lexer.ts";
import { inJavaScriptString } from "./quoting.ts";
import { BLOCK_COMMENT, lineComment, type Region, TableEscaper } from "./table-escaper.ts";

const REGIONS: Region[] = [
  { open: /"/y, close: /"/y, escapeCharacter: "\\", quote: (value) => inJavaScriptString(value, '"') },
  { open: /'/y, close: /'/y, escapeCharacter: "\\", quote: (value) => inJavaScriptString(value, "'") },
  lineComment(/\/\//y),
  BLOCK_COMMENT,
];
const JSON5_NUMBER = /^[+-]?(?:Infinity|NaN|0x[\da-f]+|(?:(?:0|[1-9]\d*)(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?)$/i;
/** The rest of a number or a word, then white space and comments, then the next character. */
const REST_OF_VALUE = /^([a-zA-Z\d.+-]*)((?:\s|\/\/[^\n]*|\/\*.*?\*\/)*)(.?)/s;
const isJson5Key = (text: string): boolean => /^[\p{L}_][\p{L}\p{N}_]*$/u.test(text);

/** JSON, and its dialects that have JavaScript's comments and single quotes. */
export class JsonEscaper extends TableEscaper {
  readonly #isJson5: boolean;
  readonly #allowsTrailingComma: boolean;
  readonly #brackets: string[] = [];
  /** The last opening bracket, comma or colon outside strings and comments, and whether a value has come since. */
  #punctuation = "";
  #hasValue = false;

  constructor(target: string) {
    super({ contains: () => REGIONS, quote: (value) => value });
    this.#isJson5 = /\.json5$/i.test(target);
    this.#allowsTrailingComma = /\.json[c5]$/i.test(target);
  }

  protected override step(text: string, at: number): number {
    const character = text.charAt(at);
    if (this.isAtTopLevel && !/[\s/]/.test(character)) {
      this.#hasValue = !"[{,:".includes(character);
      if (!this.#hasValue) this.#punctuation = character;
      if (character === "[" || character === "{") this.#brackets.push(character);
      if (character === "]" || character === "}") this.#brackets.pop();
    }
    return super.step(text, at);
  }

  protected override quote(value: string, around: Surroundings): Quoting {
    if (!this.isAtTopLevel) return super.quote(value, around);
    if (!value.includes('"') && this.#parsesBare(value, around)) return value;
    return refuse(
      "it stands outside any string, where it would not be a JSON number, boolean or null",
      "Put the token in double quotes, or correct the value. To insert JSON as it is, add |raw to the token's name.",
    );
  }

  #parsesBare(value: string, { before, ahead }: Surroundings): boolean {
    // The token may be only a part of a number, as in `@seconds@000`.
    const start = /(?<![\w.+-])[\w.+-]*$/.exec(before)?.[0] ?? "";
    const [, end = "", gap = "", next = ""] = REST_OF_VALUE.exec(ahead) ?? [];
    const text = start + value + end;
    if (text.trim() === "") return this.#mayBeEmpty(next);

    const bracket = this.#brackets.at(-1);
    if (bracket && start === "" && this.#hasValue) return false;
    if (bracket === "{" && this.#punctuation !== ":") return this.#isJson5 && isJson5Key(text);
    if (this.#isJson5 && JSON5_NUMBER.test(text)) return true;
    const parses = (candidate: string): boolean => isJson(bracket === "[" ? `[${candidate}]` : candidate);
    // In `@major@.@minor@`, the second token completes the number, and checks all of it.
    const isContinued = gap === "" && /[^,\]}]/.test(next);
    return parses(text) || (isContinued && parses(`${text}0`));
  }

  #mayBeEmpty(next: string): boolean {
    if (this.#hasValue || !/^[,\]}]?$/.test(next)) return true;
    if (next === "," || next === "") return false;
    return this.#punctuation === "," ? this.#allowsTrailingComma : this.#punctuation !== ":";
  }
}

function isJson(text: string): boolean {
  try {
    JSON.parse(text);
    return true;
  } catch {
    return false;
  }
}
