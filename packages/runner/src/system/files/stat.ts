import type fs from "node:fs";

/** The part of Node's `Stats` that a build needs. */
export type Stats = Pick<
  fs.Stats,
  "mode" | "size" | "mtimeMs" | "ctimeMs" | "ino" | "nlink" | "isFile" | "isDirectory" | "isSymbolicLink"
>;

export function isNamedPipe({ mode }: Stats): boolean {
  return (mode & 0o170000) === 0o010000;
}

export function isReadableByAll(mode: number): boolean {
  return (mode & 0o044) === 0o044;
}
