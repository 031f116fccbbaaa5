import { hashOf } from "../../support/hash.ts";
import { memoize } from "../../support/lazy.ts";
import { absolutePath, displayPath } from "../../support/paths.ts";
import { digestOf, type FileState, type Signature, type Snapshot } from "../../system/files/snapshot.ts";
import { limitHeapFor } from "../../system/heap.ts";

export interface PackedSnapshot {
  paths: string[];
  contents: string[];
  /** Each file's stat signature, as four doubles. */
  stamps: string;
}

/** What most builds want to know of a snapshot: its `listingOf`, and its `digestOf` from the root. */
export interface Summary {
  listing: string;
  digest: string;
}

type FilesWithStats = readonly { path: string; stats: Signature }[];
type KnownFile = { path: string; stats: FileState };

/** Small buffers share a pool, in which each starts at a multiple of eight. */
function asDoubles({ buffer, byteOffset }: Buffer, files: number): Float64Array {
  return new Float64Array(buffer, byteOffset, files * 4);
}

function packSignatures(files: FilesWithStats): Buffer {
  const bytes = Buffer.allocUnsafe(files.length * 32);
  const signatures = asDoubles(bytes, files.length);
  files.forEach(({ stats }, index) => {
    signatures[index * 4] = stats.size;
    signatures[index * 4 + 1] = stats.mtimeMs;
    signatures[index * 4 + 2] = stats.ctimeMs;
    signatures[index * 4 + 3] = stats.ino;
  });
  return bytes;
}

/** Covers the files' paths and stat signatures, in their order. */
function listingOf(files: FilesWithStats, signatures: Buffer): string {
  return hashOf(files.map(({ path }) => path).join("\0")) + hashOf(signatures);
}

function filesOf(snapshot: Snapshot): KnownFile[] {
  const files: KnownFile[] = [];
  snapshot.forEach((stats, path) => void files.push({ path, stats }));
  return files;
}

/** A record is saved several times while its task runs, mostly with the output files that it was loaded with. */
const packedForms = new WeakMap<Snapshot, PackedSnapshot>();

export function packSnapshot(snapshot: Snapshot, rootDir: string): PackedSnapshot {
  const known = packedForms.get(snapshot);
  if (known) return known;
  const files = filesOf(snapshot);
  return pack(files, packSignatures(files), rootDir);
}

function pack(files: readonly KnownFile[], signatures: Buffer, rootDir: string): PackedSnapshot {
  return {
    paths: files.map(({ path }) => displayPath(rootDir, path)),
    contents: files.map(({ stats }) => stats.content),
    stamps: signatures.toString("base64"),
  };
}

export function unpackSnapshot(packed: PackedSnapshot, rootDir: string): Snapshot {
  const { paths, contents, stamps } = packed;
  limitHeapFor(paths.length);
  const doubles = asDoubles(Buffer.from(stamps, "base64"), paths.length);
  const states = new Map<string, FileState>();
  paths.forEach((file, index) => {
    const at = index * 4;
    const state = {
      content: contents[index],
      size: doubles[at],
      mtimeMs: doubles[at + 1],
      ctimeMs: doubles[at + 2],
      ino: doubles[at + 3],
    };
    states.set(absolutePath(rootDir, file), state as FileState);
  });
  packedForms.set(states, packed);
  return states;
}

/** A snapshot that is put together only when one of its files is asked for. */
export class LazySnapshot implements Snapshot {
  readonly #states: () => Snapshot;

  constructor(compute: () => Snapshot) {
    this.#states = memoize(compute);
  }

  get size(): number {
    return this.#states().size;
  }

  get(file: string): FileState | undefined {
    return this.#states().get(file);
  }

  has(file: string): boolean {
    return this.#states().has(file);
  }

  keys(): MapIterator<string> {
    return this.#states().keys();
  }

  forEach(visit: (state: FileState, file: string) => void): void {
    this.#states().forEach(visit);
  }

  [Symbol.iterator](): MapIterator<[string, FileState]> {
    return this.#states()[Symbol.iterator]();
  }
}

/** A snapshot in a record. Mostly nothing has changed, which `describes` can tell without parsing it. */
export class StoredSnapshot extends LazySnapshot {
  readonly json: string;
  readonly summary: Summary;
  readonly #rootDir: string;

  constructor(json: string, summary: Summary, rootDir: string) {
    super(() => unpackSnapshot(JSON.parse(json), rootDir));
    this.json = json;
    this.summary = summary;
    this.#rootDir = rootDir;
  }

  static of(snapshot: Snapshot, rootDir: string): StoredSnapshot {
    if (snapshot instanceof StoredSnapshot) return snapshot;
    const files = filesOf(snapshot);
    const signatures = packSignatures(files);
    const summary = { listing: listingOf(files, signatures), digest: digestOf(snapshot, rootDir) };
    return new StoredSnapshot(JSON.stringify(pack(files, signatures, rootDir)), summary, rootDir);
  }

  describes(files: FilesWithStats): boolean {
    return listingOf(files, packSignatures(files)) === this.summary.listing;
  }

  knownDigest(dir: string): string | undefined {
    return dir === this.#rootDir ? this.summary.digest : undefined;
  }
}
