import fs from "node:fs";
import path from "node:path";
import { getOrCreate } from "../../../support/lazy.ts";
import { cannot, changing } from "../../../system/files/faults.ts";
import { findFiles } from "../../../system/files/query.ts";
import { isDirectory, lstatOptional } from "../../../system/files/reading.ts";
import type { Stats } from "../../../system/files/stat.ts";

/** The disk as it will be once some files have gone. It finds what would stop a write, before anything is changed. */
export class Destination {
  readonly leaving = new Set<string>();
  readonly #folders = new Map<string, boolean>();
  readonly #writable = new Set<string>();

  /** The file or link that is in this place. */
  fileAt(file: string): Stats | undefined {
    const stats =
      this.#hasFolder(path.dirname(file), file) && !this.leaving.has(file) ? lstatOptional(file) : undefined;
    if (!stats?.isDirectory()) return stats;
    const below = findFiles({ root: file }, { followLinks: false });
    if (below.every((each) => this.leaving.has(each.path)) && below.length > 0) return undefined;
    throw cannot("write", file, { code: "EISDIR" });
  }

  hasFolder(dir: string): boolean {
    return this.#hasFolder(dir, dir);
  }

  assertWritable(file: string, verb: string): void {
    let dir = path.dirname(file);
    while (!this.#hasFolder(dir, file)) dir = path.dirname(dir);
    if (this.#writable.has(dir)) return;
    changing(verb, file, () => fs.accessSync(dir, fs.constants.W_OK));
    this.#writable.add(dir);
  }

  #hasFolder(dir: string, target: string): boolean {
    return getOrCreate(this.#folders, dir, () => {
      const parent = path.dirname(dir);
      if (parent === dir || (this.leaving.size === 0 && isDirectory(dir))) return true;
      if (!this.#hasFolder(parent, target) || this.leaving.has(dir)) return false;
      if (isDirectory(dir)) return true;
      if (lstatOptional(dir)) throw cannot("write", target, { code: "ENOTDIR" });
      return false;
    });
  }
}

/** A rewrite gives nothing to a class of users that could not read the file before. */
export function narrowedMode(wanted: number, present: number): number {
  return wanted & (0o700 | (present & 0o040 ? 0o070 : 0) | (present & 0o004 ? 0o007 : 0));
}
