import fs from "node:fs";
import path from "node:path";

/** The `.tsbuild` folder. Each kind of state has a folder in it, named with the version of its format. */
export class StateDir {
  readonly dir: string;
  #isReady = false;

  constructor(dir: string) {
    this.dir = dir;
  }

  get scripts(): string {
    return path.join(this.dir, "scripts-2");
  }

  get tasks(): string {
    return path.join(this.dir, "tasks-1");
  }

  get locks(): string {
    return path.join(this.dir, "locks");
  }

  /** Call this before writing anything. */
  readonly prepare = (): void => {
    if (this.#isReady) return;
    const ignoreFile = path.join(this.dir, ".gitignore");
    if (!fs.existsSync(ignoreFile)) {
      fs.mkdirSync(this.dir, { recursive: true });
      fs.writeFileSync(ignoreFile, "*\n");
    }
    this.#isReady = true;
  };
}

/** Runs a write, and once more if something of the wrong kind stood in its way: damaged state must never fail a build. */
export function repairing<T>(dir: string, write: () => T): T {
  try {
    return write();
  } catch (error) {
    if (!["ENOTDIR", "EISDIR", "EEXIST", "ENOTEMPTY"].includes((error as NodeJS.ErrnoException).code ?? ""))
      throw error;
    fs.rmSync(dir, { recursive: true, force: true });
    return write();
  }
}
