import { FOLDER } from "../../system/files/snapshot.ts";

/**
 * What an observed command learnt of a path. A record holds each fact as a file's content, whose first letter says which
 * question it answers.
 *
 * - `path`: what is there, and for a file or a link its content.
 * - `listing`: a folder's names and kinds. In an `output listing`, no folder is the same as an empty one.
 * - `stamp`: a file's size and time, for files that may be large and were perhaps never read.
 */
export type Question = "path" | "listing" | "output listing" | "stamp";

export const ABSENT = "-";

export const LETTERS = { path: "p", listing: "L", "output listing": "O", stamp: "S" } as const;

export function questionBehind(fact: string): Question {
  const letter = fact[0];
  return letter === "L" ? "listing" : letter === "O" ? "output listing" : letter === "S" ? "stamp" : "path";
}

/** How `tsbuild inputs` groups a fact. That a folder is there is not worth telling. */
export function useBehind(fact: string): "read" | "missed" | "listed" | undefined {
  if (fact === FOLDER) return undefined;
  return fact === ABSENT ? "missed" : questionBehind(fact).endsWith("listing") ? "listed" : "read";
}
