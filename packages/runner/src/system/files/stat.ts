import type fs from "node:fs";

/** The part of Node's `Stats` that a build needs. */
export type Stats = Pick<
  fs.Stats,
  "mode" | "size" | "mtimeMs" | "ctimeMs" | "ino" | "nlink" | "isFile" | "isDirectory" | "isSymbolicLink"
>;

const TYPE = { mask: 0o170000, file: 0o100000, directory: 0o040000, link: 0o120000, pipe: 0o010000 };

/** For stats that are kept. Node's own object is much larger, which shows at 100,000 files. */
export class CompactStats implements Stats {
  readonly mode: number;
  readonly size: number;
  readonly mtimeMs: number;
  readonly ctimeMs: number;
  readonly ino: number;
  readonly nlink: number;

  constructor(stats: Stats) {
    this.mode = stats.mode;
    this.size = stats.size;
    this.mtimeMs = stats.mtimeMs;
    this.ctimeMs = stats.ctimeMs;
    this.ino = stats.ino;
    this.nlink = stats.nlink;
  }

  isFile(): boolean {
    return (this.mode & TYPE.mask) === TYPE.file;
  }

  isDirectory(): boolean {
    return (this.mode & TYPE.mask) === TYPE.directory;
  }

  isSymbolicLink(): boolean {
    return (this.mode & TYPE.mask) === TYPE.link;
  }
}

export function isNamedPipe({ mode }: Stats): boolean {
  return (mode & TYPE.mask) === TYPE.pipe;
}

export function isReadableByAll(mode: number): boolean {
  return (mode & 0o044) === 0o044;
}
