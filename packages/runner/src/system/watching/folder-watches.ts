import fs, { type FSWatcher } from "node:fs";
import { errorCode } from "../../support/errors.ts";

/** Watches single folders, for `--continuous` and the daemon. */
export class FolderWatches {
  readonly #watchers = new Map<string, FSWatcher>();
  readonly #onEvent: (dir: string, name: string | null) => void;

  /** `name` is null if the system did not say what has changed. */
  constructor(onEvent: (dir: string, name: string | null) => void) {
    this.#onEvent = onEvent;
  }

  /** Gives the error's code if the folder cannot be watched. */
  add(dir: string): string | undefined {
    if (this.#watchers.has(dir)) return undefined;
    try {
      const watcher = fs.watch(dir, (_, name) => this.#onEvent(dir, name));
      watcher.on("error", () => this.#onEvent(dir, null));
      this.#watchers.set(dir, watcher);
      return undefined;
    } catch (error) {
      return errorCode(error) ?? "UNKNOWN";
    }
  }

  remove(dir: string): void {
    this.#watchers.get(dir)?.close();
    this.#watchers.delete(dir);
  }

  clear(): void {
    for (const dir of this.#watchers.keys()) this.remove(dir);
  }
}
