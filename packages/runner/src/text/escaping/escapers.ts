import { DotenvEscaper } from "./dotenv.ts";
import type { Escaper } from "./escaper.ts";
import { HtmlEscaper } from "./html.ts";
import { JavaScriptEscaper } from "./javascript.ts";
import { JsonEscaper } from "./json.ts";
import { PropertiesEscaper } from "./properties.ts";
import { ShellEscaper } from "./shell.ts";
import { TomlEscaper } from "./toml.ts";
import { XmlEscaper } from "./xml.ts";
import { YamlEscaper } from "./yaml.ts";

/** How values are escaped for the file that they are written into. `"auto"` goes by its name. */
export type EscapeFormat =
  "xml" | "html" | "json" | "javascript" | "properties" | "yaml" | "toml" | "shell" | "dotenv" | "auto";

/** `"auto"` takes the first that fits, so `.env.yaml` is YAML. */
const FORMATS: Record<Exclude<EscapeFormat, "auto">, { files: RegExp; create(target: string): Escaper }> = {
  xml: { files: /\.(xml|xsd|xslt?|svg|xhtml?|plist|pom|wsdl|csproj)$/i, create: () => new XmlEscaper() },
  html: { files: /\.html?$/i, create: () => new HtmlEscaper() },
  json: { files: /\.(json[c5]?|webmanifest)$/i, create: () => new JsonEscaper() },
  javascript: {
    files: /\.([cm]?[jt]s|[jt]sx)$/i,
    create: (target) => new JavaScriptEscaper({ mayHoldJsx: !/\.[cm]?ts$/i.test(target) }),
  },
  properties: { files: /\.properties$/i, create: () => new PropertiesEscaper() },
  yaml: { files: /\.ya?ml$/i, create: () => new YamlEscaper() },
  toml: { files: /\.toml$/i, create: () => new TomlEscaper() },
  shell: { files: /\.(sh|bash|zsh)$/i, create: () => new ShellEscaper() },
  dotenv: { files: /\.env$|(^|\/)\.env\.[^/]*$/i, create: () => new DotenvEscaper() },
};

export const ESCAPE_FORMATS: readonly string[] = [...Object.keys(FORMATS), "auto"];

export function createEscaper(format: EscapeFormat, target: string): Escaper | undefined {
  const chosen = format === "auto" ? Object.values(FORMATS).find(({ files }) => files.test(target)) : FORMATS[format];
  return chosen?.create(target);
}
