import { foldersAbove, isWithin } from "../../support/paths.ts";

/** Whether the daemon watches this path. It leaves out git's own files, which are many and change all the time. */
export function isWatched(rootDir: string, file: string): boolean {
  return isWithin(rootDir, file) && !file.includes("/.git/", rootDir.length) && !file.endsWith("/.git");
}

/** Paths that may have changed, each with all that lies below it. */
export class ChangedPaths {
  readonly paths = new Set<string>();
  readonly #above = new Set<string>();

  add(file: string): void {
    this.paths.add(file);
    foldersAbove([file], this.#above);
  }

  /** Whether this path, or anything below it, may have changed. */
  touches(file: string): boolean {
    return this.paths.size > 0 && (this.#above.has(file) || this.covers(file));
  }

  /** Whether this path, or a folder above it, is among them. */
  covers(file: string): boolean {
    for (let end = file.length; end > 0; end = file.lastIndexOf("/", end - 1))
      if (this.paths.has(file.slice(0, end))) return true;
    return false;
  }
}
