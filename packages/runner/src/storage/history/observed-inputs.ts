import { FOLDER } from "../../system/files/snapshot.ts";

/**
 * How an observed input is checked. A record stores each input like a file's content, and its first letter names the probe.
 *
 * - `path`: what kind of thing is there, and for a file or a link its content.
 * - `listing`: the names and kinds in a folder. For an `output listing`, a missing folder is the same as an empty one.
 * - `signature`: a file's size and time. It is used for files that may be large and were perhaps never read.
 * - `presence`: only whether something is there.
 */
export type Probe = "path" | "presence" | "listing" | "output listing" | "signature";

export const ABSENT = "-";

export const LETTERS = { path: "p", listing: "L", "output listing": "O", signature: "S", presence: "E" } as const;

const PROBES = new Map(Object.entries(LETTERS).map(([probe, letter]) => [letter as string, probe as Probe]));

export function probeOf(content: string): Probe {
  return PROBES.get(content.charAt(0)) ?? "path";
}

/** What the command did with the path. It is undefined for a folder that the command only passed through. */
export function accessOf(content: string): "read" | "missed" | "listed" | undefined {
  if (content === FOLDER) return undefined;
  return content === ABSENT ? "missed" : probeOf(content).endsWith("listing") ? "listed" : "read";
}
