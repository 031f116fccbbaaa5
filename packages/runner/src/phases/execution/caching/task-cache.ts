import fs from "node:fs";
import type { PrintEvent } from "../../../events/events.ts";
import type { Reads } from "../../../model/properties/reads.ts";
import type { TaskState } from "../../../model/task/state.ts";
import type { BuildCache } from "../../../storage/cache/build-cache.ts";
import { DamagedEntry, type Entry, type EntryItem, type Manifest } from "../../../storage/cache/entry.ts";
import { hashOfEntries, hexHashOf } from "../../../support/hash.ts";
import { absolutePath, relativePath } from "../../../support/paths.ts";
import { digestOf, type Snapshot } from "../../../system/files/snapshot.ts";
import { describeRead, hashReads, type RepeatReads } from "../fingerprint/reads.ts";

export interface KeySources {
  rootDir: string;
  repeatReads: RepeatReads;
  /** Print what goes into each key. */
  debug: boolean;
}

const MOST_READ_SETS = 16;

/**
 * One task's place in the build cache.
 *
 * Which values its actions read is known only after they have run. So a result is stored under a key that includes
 * those values, and an index, stored under the key without them, says which reads to repeat to find it again.
 */
export class TaskCache {
  readonly #cache: BuildCache;
  readonly #state: TaskState;
  readonly #sources: KeySources;
  readonly #isOutput: (file: string) => boolean;
  readonly #base: string;
  #readSets: string[][] = [];

  constructor(
    cache: BuildCache,
    state: TaskState,
    values: Record<string, string>,
    inputs: Snapshot,
    isOutput: (file: string) => boolean,
    sources: KeySources,
  ) {
    this.#cache = cache;
    this.#state = state;
    this.#sources = sources;
    this.#isOutput = isOutput;
    const dir = relativePath(sources.rootDir, state.project.dir);
    this.#base = [state.id, dir, hashOfEntries(Object.entries(values)), digestOf(inputs, sources.rootDir)].join("\0");
    if (sources.debug) {
      this.#debug([
        ...Object.entries(values),
        ...Array.from(
          inputs,
          ([file, { content }]) => [`input file ${relativePath(sources.rootDir, file)}`, content] as const,
        ),
      ]);
    }
  }

  async find(): Promise<{ entry: Entry; reads: Reads } | undefined> {
    const { id } = this.#state;
    for (const place of this.#cache.places) {
      const lookUp = async (keys: readonly string[]): Promise<{ entry: Entry; reads: Reads } | undefined> => {
        const reads = this.#sources.repeatReads(keys);
        const entry = await this.#cache.get(place, this.#keyFor(reads), id, (manifest) => this.#check(manifest));
        if (entry) this.#state.project.logger.info("Found in the %s cache, so it does not run.", place);
        return entry && { entry, reads };
      };
      const direct = await lookUp([]);
      if (direct) return direct;
      const index = await this.#cache.get(place, this.#indexKey, id, () => {});
      this.#remember(index?.manifest.readSets ?? []);
      for (const keys of this.#readSets) {
        const found = await lookUp(keys);
        if (found) return found;
      }
    }
    return undefined;
  }

  /** Returns why it stored nothing, if it did not. */
  store(products: Snapshot, reads: Reads, log: PrintEvent[], mayLeaveMachine: boolean): string | undefined {
    const { dir } = this.#state.project;
    const stray = [...products.keys()].find((file) => !this.#isOutput(file));
    if (stray) return `it wrote ${relativePath(dir, stray)}, which is not among its declared outputs`;
    const items = Array.from(products, ([file, { content }]) => itemFor(file, relativePath(dir, file), content));
    this.#cache.put({ key: this.#keyFor(reads), items, log }, dir, mayLeaveMachine);
    if (reads.size > 0) {
      this.#remember([[...reads.keys()].sort()]);
      this.#cache.put({ key: this.#indexKey, items: [], log: [], readSets: this.#readSets }, dir, mayLeaveMachine);
    }
    return undefined;
  }

  get #indexKey(): string {
    return hexHashOf(`index\0${this.#base}`);
  }

  #keyFor(reads: Reads): string {
    const hashes = Object.entries(hashReads(reads));
    const key = hexHashOf(`result\0${this.#base}\0${hashOfEntries(hashes)}`);
    if (this.#sources.debug)
      this.#debug([
        ...hashes.map(([read, hash]) => [describeRead(read, this.#state.project.ownerId), hash] as const),
        ["cache key", key],
      ]);
    return key;
  }

  #remember(sets: readonly string[][]): void {
    const unique = new Map([...sets, ...this.#readSets].map((keys) => [JSON.stringify(keys), keys]));
    this.#readSets = [...unique.values()].slice(0, MOST_READ_SETS);
  }

  #check({ items }: Manifest): void {
    const stray = items.find((item) => !this.#isOutput(absolutePath(this.#state.project.dir, item.path)));
    if (stray)
      throw new DamagedEntry(`it holds ${JSON.stringify(stray.path)}, which is outside the task's declared outputs`);
  }

  #debug(parts: readonly (readonly [string, string])[]): void {
    this.#state.project.logger.quiet("%s", parts.map(([label, hash]) => `  ${hash}  ${label}`).join("\n"));
  }
}

function itemFor(file: string, path: string, content: string): EntryItem {
  const stats = fs.lstatSync(file);
  if (stats.isDirectory()) return { type: "folder", path };
  if (stats.isSymbolicLink()) return { type: "link", path, target: fs.readlinkSync(file) };
  return { type: "file", path, mode: stats.mode & 0o777, size: stats.size, hash: content.slice(1) };
}
