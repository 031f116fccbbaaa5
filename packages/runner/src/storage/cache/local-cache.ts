import fs from "node:fs";
import path from "node:path";
import { listOptionalDirectory, readOptionalText, statOptional } from "../../system/files/reading.ts";
import { PARTIAL_SUFFIX, writeAtomically } from "../../system/files/writing.ts";

const HOUR = 60 * 60 * 1000;
/** Trimming leaves room, so that the next builds need not trim again. */
const SHARE_KEPT = 0.9;

/** A folder of entries, named by key. An entry's modification time is when it was last used. */
export class LocalCache {
  readonly #dir: string;
  readonly #maxSize: number;
  /** The keys that this build has stored. */
  readonly #added = new Set<string>();
  #isPrepared = false;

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
    this.#added.add(key);
  }

  /** Makes an entry of a file from `scratchFileFor`. */
  adopt(key: string, file: string): void {
    fs.renameSync(file, this.fileOf(key));
    this.#added.add(key);
  }

  /** A private place to assemble a download or an upload. */
  scratchFileFor(key: string): string {
    this.#prepare();
    return `${this.fileOf(key)}.${process.pid}.transfer${PARTIAL_SUFFIX}`;
  }

  remove(key: string): void {
    fs.rmSync(this.fileOf(key), { force: true });
  }

  /**
   * Keeps the cache within its size. Measuring every entry would slow each build, so a file beside the folder holds the
   * time and the total of the last measurement, and then what each build has added. It is trusted for a day.
   */
  trim(): void {
    if (this.#added.size === 0) return;
    const file = `${this.#dir}.size`;
    const added = sum(Array.from(this.#added, (key) => statOptional(this.fileOf(key))?.size ?? 0));
    const [measuredAt = 0, ...sizes] = (readOptionalText(file) ?? "").split("\n").map(Number);
    const isRecent = Math.abs(Date.now() - measuredAt) < 24 * HOUR;
    if (isRecent && sum(sizes) + added <= this.#maxSize) fs.appendFileSync(file, `\n${added}`);
    else writeAtomically(file, [Buffer.from(`${Date.now()}\n${this.#evict()}`)], { shared: true });
  }

  /** Removes the entries that have gone unused the longest, if they do not all fit. Gives the size of the rest. */
  #evict(): number {
    const entries: { name: string; size: number; usedAt: number }[] = [];
    for (const name of listOptionalDirectory(this.#dir)) {
      const stats = statOptional(this.fileOf(name));
      if (!stats?.isFile()) continue;
      const isPartial = name.endsWith(PARTIAL_SUFFIX);
      if (isPartial ? stats.mtimeMs < Date.now() - HOUR : stats.size > this.#maxSize) this.remove(name);
      else if (!isPartial) entries.push({ name, size: stats.size, usedAt: stats.mtimeMs });
    }
    let total = sum(entries.map(({ size }) => size));
    if (total <= this.#maxSize) return total;
    for (const { name, size } of entries.sort((a, b) => a.usedAt - b.usedAt)) {
      const isThisBuilds = this.#added.has(name);
      if (total <= this.#maxSize * (isThisBuilds ? 1 : SHARE_KEPT)) break;
      this.remove(name);
      total -= size;
    }
    return total;
  }

  #prepare(): void {
    if (this.#isPrepared) return;
    // Entries hold whatever tasks wrote, which may include secrets.
    fs.mkdirSync(this.#dir, { recursive: true, mode: 0o700 });
    fs.chmodSync(this.#dir, 0o700);
    this.#isPrepared = true;
  }
}

function sum(numbers: readonly number[]): number {
  return numbers.reduce((total, each) => total + each, 0);
}
