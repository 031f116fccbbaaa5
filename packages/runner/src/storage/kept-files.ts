import fs from "node:fs";
import path from "node:path";
import { findFiles } from "../system/files/query.ts";
import { listOptionalDirectory, lstatOptional } from "../system/files/reading.ts";
import { removeAndPrune } from "../system/files/writing.ts";

export interface KeepLimits {
  /** In days. */
  maxAge: number;
  /** In bytes. */
  maxSize: number;
}

const DAY = 24 * 60 * 60 * 1000;

/** Copies of files that tsbuild replaced: a folder for each occasion, in which each has its whole original path. */
export class KeptFiles {
  readonly #dir: string;
  readonly #limits: KeepLimits;
  readonly #ours = new Set<string>();

  constructor(userHome: string, limits: KeepLimits) {
    this.#dir = path.join(userHome, "kept");
    this.#limits = limits;
  }

  get dir(): string {
    return this.#dir;
  }

  /** A new folder, which only the user can read. */
  createFolder(): string {
    fs.mkdirSync(this.#dir, { recursive: true, mode: 0o700 });
    const folder = fs.mkdtempSync(
      path.join(this.#dir, `${new Date().toISOString().slice(0, 19).replaceAll(":", "")}-`),
    );
    this.#ours.add(folder);
    return folder;
  }

  /** Removes the oldest folders that pass a limit, but never one of this build's. */
  prune(): void {
    if (this.#ours.size === 0) return;
    const folders = listOptionalDirectory(this.#dir)
      .map((name) => path.join(this.#dir, name))
      .map((folder) => ({ folder, madeAt: lstatOptional(folder)?.mtimeMs ?? 0 }));
    let total = 0;
    for (const { folder, madeAt } of folders.sort((a, b) => b.madeAt - a.madeAt)) {
      const files = findFiles({ root: folder }, { followLinks: false });
      for (const { stats } of files) total += stats.size;
      const isOver = total > this.#limits.maxSize || madeAt < Date.now() - this.#limits.maxAge * DAY;
      if (isOver && !this.#ours.has(folder)) fs.rmSync(folder, { recursive: true, force: true });
    }
  }

  /** Removes a copy that turned out to be needless. */
  release(copy: string): void {
    removeAndPrune(copy, this.#dir);
  }
}

/** Where a folder from `createFolder` holds this path. */
export function placeIn(folder: string, file: string): string {
  return path.join(folder, file.replace(/^([A-Za-z]):/, "$1"));
}

/** Copies a file or a link, with its times. One that `isLeaving` needs only a second name, where the disk allows that. */
export function duplicate(file: string, copy: string, isLeaving: boolean): void {
  fs.mkdirSync(path.dirname(copy), { recursive: true });
  const stats = fs.lstatSync(file);
  if (stats.isSymbolicLink()) {
    fs.symlinkSync(fs.readlinkSync(file), copy);
    return;
  }
  try {
    if (isLeaving && stats.nlink === 1) return void fs.linkSync(file, copy);
  } catch {
    // Another disk.
  }
  fs.copyFileSync(file, copy, fs.constants.COPYFILE_FICLONE | fs.constants.COPYFILE_EXCL);
  fs.utimesSync(copy, stats.atime, stats.mtime);
}
