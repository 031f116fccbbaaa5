import type { PropertyLayer } from "@tsbuild/runner";

/** Each layered property under its own name and its dotted one. In one layer, a name beats a dotted form of another. */
export function tokensOf(layers: readonly PropertyLayer[]): Map<string, string> {
  const tokens = new Map<string, string>();
  for (const { kind, values } of layers) {
    if (kind === "script") continue;
    for (const { name, value } of values.values()) tokens.set(dotted(name), value);
    for (const { name, value } of values.values()) tokens.set(name, value);
  }
  return tokens;
}

function dotted(name: string): string {
  return /^\p{Ll}/u.test(name) ? name.replace(/\p{Lu}/gu, (letter) => `.${letter.toLowerCase()}`) : name;
}
