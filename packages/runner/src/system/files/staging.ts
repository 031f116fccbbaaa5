import fs from "node:fs";
import path from "node:path";
import { errorCode } from "../../support/errors.ts";
import { upwards } from "../../support/paths.ts";
import { changing } from "./faults.ts";
import { isDirectory, lstatOptional, readChunks } from "./reading.ts";
import { isReadableByAll } from "./stat.ts";
import { STAGING_PREFIX, writeAll, writeAtomically } from "./writing.ts";

const FOLDER_SUFFIX = ".d";

/** Where files are assembled near their destination, so that putting them in place can hardly fail. */
export class Staging {
  /** A lone file has this very path, since a folder costs more than a small file. Any others lie in `<path>.d`. */
  readonly path: string;
  /** A destination that is not there yet is assembled whole, in `#tree`, and takes a single rename. */
  readonly #newFolder: string | undefined;
  readonly #tree: string;
  readonly #folders = new Set<string>();
  readonly #isForOneFile: boolean;
  #isTreeInstalled = false;
  #count = 0;

  constructor(destination: string, isForOneFile: boolean) {
    this.#isForOneFile = isForOneFile;
    const parent = upwards(destination).find(isDirectory) ?? destination;
    this.path = path.join(parent, `${STAGING_PREFIX}${process.pid}-${Math.random().toString(36).slice(2)}`);
    this.#newFolder = parent === destination ? undefined : destination + path.sep;
    this.#tree = path.join(this.path + FOLDER_SUFFIX, "tree", path.sep);
  }

  get isEmpty(): boolean {
    return this.#count === 0;
  }

  /** A free path, in a folder that keeps others out. */
  reserve(): string {
    const folder = this.path + FOLDER_SUFFIX;
    this.#count++;
    if (this.#folders.size === 0) {
      fs.mkdirSync(folder, { mode: 0o700 });
      // A killed build leaves the folder behind, perhaps with secrets in it.
      fs.writeFileSync(path.join(folder, ".gitignore"), "*\n");
    }
    this.#folders.add(folder);
    return folder + path.sep + this.#count;
  }

  #placeFor(file: string, mode: number): string {
    if (this.#isForOneFile && this.isEmpty && isReadableByAll(mode)) {
      this.#count++;
      return this.path;
    }
    const free = this.reserve();
    if (!this.#newFolder || !file.startsWith(this.#newFolder)) return free;
    const staged = this.#tree + file.slice(this.#newFolder.length);
    const folder = path.dirname(staged);
    if (!this.#folders.has(folder)) fs.mkdirSync(folder, { recursive: true });
    this.#folders.add(folder);
    return staged;
  }

  /** The mode is set exactly, whatever the umask. */
  write(file: string, chunks: Iterable<Uint8Array>, mode: number): string {
    const staged = this.#placeFor(file, mode);
    const descriptor = fs.openSync(staged, "w", mode);
    try {
      for (const chunk of chunks) writeAll(descriptor, chunk);
      fs.fchmodSync(descriptor, mode);
    } finally {
      fs.closeSync(descriptor);
    }
    return staged;
  }

  /** Call this before any folder is made for the files. */
  beginInstalling(): void {
    if (!this.#newFolder || this.#folders.size < 2) return;
    const [tree, folder] = [path.resolve(this.#tree), path.resolve(this.#newFolder)];
    try {
      fs.mkdirSync(path.dirname(folder), { recursive: true });
      if (lstatOptional(folder)) return;
      fs.renameSync(tree, folder);
      this.#isTreeInstalled = true;
    } catch {
      // File by file then, which says what is wrong.
    }
  }

  install(staged: string, file: string): void {
    if (this.#isTreeInstalled && staged.startsWith(this.#tree)) return;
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
    this.#folders.clear();
  }
}

export function removeStaging(staging: string): void {
  if (!path.basename(staging).startsWith(STAGING_PREFIX)) return;
  for (const each of [staging, staging + FOLDER_SUFFIX])
    if (lstatOptional(each)) fs.rmSync(each, { recursive: true, force: true });
}
