import type { Lazy, Project, PropertyLayer, PropertyValue, Settings } from "@tsbuild/runner";
import { warnOnce } from "./read-warnings.ts";

export function addFilterTokens(owner: Project | Settings): void {
  const { properties, extensions } = owner as Project;
  // Before that, a script may be copying the tokens in order to replace one, as in `{ ...filterTokens, version }`.
  let isPlanned = false;
  if ("taskGraph" in owner) {
    owner.taskGraph.whenReady(() => {
      isPlanned = true;
    });
  }
  const tokens = properties.view("filterTokens", () => {
    const layers = properties.layers();
    const scripted = layers.find(({ kind }) => kind === "script")?.values;
    return tokensOf(layers, ({ name, value, origin }) => {
      properties.noteRead(name);
      const hiding = scripted?.get(name);
      if (isPlanned && hiding && hiding.value !== value) {
        warnOnce(
          owner,
          `The token '${name}' has the value from ${origin}, not the one from setProperty(). To use that one, pass { ...project.filterTokens, ${JSON.stringify(name)}: value } to the filter.`,
        );
      }
      return value;
    });
  });
  extensions.add("filterTokens", tokens);
}

/** Each layered property under its own name and its dotted one. In one layer, a name overrides a dotted form of another. */
function tokensOf(layers: readonly PropertyLayer[], read: (each: PropertyValue) => string): Map<string, Lazy<string>> {
  const tokens = new Map<string, Lazy<string>>();
  for (const { kind, values } of layers) {
    if (kind === "script") continue;
    // A value is interpolated or decrypted only if a template asks for it.
    for (const each of values.values()) tokens.set(dotted(each.name), () => read(each));
    for (const each of values.values()) tokens.set(each.name, () => read(each));
  }
  return tokens;
}

function dotted(name: string): string {
  return /^\p{Ll}/u.test(name) ? name.replace(/\p{Lu}/gu, (letter) => `.${letter.toLowerCase()}`) : name;
}
