import { currentScope } from "../scope.ts";

/** The values that some code has read, by `readKey`. */
export type Reads = Map<string, string | undefined>;

export interface ReadAddress {
  /** What sort of thing was read, in words that a message can use. */
  kind: string;
  /** The id of the project or settings that was asked, if any. */
  owner: string;
  name: string;
}

/** A key from which a later build can repeat the read. */
export function readKey({ kind, owner, name }: ReadAddress): string {
  return `${kind}\0${owner}\0${name}`;
}

export function parseReadKey(key: string): ReadAddress {
  const [kind = "", owner = "", ...name] = key.split("\0");
  return { kind, owner, name: name.join("\0") };
}

/** Stands for a value that could not be computed. It equals no other, so what rests on it is done again once it can be. */
const UNAVAILABLE = "\0unavailable";

export function orUnavailable<T>(read: () => T): T | string {
  try {
    return read();
  } catch {
    return UNAVAILABLE;
  }
}

/** Records a read that may throw. A script may catch that, and has then still depended on it. */
export function recordAttempt(address: ReadAddress, read: () => string | undefined): string | undefined {
  try {
    return recordRead(address, read());
  } catch (error) {
    recordRead(address, UNAVAILABLE);
    throw error;
  }
}

export function recordRead<T extends string | undefined>(address: ReadAddress, value: T): T {
  const { reads } = currentScope();
  const key = readKey(address);
  // A second value can only follow from the script, or from other reads.
  if (reads && !reads.has(key)) reads.set(key, value);
  return value;
}
