import path from "node:path";
import type * as Toml from "smol-toml";
import type * as Yaml from "yaml";
import { BuildError } from "../support/errors.ts";
import { loadLibrary } from "../support/installation.ts";
import { UnwritableValue } from "./escaping/escaper.ts";
import { createEscaper, isComposeFile } from "./escaping/escapers.ts";
import { inCompose } from "./escaping/quoting.ts";

type Data = string | number | boolean | null | Data[] | { [name: string]: Data };

/** The first that fits is taken, so `.env.yaml` is YAML. */
const FORMATS: [files: RegExp, write: (data: Data, name: string) => string][] = [
  [/\.(?:json[c5]?|webmanifest)$/i, (data) => `${JSON.stringify(data, null, 2)}\n`],
  [/\.ya?ml$/i, writeYaml],
  [/\.toml$/i, writeToml],
  [/\.properties$/i, (data) => writeLines(data, "properties")],
  [/\.env$|^\.env\./i, (data) => writeLines(data, "dotenv")],
];

/** Writes data in the format that the file's name stands for. `shownName` is for messages. */
export function formatData(value: unknown, shownName: string): string {
  const name = path.basename(shownName);
  const write = FORMATS.find(([files]) => files.test(name))?.[1];
  try {
    if (write) return write(toData(value, "", []), name);
    throw new BuildError("its name stands for no format of data", {
      remedy: "End the name in .json, .yaml, .toml, .env or .properties, or return a string.",
    });
  } catch (error) {
    if (!(error instanceof BuildError)) throw error;
    throw new BuildError(`Cannot generate ${shownName}: ${error.message}.`, { remedy: error.remedy });
  }
}

/** Serializers drop or mangle what they cannot write, such as `NaN` or a `Map`, so that is refused first. */
function toData(value: unknown, place: string, parents: readonly unknown[]): Data {
  if (value === null || typeof value === "string" || typeof value === "boolean") return value;
  if (typeof value === "number" && Number.isFinite(value)) return value;
  if (value instanceof Date && !Number.isNaN(value.getTime())) return value.toISOString();
  const isCircular = parents.includes(value);
  const member = (each: unknown, name: string | number): Data =>
    toData(each, place ? `${place}.${name}` : String(name), [...parents, value]);
  if (Array.isArray(value) && !isCircular) return Array.from(value, member);
  if (typeof value === "object" && !isCircular && [Object.prototype, null].includes(Object.getPrototypeOf(value))) {
    const entries = Object.entries(value).filter(([, each]) => each !== undefined);
    return Object.fromEntries(entries.map(([name, each]) => [name, member(each, name)]));
  }
  const isObject = typeof value === "object" || typeof value === "function";
  const found = isCircular ? "circular" : isObject ? `a ${value.constructor?.name}` : String(value);
  throw new BuildError(`${place ? `'${place}'` : "its content"} is ${found}`, {
    remedy: "Use strings, finite numbers, booleans, null, arrays and plain objects.",
  });
}

function writeYaml(data: Data, name: string): string {
  // Kubernetes and Ansible read YAML 1.1, in which an unquoted `no` is false and `1:30` is 90.
  const options = { compat: "yaml-1.1", lineWidth: 0 } as const;
  const forCompose = (_: unknown, each: unknown): unknown => (typeof each === "string" ? inCompose(each) : each);
  return loadLibrary<typeof Yaml>("yaml").stringify(data, isComposeFile(name) ? forCompose : null, options);
}

function writeToml(data: Data): string {
  const [empty] = leavesOf(data, "").find(([, value]) => value === null) ?? [];
  if (empty !== undefined) throw new BuildError(`'${empty}' is null, which TOML lacks`, { remedy: "Leave it out." });
  return `${loadLibrary<typeof Toml>("smol-toml").stringify(data).trimEnd()}\n`;
}

function writeLines(data: Data, format: "properties" | "dotenv"): string {
  const lines = leavesOf(data, "").map(([name, value]) => {
    if (format === "dotenv" && !/^[A-Za-z_]\w*$/.test(name)) {
      throw new BuildError(`'${name}' cannot be the name of a variable`, {
        remedy: "Return a flat object whose names have only letters, digits and '_'.",
      });
    }
    const escaper = createEscaper(format, "");
    try {
      if (format === "dotenv") escaper?.follow(name);
      else escaper?.escape(name, "=");
      escaper?.follow("=");
      escaper?.escape(String(value ?? ""), "\n");
      escaper?.follow("\n");
      return escaper?.take(true);
    } catch (error) {
      if (!(error instanceof UnwritableValue)) throw error;
      throw new BuildError(`the value of '${name}' cannot be written, because ${error.message}`, {
        remedy: "Change the value, or encode it, as in Base64.",
      });
    }
  });
  return lines.join("");
}

/** Nested names are joined by dots, and the items of a list are numbered, as in `hosts[0]`. */
function leavesOf(data: Data, place: string): [name: string, value: Data][] {
  const isList = Array.isArray(data);
  if (place === "" && (isList || typeof data !== "object" || data === null))
    throw new BuildError("its format holds only names with values", { remedy: "Return an object." });
  if (typeof data !== "object" || data === null) return [[place, data]];
  return Object.entries(data).flatMap(([name, each]) =>
    leavesOf(each, isList ? `${place}[${name}]` : place ? `${place}.${name}` : name || '""'),
  );
}
