import path from "node:path";
import type { PrintEvent } from "../../events/events.ts";
import { hashOf, hashOfChunks } from "../../support/hash.ts";
import { CHUNK_SIZE, readChunks, readStart } from "../../system/files/reading.ts";

/** `path` is relative to the task's project, with forward slashes. */
export type EntryItem = {
  path: string;
  /** A source that the task only rewrote. The entry serves only where the file is the same already. */
  isSource?: boolean;
} & (
  | { type: "file"; mode: number; size: number; hash: string }
  | { type: "link"; target: string }
  | { type: "folder" }
);

export interface Manifest {
  key: string;
  items: EntryItem[];
  /** What the task printed. */
  log: PrintEvent[];
  /** As in a record. */
  standingWarnings?: string[];
  duration?: number | undefined;
  /** In an entry of their own: the paths that an observed command used. */
  paths?: string[];
  /** In an index, which has no items: the sets of reads that results have been stored under. */
  readSets?: string[][];
  /** As in a record, relative to the task's project. */
  toolState?: string[];
  /** When it was built, if that was with the help of a tool's own cache. */
  usedCacheAt?: number | undefined;
  /** In an entry of their own, to explain a miss: pairs of an input's label and its hash. */
  inputs?: string[][];
}

export class DamagedEntry extends Error {}

// An entry is this line, with the manifest's length and hash; the manifest as JSON; and the files' bytes, in its order.
const HEADER = /^tsbuild-cache-1 (\d+) (\S+)\n/;
const LARGEST_MANIFEST = 256 * 1024 * 1024;

export function* entryBytes(manifest: Manifest, dir: string): Generator<Uint8Array> {
  const json = Buffer.from(JSON.stringify(manifest));
  yield Buffer.concat([Buffer.from(`tsbuild-cache-1 ${json.length} ${hashOf(json)}\n`), json]);
  for (const item of manifest.items) if (item.type === "file") yield* readChunks(path.join(dir, item.path), item.size);
}

/** An entry whose every byte has been checked, so that restoring it cannot fail half-way on its account. */
export class Entry {
  readonly manifest: Manifest;
  readonly #file: string;
  /** The start of the file, which is the whole of most. */
  readonly #head: Buffer;
  readonly #contentStart: number;

  constructor(file: string, size: number, key: string) {
    this.#file = file;
    this.#head = readStart(file, Math.min(size, CHUNK_SIZE));
    const [header, length, checksum] = HEADER.exec(this.#head.toString("latin1", 0, 80)) ?? [];
    if (header === undefined || Number(length) > LARGEST_MANIFEST)
      throw new DamagedEntry("it is not a tsbuild cache entry");
    const json = join(this.#bytes(header.length, Number(length)));
    if (hashOf(json) !== checksum) throw new DamagedEntry("it is truncated or corrupt");
    this.manifest = parseManifest(json.toString(), key);
    this.#contentStart = header.length + json.length;

    let offset = this.#contentStart;
    for (const item of this.manifest.items) {
      if (item.type !== "file") continue;
      if (hashOfChunks(this.#bytes(offset, item.size)) !== item.hash)
        throw new DamagedEntry("it is truncated or corrupt");
      offset += item.size;
    }
    if (offset !== size) throw new DamagedEntry("it is truncated or corrupt");
  }

  /** Each item, with its bytes if it is a file. */
  *contents(): Generator<[EntryItem, Iterable<Buffer>]> {
    let offset = this.#contentStart;
    for (const item of this.manifest.items) {
      const size = item.type === "file" ? item.size : 0;
      yield [item, this.#bytes(offset, size)];
      offset += size;
    }
  }

  #bytes(start: number, length: number): Iterable<Buffer> {
    return start + length <= this.#head.length
      ? [this.#head.subarray(start, start + length)]
      : readChunks(this.#file, length, start);
  }
}

function join(chunks: Iterable<Buffer>): Buffer {
  return Buffer.concat(Array.from(chunks, (chunk) => Buffer.from(chunk)));
}

/** A checksum proves only that the entry is as someone wrote it, so its shape and paths are checked too. */
function parseManifest(json: string, key: string): Manifest {
  let manifest: Manifest;
  try {
    manifest = JSON.parse(json);
    const readsAreText = [
      manifest.standingWarnings ?? [],
      manifest.paths ?? [],
      manifest.toolState ?? [],
      ...(manifest.inputs ?? []),
      ...(manifest.readSets ?? []),
    ].every((set) => set.every((read) => typeof read === "string"));
    if (!manifest.items.every(isItem) || !manifest.log.every(isPrintEvent) || !readsAreText) throw new TypeError();
    if (!Number.isFinite(manifest.duration)) manifest.duration = undefined;
  } catch {
    throw new DamagedEntry("its manifest is malformed");
  }
  if (manifest.key !== key) throw new DamagedEntry("it belongs to another key");
  const leaves = new Set(manifest.items.map((item) => item.path));
  for (const { path: file } of manifest.items) {
    const isPlain =
      path.posix.normalize(file) === file &&
      !path.isAbsolute(file) &&
      !/\0|\/$/.test(file) &&
      (path.sep === "/" || !/[\\:]/.test(file));
    const parents = Array.from(file.matchAll(/\//g), ({ index }) => file.slice(0, index));
    if (!isPlain || parents.some((parent) => leaves.has(parent)))
      throw new DamagedEntry(`it holds the unsafe path ${JSON.stringify(file)}`);
  }
  return manifest;
}

function isItem(item: EntryItem): boolean {
  if (typeof item.path !== "string") return false;
  if (item.type === "file") return Number.isInteger(item.mode) && Number.isSafeInteger(item.size) && item.size >= 0;
  return item.type === "folder" || (item.type === "link" && typeof item.target === "string");
}

function isPrintEvent(event: PrintEvent): boolean {
  return (
    typeof event.text === "string" &&
    (event.type === "log" || (event.type === "output" && /^std(?:out|err)$/.test(event.stream)))
  );
}
