import { CSV } from "./csv.ts";
import { ComposeEscaper, DOCKER_ENV } from "./docker.ts";
import { DotenvEscaper } from "./dotenv.ts";
import type { Escaper } from "./escaper.ts";
import { HCL } from "./hcl.ts";
import { HtmlEscaper } from "./html.ts";
import { JavaScriptEscaper } from "./javascript.ts";
import { JsonEscaper } from "./json.ts";
import { POWERSHELL } from "./powershell.ts";
import { PropertiesEscaper } from "./properties.ts";
import { ShellEscaper } from "./shell.ts";
import { TableEscaper } from "./table-escaper.ts";
import { TOML } from "./toml.ts";
import { createWarningEscaper } from "./unknown-formats.ts";
import { XmlEscaper } from "./xml.ts";
import { YamlEscaper } from "./yaml.ts";

/** How values are escaped for the file that they are written into. `"auto"` goes by its name. */
export type EscapeFormat =
  | "xml"
  | "html"
  | "json"
  | "javascript"
  | "properties"
  | "yaml"
  | "toml"
  | "shell"
  | "dotenv"
  | "compose"
  | "docker-env"
  | "hcl"
  | "powershell"
  | "csv"
  | "auto";

/** `"auto"` takes the first that fits, so `.env.yaml` is YAML. */
const FORMATS: Record<Exclude<EscapeFormat, "auto">, { files?: RegExp; create(target: string): Escaper }> = {
  xml: { files: /\.(xml|xsd|xslt?|svg|xhtml?|plist|pom|wsdl|csproj)$/i, create: () => new XmlEscaper() },
  html: { files: /\.html?$/i, create: () => new HtmlEscaper() },
  json: { files: /\.(json[c5]?|webmanifest)$/i, create: (target) => new JsonEscaper(target) },
  javascript: {
    files: /\.([cm]?[jt]s|[jt]sx)$/i,
    create: (target) => new JavaScriptEscaper({ mayHoldJsx: !/\.[cm]?ts$/i.test(target) }),
  },
  properties: { files: /\.properties$/i, create: () => new PropertiesEscaper() },
  compose: { files: /(^|[/.])(docker-compose[^/]*|compose([.-][^/]*)?)\.ya?ml$/i, create: () => new ComposeEscaper() },
  yaml: { files: /\.ya?ml$/i, create: () => new YamlEscaper() },
  toml: { files: /\.toml$/i, create: () => new TableEscaper(TOML) },
  shell: { files: /\.(sh|bash|zsh)$/i, create: () => new ShellEscaper() },
  dotenv: { files: /\.env$|(^|\/)\.env\.[^/]*$/i, create: () => new DotenvEscaper() },
  "docker-env": { create: () => new TableEscaper(DOCKER_ENV) },
  hcl: { files: /\.(tf|tfvars|hcl)$/i, create: () => new TableEscaper(HCL) },
  powershell: { files: /\.ps[md]?1$/i, create: () => new TableEscaper(POWERSHELL) },
  csv: { files: /\.csv$/i, create: () => new TableEscaper(CSV) },
};

export const ESCAPE_FORMATS: readonly string[] = [...Object.keys(FORMATS), "auto"];

export function isComposeFile(name: string): boolean {
  return FORMATS.compose.files?.test(name) ?? false;
}

/** What only `"auto"` needs. */
export interface AutoOptions {
  /** The start of the template. */
  start?: string;
  /** Hears of a value that is written as it is, although it has characters that are special in `format`. */
  warn?(format: string): void;
}

export function createEscaper(
  format: EscapeFormat,
  target: string,
  { start = "", warn }: AutoOptions = {},
): Escaper | undefined {
  if (format !== "auto") return FORMATS[format].create(target);
  const known = Object.values(FORMATS).find(({ files }) => files?.test(target));
  if (known) return known.create(target);
  // .NET's .config files are XML, but other programs use the same extension.
  if (/\.config$/i.test(target) && !/^\s*[^\s<]/.test(start)) return new XmlEscaper();
  return warn && createWarningEscaper(target, warn);
}
