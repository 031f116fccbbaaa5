import fs from "node:fs";
import path from "node:path";
import { errorCode } from "../support/errors.ts";
import { isWithin, upwards } from "../support/paths.ts";
import { changing } from "../system/files/faults.ts";
import { isDirectory, lstatOptional } from "../system/files/reading.ts";

/** The `.tsbuild` folder. Each kind of state has a folder in it, named with the version of its format. */
export class StateDir {
  readonly dir: string;
  #isReady = false;

  constructor(dir: string) {
    this.dir = dir;
  }

  /** The folder for tsx's cache. tsx uses it only if nobody else can write to it. */
  compiledScripts(): string {
    const dir = path.join(this.dir, "scripts-4");
    try {
      this.write(path.join(dir, "any"), () => fs.mkdirSync(dir, { recursive: true, mode: 0o700 }));
    } catch {
      // In a read-only checkout, scripts are compiled every time.
    }
    return dir;
  }

  get configurations(): string {
    return path.join(this.dir, "configurations-2");
  }

  get tasks(): string {
    return path.join(this.dir, "tasks-1");
  }

  get inputGroups(): string {
    return path.join(this.dir, "inputs-1");
  }

  /** A folder that git can be pointed at, made when it is asked for. */
  emptyRepository(): string {
    const dir = path.join(this.dir, "git");
    this.write(path.join(dir, "HEAD"), () => fs.mkdirSync(dir, { recursive: true }));
    return dir;
  }

  get locks(): string {
    return path.join(this.dir, "locks");
  }

  #prepare(): void {
    if (this.#isReady) return;
    const ignoreFile = path.join(this.dir, ".gitignore");
    if (!fs.existsSync(ignoreFile)) {
      fs.mkdirSync(this.dir, { recursive: true });
      fs.writeFileSync(ignoreFile, "*\n");
    }
    this.#isReady = true;
  }

  /**
   * Writes a file here, and once more if something of the wrong kind stood in its way: damaged state must never fail a
   * build. Only that is removed, since the other records say which files are their tasks'.
   */
  write(file: string, write: () => void): void {
    changing("write", file, () => this.#write(file, write));
  }

  #write(file: string, write: () => void): void {
    this.#prepare();
    try {
      write();
    } catch (error) {
      if (!["ENOTDIR", "EISDIR", "EEXIST", "ENOTEMPTY"].includes(errorCode(error) ?? "")) throw error;
      const folders = upwards(path.dirname(file)).filter((dir) => dir !== this.dir && isWithin(this.dir, dir));
      const obstacle = folders.find((dir) => lstatOptional(dir) && !isDirectory(dir)) ?? file;
      fs.rmSync(obstacle, { recursive: true, force: true });
      write();
    }
  }
}
