/** One value of a property, and where it came from. */
export interface PropertyValue {
  readonly name: string;
  readonly value: string;
  /** For people: `tsbuild-qa.properties:3`, a variable's name, `-P`. */
  readonly origin: string;
  /** The absolute path of its file, if it came from one. */
  readonly file?: string;
  readonly line?: number;
}

/** One source of properties. A later layer beats an earlier one. */
export interface PropertyLayer {
  /** `"script"` is what `setProperty` set. */
  readonly kind: "file" | "values" | "environment" | "system" | "command-line" | "script";
  /** The absolute path of its file, which need not exist. */
  readonly file?: string;
  /** The id under which it was passed to `addLayers`, if it was. */
  readonly addedBy?: string;
  readonly values: ReadonlyMap<string, PropertyValue>;
}

export function valuesFrom(entries: Iterable<readonly [string, string]>, origin: string): Map<string, PropertyValue> {
  return new Map(Array.from(entries, ([name, value]) => [name, { name, value, origin }]));
}

/** The values whose names start with `prefix`, under the rest of their names. */
export function withoutPrefix(values: Iterable<PropertyValue>, prefix: string): Map<string, PropertyValue> {
  const found = new Map<string, PropertyValue>();
  for (const each of values) {
    if (each.name.length > prefix.length && each.name.startsWith(prefix)) {
      const name = each.name.slice(prefix.length);
      found.set(name, { ...each, name });
    }
  }
  return found;
}
