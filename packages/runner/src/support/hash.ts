import { createHash, type Hash, hash } from "node:crypto";
import { getOrCreate } from "./lazy.ts";

// 132 bits of SHA-256: no accidental collisions, and half the state to read.
const LENGTH = 22;

export function hashOf(data: string | Uint8Array): string {
  return hash("sha256", data, "base64url").slice(0, LENGTH);
}

/** What follows a checksum and one separator, if it matches that checksum. */
export function checkedBody(bytes: Buffer): Buffer | undefined {
  const body = bytes.subarray(LENGTH + 1);
  return bytes.toString("latin1", 0, LENGTH) === hashOf(body) ? body : undefined;
}

/** The same as `hashOf` of all the chunks joined. */
export function hashOfChunks(chunks: Iterable<Uint8Array>): string {
  if (Array.isArray(chunks) && chunks.length === 1) return hashOf(chunks[0]);
  const state = createHash("sha256");
  for (const chunk of chunks) state.update(chunk);
  return finishHash(state);
}

export function finishHash(state: Hash): string {
  return state.digest("base64url").slice(0, LENGTH);
}

/** A hash of names and their values, whatever their order. */
export function hashOfEntries(entries: Iterable<readonly [string, string]>): string {
  return hashOf(
    Array.from(entries, ([name, value]) => `${name}\0${value}`)
      .sort()
      .join("\0"),
  );
}

/** A hash that is safe as a file name where case does not count, and in a URL. */
export function hexHashOf(data: string): string {
  return hash("sha256", data, "hex");
}

/** Most values, such as the version of Node, are the same for every task. */
const hashesOfValues = new Map<string, string>();

export function hashValues(
  values: ReadonlyMap<string, string>,
  // A dictionary from the start: each task has labels of its own, for which V8 would otherwise make new shapes.
  hashes: Record<string, string> = Object.create(null),
): Record<string, string> {
  values.forEach((text, label) => {
    hashes[label] = text.length > 100 ? hashOf(text) : getOrCreate(hashesOfValues, text, () => hashOf(text));
  });
  return hashes;
}
