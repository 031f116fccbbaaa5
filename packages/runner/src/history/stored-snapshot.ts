import type { FileState, Snapshot } from "../files/snapshot.ts";
import type { Stats } from "../files/stat.ts";
import { absolutePath, displayPath, toPosix } from "../support/paths.ts";

export interface PackedSnapshot {
  paths: string[];
  contents: string[];
  /** Four doubles for each file. */
  stamps: string;
}

export function packSnapshot(snapshot: Snapshot, rootDir: string): PackedSnapshot {
  if (snapshot instanceof StoredSnapshot) return snapshot.packed;
  const paths: string[] = [];
  const contents: string[] = [];
  const stamps = new Float64Array(snapshot.size * 4);
  snapshot.forEach(({ content, size, mtimeMs, ctimeMs, ino }, file) => {
    stamps.set([size, mtimeMs, ctimeMs, ino], paths.length * 4);
    paths.push(displayPath(rootDir, file));
    contents.push(content);
  });
  return { paths, contents, stamps: Buffer.from(stamps.buffer).toString("base64") };
}

/** A snapshot from a record. Mostly nothing has changed, which `describes` can tell without unpacking it. */
export class StoredSnapshot implements Snapshot {
  readonly packed: PackedSnapshot;
  readonly #rootDir: string;
  readonly #stamps: Float64Array;
  #unpacked: Snapshot | undefined;

  constructor(packed: PackedSnapshot, rootDir: string) {
    this.packed = packed;
    this.#rootDir = rootDir;
    // Small buffers share a pool, in which each starts at a multiple of eight.
    const { buffer, byteOffset, length } = Buffer.from(packed.stamps, "base64");
    this.#stamps = new Float64Array(buffer, byteOffset, length / 8);
  }

  /** Whether these are its files, in its order, and with its stamps. */
  describes(files: readonly { path: string; stats: Stats }[]): boolean {
    const { paths } = this.packed;
    const stamps = this.#stamps;
    if (files.length !== paths.length) return false;
    let at = 0;
    for (const { stats } of files) {
      if (stats.size !== stamps[at] || stats.mtimeMs !== stamps[at + 1]) return false;
      if (stats.ctimeMs !== stamps[at + 2] || stats.ino !== stamps[at + 3]) return false;
      at += 4;
    }
    // One comparison of all the names. A file outside the build fails it, and takes the long way.
    const inRoot = `\0${toPosix(this.#rootDir)}/`;
    return at === 0 || `\0${toPosix(files.map((file) => file.path).join("\0"))}` === inRoot + paths.join(inRoot);
  }

  get size(): number {
    return this.packed.paths.length;
  }

  get(file: string): FileState | undefined {
    return this.#states.get(file);
  }

  has(file: string): boolean {
    return this.#states.has(file);
  }

  keys(): MapIterator<string> {
    return this.#states.keys();
  }

  forEach(visit: (state: FileState, file: string) => void): void {
    this.#states.forEach(visit);
  }

  [Symbol.iterator](): MapIterator<[string, FileState]> {
    return this.#states[Symbol.iterator]();
  }

  get #states(): Snapshot {
    if (this.#unpacked) return this.#unpacked;
    const stamps = this.#stamps;
    const states = new Map<string, FileState>();
    this.packed.paths.forEach((file, index) => {
      const at = index * 4;
      const content = this.packed.contents[index];
      const state = {
        content,
        size: stamps[at],
        mtimeMs: stamps[at + 1],
        ctimeMs: stamps[at + 2],
        ino: stamps[at + 3],
      };
      states.set(absolutePath(this.#rootDir, file), state as FileState);
    });
    this.#unpacked = states;
    return states;
  }
}
