import type { Quoting, UnsafePlace } from "./escaper.ts";
import { JavaScriptEscaper } from "./javascript.ts";
import { advance, Lexer, matchAt, type Surroundings, skip } from "./lexer.ts";
import { hidingTags, inBareAttribute, inXml, unicodeEscape } from "./quoting.ts";
import { IN_TAG, inComment } from "./xml.ts";

const TEXT = /[^<]+/y;
const COMMENT_TEXT = /[^-]+/y;
const COMMENT_END = /--!?>/y;
const TAG_START = /<(\/?[a-z][^\s/>]{0,64})/iy;
const UNFINISHED_TAG = /<\/?(?:[a-z][^\s/>]{0,64})?$/iy;
const ATTRIBUTE_NAME = /[^\s/>=]+/y;
const ATTRIBUTE_VALUE: Record<string, RegExp> = { '"': /[^"]+/y, "'": /[^']+/y, "": /[^\s>]+/y };
/** No tag counts inside these, except their own end. */
const RAW_ELEMENTS = ["script", "style", "textarea", "title"];
const SCRIPT_TYPE = /^$|script|json|module|importmap|speculationrules|babel|jsx/i;

const IN_CODE_ATTRIBUTE: UnsafePlace = {
  place: "in an attribute that holds code",
  remedy: "Put the token in a data- attribute, or in a string in a <script> element.",
};
const IN_STYLE: UnsafePlace = { place: "in a <style> element", remedy: "Put the token in a style attribute." };

/** HTML, whose scripts and styles decode no entities. */
export class HtmlEscaper extends Lexer {
  #place: "text" | "comment" | "tag" | "after =" | "attribute" | "raw" = "text";
  #element = "";
  #attribute = "";
  #quote = "";
  #type = "";
  #script: JavaScriptEscaper | undefined;
  /** A value that the script has escaped comes back to be read here, and the script must not hear it twice. */
  #alreadyInScript = 0;

  protected step(text: string, at: number): number {
    switch (this.#place) {
      case "text":
        return text[at] === "<" ? this.#open(text, at) : skip(TEXT, text, at);
      case "comment": {
        const end = skip(COMMENT_END, text, at);
        if (end > at) this.#place = "text";
        return end > at ? end : advance(COMMENT_TEXT, text, at);
      }
      case "tag":
        return this.#stepInTag(text, at);
      case "after =":
        if (/\s/.test(text.charAt(at))) return at + 1;
        this.#place = "attribute";
        this.#quote = text[at] === '"' || text[at] === "'" ? text.charAt(at) : "";
        return this.#quote ? at + 1 : this.step(text, at);
      case "attribute": {
        const end = skip(ATTRIBUTE_VALUE[this.#quote] ?? TEXT, text, at);
        if (this.#attribute === "type") this.#type = (this.#type + text.slice(at, end)).slice(0, 64);
        if (end > at) return end;
        this.#place = "tag";
        return this.#quote ? at + 1 : this.step(text, at);
      }
      case "raw":
        return this.#stepInRawText(text, at);
    }
  }

  protected quote(value: string, { before, ahead, unfinished }: Surroundings): Quoting {
    if (unfinished || this.#place === "tag") return IN_TAG;
    if (this.#place === "comment") return inComment(value, before, ahead);
    if (this.#place === "text") return inXml(value);
    if (this.#place !== "raw") return this.#inAttribute(value, ahead);
    if (this.#script) {
      const written = this.#script.escape(value, ahead);
      this.#script.take(false);
      this.#alreadyInScript = written.length;
      return written;
    }
    if (this.#element === "style") return /[<"'\\\r\n]/.test(value) ? IN_STYLE : value;
    return inXml(value);
  }

  #inAttribute(value: string, ahead: string): Quoting {
    if (/^on|^srcdoc$/.test(this.#attribute) && /["'`\\$<&\r\n]/.test(value)) return IN_CODE_ATTRIBUTE;
    if (this.#place === "attribute" && this.#quote) return inXml(value);
    return this.#place === "after =" && value === "" && /^[\s>]/.test(ahead) ? '""' : inBareAttribute(value);
  }

  #open(text: string, at: number): number {
    if (matchAt(UNFINISHED_TAG, text, at)) return at;
    if (text.startsWith("<!--", at)) {
      this.#place = "comment";
      // `<!-->` is a whole comment.
      return at + 2;
    }
    const name = matchAt(TAG_START, text, at)?.[1];
    if (name === undefined) return at + 1;
    this.#place = "tag";
    this.#element = name.toLowerCase();
    this.#type = "";
    return at + 1 + name.length;
  }

  #stepInTag(text: string, at: number): number {
    if (text[at] === "=") this.#place = "after =";
    else if (text[at] === ">") {
      this.#place = RAW_ELEMENTS.includes(this.#element) ? "raw" : "text";
      this.#script = this.#element === "script" && SCRIPT_TYPE.test(this.#type) ? new ScriptEscaper() : undefined;
    }
    const end = skip(ATTRIBUTE_NAME, text, at);
    if (end > at) this.#attribute = text.slice(at, end).toLowerCase();
    return Math.max(end, at + 1);
  }

  #stepInRawText(text: string, at: number): number {
    if (matchAt(TAG_START, text, at)?.[1]?.toLowerCase() === `/${this.#element}`) {
      this.#place = "text";
      return at + 1;
    }
    const end = advance(TEXT, text, at);
    const known = Math.min(this.#alreadyInScript, end - at);
    this.#alreadyInScript -= known;
    this.#script?.follow(text.slice(at + known, end));
    this.#script?.take(false);
    return end;
  }
}

/** The JavaScript in a `<script>` element, which no value may end. */
class ScriptEscaper extends JavaScriptEscaper {
  /** Even `script` may complete an end tag. */
  protected override isAlwaysItself(): boolean {
    return false;
  }

  protected override inString(value: string, around: Surroundings): string {
    const escaped = hidingTags(super.inString(value, around));
    return /<[/!]?[a-z-]{0,6}$/i.test(around.before) ? escaped.replace(/^[a-z/!> -]/i, unicodeEscape) : escaped;
  }

  protected override inCode(value: string): Quoting {
    return inXml(value);
  }
}
