import { BuildError } from "../../support/errors.ts";
import { lstatOptional, readOptionalFile, statOptional } from "../../system/files/reading.ts";
import { createDecoder, detectEncoding } from "../encoding.ts";
import type { PropertyFile } from "./format.ts";
import type { PropertyValue } from "./layer.ts";
import { parseNested } from "./nested.ts";
import { parseProperties } from "./parser.ts";

export const MAX_SIZE = 16 * 1024 * 1024;
const MAX_WARNINGS = 20;

/** The values of a properties file, or none if it is absent. `name` is how messages call it. */
export function readPropertyFile(
  file: string,
  name: string,
  warn: (message: string) => void,
): Map<string, PropertyValue> {
  const values = new Map<string, PropertyValue>();
  const source = openPropertyFile(file, name, warn);
  for (const each of source?.parseProperties(source.text) ?? [])
    values.set(each.name, { file, origin: `${name}:${each.line}`, ...each });
  return values;
}

/** A file's text, and what it takes to parse it, unless it is absent. Pass `bytes` if it has been read already. */
export function openPropertyFile(
  path: string,
  name: string,
  warn: (message: string) => void,
  bytes?: Uint8Array,
): PropertyFile | undefined {
  const text = bytes ? decode(Buffer.from(bytes), name) : readText(path, name);
  if (text === undefined) return undefined;

  let warnings = 0;
  const warnOfLine = (line: number, message: string): void => {
    if (++warnings <= MAX_WARNINGS) warn(`${name}:${line}: ${message}`);
  };
  return {
    path,
    name,
    text,
    warn: warnOfLine,
    decode: (other) => decode(Buffer.from(other), name),
    parseNested: (content) => parseNested(content, name),
    parseProperties(content, { quiet = false } = {}) {
      const parsed = parseProperties(content, name, quiet ? () => {} : warnOfLine);
      if (warnings > MAX_WARNINGS) warn(`${name} has ${warnings - MAX_WARNINGS} more lines like these.`);
      return [...parsed.values()];
    },
  };
}

function readText(file: string, name: string): string | undefined {
  if (!lstatOptional(file)) return undefined;
  const stats = statOptional(file);
  if (!stats?.isFile()) {
    const what = !stats ? "a link that leads nowhere" : stats.isDirectory() ? "a folder" : "not a regular file";
    throw new BuildError(`Cannot read ${name}: it is ${what}.`, {
      remedy: "Put a properties file there, or remove it.",
    });
  }
  if (stats.size > MAX_SIZE) {
    throw new BuildError(`${name} is larger than the 16 MB that a properties file may have.`, {
      remedy: "Keep large data in a file of its own, and its path in the property.",
    });
  }
  return decode(readOptionalFile(file) ?? Buffer.alloc(0), name);
}

function decode(bytes: Buffer, name: string): string {
  const encoding = detectEncoding(bytes);
  const isCutShort = encoding.name.startsWith("UTF-16") && bytes.length % 2 === 1;
  const text = isCutShort ? undefined : createDecoder(encoding.name)(bytes.subarray(encoding.markLength));
  if (text === undefined || text.includes("\0")) {
    const line = text === undefined ? "" : `:${text.slice(0, text.indexOf("\0")).split(/\r\n?|\n/).length}`;
    throw new BuildError(`${name}${line} is damaged, or not text in an encoding that tsbuild reads.`, {
      remedy: "Save it as UTF-8, UTF-16 or Windows-1252.",
    });
  }
  return text;
}
