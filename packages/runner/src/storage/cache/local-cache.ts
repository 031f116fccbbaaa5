import fs from "node:fs";
import path from "node:path";
import { listOptionalDirectory, statOptional } from "../../system/files/reading.ts";
import { PARTIAL_SUFFIX, writeAtomically } from "../../system/files/writing.ts";

const HOUR = 60 * 60 * 1000;

/** A folder of entries, named by key. An entry's modification time is when it was last used. */
export class LocalCache {
  readonly #dir: string;
  readonly #maxSize: number;
  #hasGrown = false;

  constructor(userHome: string, maxSize: number) {
    this.#dir = path.join(userHome, "build-cache-1");
    this.#maxSize = maxSize;
  }

  fileOf(key: string): string {
    return this.#dir + path.sep + key;
  }

  /** The size of the entry, if there is one. Asking counts as using it. */
  use(key: string): number | undefined {
    const stats = statOptional(this.fileOf(key));
    if (!stats?.isFile()) return undefined;
    try {
      fs.utimesSync(this.fileOf(key), new Date(), new Date());
    } catch {
      // A read-only cache still gives hits.
    }
    return stats.size;
  }

  put(key: string, bytes: Iterable<Uint8Array>): void {
    this.#prepare();
    writeAtomically(this.fileOf(key), bytes, { mode: 0o600, shared: true });
  }

  /** A private place to assemble a download or an upload. */
  scratchFileFor(key: string): string {
    this.#prepare();
    return `${this.fileOf(key)}.${process.pid}.transfer${PARTIAL_SUFFIX}`;
  }

  remove(key: string): void {
    fs.rmSync(this.fileOf(key), { force: true });
  }

  /** Removes the entries that have gone unused the longest, until the rest fit. */
  trim(): void {
    if (!this.#hasGrown) return;
    const entries = listOptionalDirectory(this.#dir).flatMap((name) => {
      const stats = statOptional(this.fileOf(name));
      return stats?.isFile() ? [{ name, size: stats.size, usedAt: stats.mtimeMs }] : [];
    });
    let total = 0;
    for (const { name, size, usedAt } of entries.sort((a, b) => b.usedAt - a.usedAt)) {
      const isPartial = name.endsWith(PARTIAL_SUFFIX);
      if (!isPartial && size <= this.#maxSize) total += size;
      if (isPartial ? usedAt < Date.now() - HOUR : total > this.#maxSize || size > this.#maxSize) this.remove(name);
    }
  }

  #prepare(): void {
    if (this.#hasGrown) return;
    // Entries hold whatever tasks wrote, which may include secrets.
    fs.mkdirSync(this.#dir, { recursive: true, mode: 0o700 });
    fs.chmodSync(this.#dir, 0o700);
    this.#hasGrown = true;
  }
}
