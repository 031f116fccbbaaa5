import fs from "node:fs";
import path from "node:path";
import { errorCode } from "../../support/errors.ts";
import { upwards } from "../../support/paths.ts";
import { changing } from "./faults.ts";
import { isDirectory, lstatOptional, readChunks } from "./reading.ts";
import { STAGING_PREFIX, writeAll, writeAtomically } from "./writing.ts";

/** A folder near their destination in which files are assembled, so that putting them in place can hardly fail. */
export class Staging {
  readonly dir: string;
  #count = 0;

  constructor(destination: string) {
    const parent = upwards(destination).find(isDirectory) ?? destination;
    this.dir = path.join(parent, `${STAGING_PREFIX}${process.pid}-${Math.random().toString(36).slice(2)}`);
  }

  get isEmpty(): boolean {
    return this.#count === 0;
  }

  /** A free path. */
  reserve(): string {
    if (this.isEmpty) fs.mkdirSync(this.dir, { mode: 0o700 });
    return this.dir + path.sep + this.#count++;
  }

  /** The mode is set exactly, whatever the umask. */
  write(chunks: Iterable<Uint8Array>, mode: number): string {
    const staged = this.reserve();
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
    if (!this.isEmpty) removeStaging(this.dir);
    this.#count = 0;
  }
}

export function removeStaging(dir: string): void {
  if (!path.basename(dir).startsWith(STAGING_PREFIX)) return;
  try {
    fs.rmdirSync(dir);
  } catch {
    fs.rmSync(dir, { recursive: true, force: true });
  }
}
