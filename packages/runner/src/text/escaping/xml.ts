import { type Quoting, refuse, type UnsafePlace } from "./escaper.ts";
import { advance, Lexer, matchAt, type Surroundings } from "./lexer.ts";
import { inXml } from "./quoting.ts";

const ORDINARY = /[^<>"'?\]-]+/y;
const TEXT = /[^<]+/y;
const MARKUP = /<(?![\s=\d])/y;
const REOPEN_CDATA = "]]><![CDATA[";

/** Each place that has an opening of its own, longest first. */
const SECTIONS = [
  { open: "<![CDATA[", close: "]]>" },
  { open: "<!--", close: "-->" },
  { open: "<?", close: "?>" },
  { open: "<", close: ">" },
] as const;

export const IN_TAG: UnsafePlace = {
  place: "in a tag, outside any attribute's value",
  remedy: 'Put the token in an attribute\'s quotes, as in name="…".',
};

export class XmlEscaper extends Lexer {
  /** What ends the section that is open, or nothing in text. */
  #close: (typeof SECTIONS)[number]["close"] | "" = "";
  #quote = "";

  protected step(text: string, at: number): number {
    const character = text.charAt(at);
    if (this.#quote) {
      const end = text.indexOf(this.#quote, at);
      if (end < 0) return text.length;
      this.#quote = "";
      return end + 1;
    }
    // A document type holds declarations and comments of its own.
    if (matchAt(MARKUP, text, at) && (this.#close === "" || this.#close === ">")) {
      const { open, close } = SECTIONS.find((each) => text.startsWith(each.open, at)) ?? SECTIONS[3];
      this.#close = close;
      return at + open.length;
    }
    if (this.#close === "") return advance(TEXT, text, at);
    if (text.startsWith(this.#close, at)) {
      const end = at + this.#close.length;
      this.#close = "";
      return end;
    }
    if (this.#close === ">" && (character === '"' || character === "'")) this.#quote = character;
    return this.#quote ? at + 1 : advance(ORDINARY, text, at);
  }

  protected override isAlwaysItself(value: string): boolean {
    return /^\w+(?:[.:-]\w+)*$/.test(value);
  }

  protected quote(value: string, { before, ahead }: Surroundings): Quoting {
    // biome-ignore lint/suspicious/noControlCharactersInRegex: XML forbids exactly these
    if (/[\0-\x08\x0B\x0C\x0E-\x1F\uFFFE\uFFFF]/.test(value))
      refuse("XML cannot hold its control characters", "Remove them from the value.");
    if (this.#close === "]]>") return inCdata(value, before, ahead);
    if (this.#close === "-->") return inComment(value, before, ahead);
    if (this.#close === ">" && !this.#quote) return /^[\w:.-]*$/.test(value) ? value : IN_TAG;
    return inXml(value);
  }
}

/** `]]>` must not form, in the value or with its neighbours. A carriage return survives only as an entity. */
function inCdata(value: string, before: string, ahead: string): string {
  const start = before.endsWith("]") && /^\]?>/.test(value + ahead) ? REOPEN_CDATA : "";
  const end = value.endsWith("]") && /^\]?>/.test(ahead) ? REOPEN_CDATA : "";
  return start + value.replaceAll("]]>", `]]${REOPEN_CDATA}>`).replaceAll("\r", "]]>&#13;<![CDATA[") + end;
}

/** A comment cannot hold `--`, and no reader takes a value from one. */
export function inComment(value: string, before: string, ahead: string): string {
  const escaped = inXml(value);
  const touchesDash = (before.endsWith("-") && value.startsWith("-")) || (value.endsWith("-") && /^[->]/.test(ahead));
  return touchesDash || value.includes("--") ? escaped.replaceAll("-", "&#45;") : escaped;
}
