import type * as Yaml from "yaml";
import { loadLibrary } from "../../support/installation.ts";
import { getOrCreate } from "../../support/lazy.ts";

/** Gives a function that computes its result once for each text. */
export function once<T>(compute: (text: string) => T): (text: string) => T {
  const results = new Map<string, T>();
  return (text) => getOrCreate(results, text, () => compute(text));
}

export const parseJson: (text: string) => unknown = once((text) => JSON.parse(text));

/** Every value is a string, so that version 1.10 is not 1.1. The check for repeated keys would take quadratic time. */
export const parseYaml: (text: string) => unknown = once((text) =>
  loadLibrary<typeof Yaml>("yaml").parse(text, { schema: "failsafe", uniqueKeys: false, logLevel: "error" }),
);
