/** One value of a property, and where it came from. */
export interface PropertyValue {
  readonly name: string;
  /** One that a plugin computes is computed when it is first read, which may throw. */
  readonly value: string;
  /** For people: `tsbuild-qa.properties:3`, a variable's name, `-P`. */
  readonly origin: string;
  /** The absolute path of its file, if it came from one. */
  readonly file?: string;
  readonly line?: number;
  /** Set if it is secret whatever its name: by its file's format, or because it was interpolated from a secret. */
  readonly secret?: boolean;
  /** Set if it must not be interpolated, as a value in single quotes in a .env file. */
  readonly literal?: boolean;
  /** Set if reading `value` calls a function that a script gave to `provideProperty`. */
  readonly provided?: boolean;
  /** For an interpolated value: the text that was written, and the values that it refers to. */
  readonly template?: string;
  readonly builtFrom?: readonly PropertyValue[];
}

/** One source of properties. A later layer overrides an earlier one. */
export interface PropertyLayer {
  /** `"script"` is what `setProperty` set, and `"provided"` is what `provideProperty` supplies. */
  readonly kind: "file" | "values" | "provided" | "environment" | "system" | "command-line" | "script";
  /** The absolute path of its file, which need not exist. */
  readonly file?: string;
  /** The id under which it was passed to `addLayers`, if it was. */
  readonly addedBy?: string;
  /** The id of its file's format, unless that is a properties file. */
  readonly format?: string;
  /** Set if even its names are computed when `values` is first looked into, which may throw. */
  readonly hidesNames?: boolean;
  readonly values: ReadonlyMap<string, PropertyValue>;
}

export function valuesFrom(entries: Iterable<readonly [string, string]>, origin: string): Map<string, PropertyValue> {
  return new Map(Array.from(entries, ([name, value]) => [name, { name, value, origin }]));
}

/** Like a spread, but it calls no getter, so a deferred value stays deferred. */
export function withChanges(original: PropertyValue, changes: Partial<PropertyValue>): PropertyValue {
  const members = { ...Object.getOwnPropertyDescriptors(original), ...Object.getOwnPropertyDescriptors(changes) };
  return Object.defineProperties({}, members as PropertyDescriptorMap) as PropertyValue;
}

/** The values whose names start with `prefix`, under the rest of their names. */
export function withoutPrefix(values: Iterable<PropertyValue>, prefix: string): Map<string, PropertyValue> {
  const found = new Map<string, PropertyValue>();
  for (const each of values) {
    if (each.name.length > prefix.length && each.name.startsWith(prefix)) {
      const name = each.name.slice(prefix.length);
      found.set(name, withChanges(each, { name }));
    }
  }
  return found;
}
