import { BuildError } from "../support/errors.ts";
import { compareText } from "../support/text.ts";

/** Text that differs whenever the values do. Unlike JSON, it tells `undefined` from `null`, and sees into maps. */
export function serialize(value: unknown, what: string, parents: readonly unknown[] = []): string {
  if (typeof value === "string") return JSON.stringify(value);
  if (typeof value !== "object" && typeof value !== "function") return `${typeof value}:${String(value)}`;
  if (value === null) return "null";
  const inner = (each: unknown): string => serialize(each, what, [...parents, value]);
  if (!parents.includes(value)) {
    if (Array.isArray(value)) return `[${value.map(inner).join()}]`;
    if (value instanceof Map || value instanceof Set) return `${value.constructor.name}${inner([...value])}`;
    if (value instanceof Date) return `Date:${value.getTime()}`;
    if (value instanceof RegExp || value instanceof URL) return `${value.constructor.name}:${value}`;
    if (value instanceof Uint8Array) return `bytes:${Buffer.from(value).toString("base64")}`;
    if ([Object.prototype, null].includes(Object.getPrototypeOf(value))) {
      const entries = Object.entries(value).sort(([a], [b]) => compareText(a, b));
      return `{${entries.map(([name, each]) => `${JSON.stringify(name)}:${inner(each)}`).join()}}`;
    }
  }
  const found = parents.includes(value) ? "refers to itself" : `holds a ${value.constructor?.name ?? "value"}`;
  throw new BuildError(`The value of ${what} ${found}, so it cannot be compared between builds.`, {
    remedy: "Use strings, numbers, booleans, arrays, plain objects, maps, sets and dates.",
  });
}
