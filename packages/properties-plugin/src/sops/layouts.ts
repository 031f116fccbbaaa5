import path from "node:path";
import { BuildError, type PropertyFile } from "@tsbuild/runner";
import { isQuoted, unquote } from "../dotenv/parser.ts";
import type { Forms } from "./program.ts";

type Entry = { name: string; value: string; line: number };

/** How to read one encrypted file. */
export interface Layout {
  forms: Forms;
  /** The names that can be read without a key. The binary form has none. */
  names: Omit<Entry, "value">[] | undefined;
  parse(clearText: string): Entry[];
}

const DOTENV: Forms = { input: "dotenv", output: "dotenv" };

export function layoutOf(file: PropertyFile): Layout {
  const extension = path.extname(file.path);
  if (extension === ".properties") return propertiesLayout(file);
  if (extension === ".env") return layoutWithMetadata(file, DOTENV, "sops_", parseLines);
  const type = extension === ".json" ? "json" : "yaml";
  return layoutWithMetadata(file, { input: type, output: type }, "sops.", file.parseNested);
}

/** The encrypted text has the syntax of the clear text, and sops's own entries start with `prefix`. */
function layoutWithMetadata(file: PropertyFile, forms: Forms, prefix: string, parse: Layout["parse"]): Layout {
  const entries = parse(file.text);
  if (!entries.some(({ name }) => name === `${prefix}mac`)) throw notEncrypted(file, "");
  return { forms, parse, names: entries.filter(({ name }) => !name.startsWith(prefix)) };
}

/** sops takes the whole rest of a line as its value, so a `#` in a password starts no comment. */
function parseLines(text: string): Entry[] {
  return text.split(/\r?\n/).flatMap((content, index) => {
    const [, name, written = ""] = /^(?!\s*#)(?:export )?([^=]+)=(.*)$/s.exec(content) ?? [];
    const value = isQuoted(written.trim()) ? unquote(written.trim()) : written.replaceAll("\\n", "\n");
    return name === undefined ? [] : { name: name.trim(), value, line: index + 1 };
  });
}

/** sops does not know properties files, so one may be in any of three forms. */
function propertiesLayout(file: PropertyFile): Layout {
  const parse: Layout["parse"] = (text) => file.parseProperties(text);
  if (/^sops_mac=/m.test(file.text)) {
    const names = file.parseProperties(file.text, { quiet: true }).filter(({ name }) => !name.startsWith("sops_"));
    return { forms: DOTENV, names, parse };
  }
  const keys = keysOfJson(file.text);
  if (!keys.includes("sops")) throw notEncrypted(file, " --input-type dotenv --output-type dotenv");
  const own = keys.filter((key) => key !== "sops");
  if (own.join() === "data") return { forms: { input: "binary", output: "binary" }, names: undefined, parse };
  // What `--input-type dotenv` writes without `--output-type`: a line for each name, after the opening brace.
  const names = own.map((key, index) => ({ name: key.trim(), line: index + 2 }));
  return { forms: { input: "json", output: "dotenv" }, names, parse };
}

function keysOfJson(text: string): string[] {
  try {
    return Object.keys(JSON.parse(text));
  } catch {
    return [];
  }
}

function notEncrypted({ name }: PropertyFile, options: string): BuildError {
  return new BuildError(`${name} is not encrypted by sops, or has lost its last lines.`, {
    remedy: `Restore it, or run 'sops encrypt --age <recipient>${options} --in-place ${name}'.`,
  });
}
