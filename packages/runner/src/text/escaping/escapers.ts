import { BuildError } from "../../support/errors.ts";
import { escapeJson, inSingleQuotes, quoteForPosix } from "../../support/quoting.ts";
import { YamlEscaper } from "./yaml.ts";

/** How values are escaped for the file that they are written into. `"auto"` goes by its extension. */
export type EscapeFormat = "xml" | "json" | "properties" | "yaml" | "shell" | "auto";

/** Follows a template's text, because the right escape depends on the quotes that are open where a token stands. */
export interface Escaper {
  /** Hears the template's own text, in order. */
  follow(text: string): void;
  /** `ahead` is the text after the token. Throws if the value cannot be written at this place. */
  escape(value: string, ahead: string): string;
}

const ENTITIES: Record<string, string> = { "&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;" };

const escapeXml = (value: string): string =>
  value.replace(/[&<>"'\t\n\r]/g, (each) => ENTITIES[each] ?? `&#${each.charCodeAt(0)};`);
const inDoubleQuotes = (value: string): string => value.replace(/["$`\\]/g, "\\$&");

class XmlEscaper implements Escaper {
  #inCdata = false;
  #tail = "";

  follow(text: string): void {
    const seen = this.#tail + text;
    const opened = seen.lastIndexOf("<![CDATA[");
    const closed = seen.lastIndexOf("]]>");
    if (opened !== closed) this.#inCdata = opened > closed;
    this.#tail = seen.slice(-8);
  }

  escape(value: string): string {
    // biome-ignore lint/suspicious/noControlCharactersInRegex: XML forbids exactly these
    if (/[\0-\x08\x0B\x0C\x0E-\x1F]/.test(value)) {
      throw new BuildError("XML cannot hold its control characters", { remedy: "Remove them from the value." });
    }
    if (this.#inCdata) return value.replaceAll("]]>", "]]]]><![CDATA[>");
    return escapeXml(value);
  }
}

class ShellEscaper implements Escaper {
  /** A quote that is open, `#` in a comment, or nothing. */
  #open = "";
  #previous = "\n";

  follow(text: string): void {
    for (const character of text) {
      const isEscaped = this.#previous === "\\" && (this.#open === "" || this.#open === '"');
      if (isEscaped) {
        this.#previous = "_";
        continue;
      }
      if (this.#open !== "") {
        if (character === (this.#open === "#" ? "\n" : this.#open)) this.#open = "";
      } else if (character === "'" || character === '"' || (character === "#" && /\s/.test(this.#previous))) {
        this.#open = character;
      }
      this.#previous = character;
    }
  }

  escape(value: string): string {
    this.#previous = "_";
    if (this.#open === "#") return value.replaceAll("\n", "\n# ");
    if (this.#open === '"') return inDoubleQuotes(value);
    if (this.#open === "'") return inSingleQuotes(value);
    // Readers of .env files know this form too.
    if (value.includes("'") && !/["$`\\!]/.test(value)) return `"${value}"`;
    return quoteForPosix(value);
  }
}

const stateless = (escapeValue: (value: string) => string) => (): Escaper => ({ follow() {}, escape: escapeValue });

// Everything beyond ASCII becomes \uXXXX, which Java reads the same as ISO-8859-1 and as UTF-8.
const escapeProperties = (value: string): string =>
  value.replace(/^[ =:#!]| $|\\|[^ -~]/g, (each) => {
    const named = { "\t": "t", "\n": "n", "\r": "r", "\f": "f" }[each];
    return `\\${named ?? (/[ -~]/.test(each) ? each : `u${each.charCodeAt(0).toString(16).padStart(4, "0")}`)}`;
  });

const FORMATS: Record<Exclude<EscapeFormat, "auto">, { files: RegExp; create(): Escaper }> = {
  xml: { files: /\.(xml|xsd|xslt?|svg|x?html?|plist|pom|wsdl|csproj)$/i, create: () => new XmlEscaper() },
  json: { files: /\.(json[c5]?|webmanifest)$/i, create: stateless(escapeJson) },
  properties: { files: /\.properties$/i, create: stateless(escapeProperties) },
  yaml: { files: /\.ya?ml$/i, create: () => new YamlEscaper() },
  shell: { files: /\.(sh|bash|zsh|env)$|(^|\/)\.env\.[^/]*$/i, create: () => new ShellEscaper() },
};

export const ESCAPE_FORMATS: readonly string[] = [...Object.keys(FORMATS), "auto"];

/** How a value may look once an escaper has written it, without any quotes around it. */
export function escapedForms(value: string): string[] {
  return [
    escapeXml(value),
    escapeJson(value),
    escapeProperties(value),
    inDoubleQuotes(value),
    inSingleQuotes(value),
    value.replaceAll("'", "''"),
  ];
}

export function createEscaper(format: EscapeFormat, target: string): Escaper | undefined {
  if (format !== "auto") return FORMATS[format].create();
  return Object.values(FORMATS)
    .find(({ files }) => files.test(target))
    ?.create();
}
