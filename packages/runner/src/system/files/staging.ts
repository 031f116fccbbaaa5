import fs from "node:fs";
import path from "node:path";
import { errorCode } from "../../support/errors.ts";
import { upwards } from "../../support/paths.ts";
import { changing } from "./faults.ts";
import { isDirectory, lstatOptional, readChunks } from "./reading.ts";
import { STAGING_PREFIX, writeAll, writeAtomically } from "./writing.ts";

const FOLDER_SUFFIX = ".d";

/** Where files are assembled near their destination, so that putting them in place can hardly fail. */
export class Staging {
  /** The first file has this very path, since a folder costs more than a small file. Any others lie in `<path>.d`. */
  readonly path: string;
  #count = 0;
  #hasFolder = false;

  constructor(destination: string) {
    const parent = upwards(destination).find(isDirectory) ?? destination;
    this.path = path.join(parent, `${STAGING_PREFIX}${process.pid}-${Math.random().toString(36).slice(2)}`);
  }

  get isEmpty(): boolean {
    return this.#count === 0;
  }

  /** A free path. Only a file that all may read does without the folder, which keeps others out. */
  reserve(isPublic = false): string {
    const isFirst = this.#count++ === 0;
    if (isFirst && isPublic) return this.path;
    if (!this.#hasFolder) fs.mkdirSync(this.path + FOLDER_SUFFIX, { mode: 0o700 });
    this.#hasFolder = true;
    return this.path + FOLDER_SUFFIX + path.sep + this.#count;
  }

  /** The mode is set exactly, whatever the umask. */
  write(chunks: Iterable<Uint8Array>, mode: number): string {
    const staged = this.reserve((mode & 0o044) === 0o044);
    const descriptor = fs.openSync(staged, "w", mode);
    try {
      for (const chunk of chunks) writeAll(descriptor, chunk);
      fs.fchmodSync(descriptor, mode);
    } finally {
      fs.closeSync(descriptor);
    }
    return staged;
  }

  install(staged: string, file: string): void {
    changing("write", file, () => {
      try {
        fs.renameSync(staged, file);
      } catch (error) {
        const stats = lstatOptional(staged);
        if (errorCode(error) !== "EXDEV" || !stats?.isFile()) throw error;
        writeAtomically(file, readChunks(staged, stats.size), { mode: stats.mode & 0o777 });
      }
    });
  }

  discard(): void {
    if (!this.isEmpty) removeStaging(this.path);
    this.#count = 0;
    this.#hasFolder = false;
  }
}

export function removeStaging(staging: string): void {
  if (!path.basename(staging).startsWith(STAGING_PREFIX)) return;
  for (const each of [staging, staging + FOLDER_SUFFIX])
    if (lstatOptional(each)) fs.rmSync(each, { recursive: true, force: true });
}
