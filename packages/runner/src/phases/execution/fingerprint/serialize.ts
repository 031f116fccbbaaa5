import { BuildError } from "../../../support/errors.ts";

/** Text that differs whenever the values do. Unlike JSON, it tells `undefined` from `null`, and sees into maps. */
export function serialize(value: unknown, what: string, parents: unknown[] = []): string {
  if (typeof value === "string") return JSON.stringify(value);
  if (typeof value !== "object" && typeof value !== "function") return `${typeof value}:${String(value)}`;
  if (value === null) return "null";
  if (parents.includes(value)) throw incomparable(what, "refers to itself");
  parents.push(value);
  const text = serializeObject(value, (member) => serialize(member, what, parents));
  parents.pop();
  if (text === undefined) throw incomparable(what, `holds a ${value.constructor?.name ?? "value"}`);
  return text;
}

function serializeObject(value: object, inner: (member: unknown) => string): string | undefined {
  if (Array.isArray(value)) return `[${value.map(inner).join()}]`;
  const prototype = Object.getPrototypeOf(value);
  if (prototype === Object.prototype || prototype === null) {
    const record = value as Record<string, unknown>;
    const names = Object.keys(record).sort();
    return `{${names.map((name) => `${JSON.stringify(name)}:${inner(record[name])}`).join()}}`;
  }
  if (value instanceof Map || value instanceof Set) return `${value.constructor.name}${inner([...value])}`;
  if (value instanceof Date) return `Date:${value.getTime()}`;
  if (value instanceof RegExp || value instanceof URL) return `${value.constructor.name}:${value}`;
  if (value instanceof Uint8Array) return `bytes:${Buffer.from(value).toString("base64")}`;
  return undefined;
}

function incomparable(what: string, fault: string): BuildError {
  return new BuildError(`The value of ${what} ${fault}, so it cannot be compared between builds.`, {
    remedy: "Use strings, numbers, booleans, arrays, plain objects, maps, sets and dates.",
  });
}
