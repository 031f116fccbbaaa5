import type { Lazy, PropertyLayer } from "@tsbuild/runner";

/** Each layered property under its own name and its dotted one. In one layer, a name beats a dotted form of another. */
export function tokensOf(layers: readonly PropertyLayer[]): Map<string, Lazy<string>> {
  const tokens = new Map<string, Lazy<string>>();
  for (const { kind, values } of layers) {
    if (kind === "script") continue;
    // A value is built or decrypted only if a template asks for it.
    for (const each of values.values()) tokens.set(dotted(each.name), () => each.value);
    for (const each of values.values()) tokens.set(each.name, () => each.value);
  }
  return tokens;
}

function dotted(name: string): string {
  return /^\p{Ll}/u.test(name) ? name.replace(/\p{Lu}/gu, (letter) => `.${letter.toLowerCase()}`) : name;
}
