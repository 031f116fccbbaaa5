import type * as Yaml from "yaml";
import { BuildError } from "../../support/errors.ts";
import { loadLibrary } from "../../support/installation.ts";
import type { ParsedProperty } from "./parser.ts";

/** The values of a YAML or JSON text, each under its keys joined by dots. Numbers keep the digits that were written. */
export function parseNested(text: string, fileName: string): ParsedProperty[] {
  const yaml = loadLibrary<typeof Yaml>("yaml");
  const lineCounter = new yaml.LineCounter();
  // The check for unique keys takes quadratic time.
  const { contents, errors } = yaml.parseDocument(text, { lineCounter, uniqueKeys: false });
  const lineAt = (offset = 0): number => lineCounter.linePos(offset).line;
  // The parser's own message quotes the text, which may be secret.
  if (errors[0]) {
    throw new BuildError(`${fileName}:${lineAt(errors[0].pos[0])}: this is not one valid YAML or JSON document.`, {
      remedy: "Correct the file, or restore it from version control.",
    });
  }

  function flatten(node: unknown, keys: readonly string[]): ParsedProperty[] {
    if (yaml.isMap(node)) return node.items.flatMap(({ key, value }) => flatten(value, [...keys, String(key)]));
    if (yaml.isSeq(node)) return node.items.flatMap((item, index) => flatten(item, [...keys, String(index)]));
    if (!yaml.isScalar(node)) return [];
    const value = node.value === null ? "" : (node.source ?? "");
    return [{ name: keys.join("."), value, line: lineAt(node.range?.[0]) }];
  }
  return flatten(contents, []);
}
