import fs from "node:fs";
import { type Reads, readKey } from "../../../model/properties/reads.ts";
import type { TaskState } from "../../../model/task/state.ts";
import type { EntryStore, Place } from "../../../storage/cache/build-cache.ts";
import { DamagedEntry, type Entry, type EntryItem, type Manifest } from "../../../storage/cache/entry.ts";
import type { TaskRecord } from "../../../storage/history/record.ts";
import { hashOfEntries, hexHashOf } from "../../../support/hash.ts";
import { memoize } from "../../../support/lazy.ts";
import { absolutePath, relativePath } from "../../../support/paths.ts";
import { digestOf, type Snapshot } from "../../../system/files/snapshot.ts";
import { describeRead, hashReads, type RepeatReads } from "../fingerprint/reads.ts";
import { createdBy, type Observer } from "../observation/observer.ts";
import {
  answerAll,
  mentions,
  pathsBehind,
  type SharedPath,
  sharedPathsOf,
  THIS_CHECKOUT,
} from "../observation/shared-paths.ts";
import { compileOutputs } from "../outputs/declared.ts";
import type { Examined } from "../steps/fingerprint.ts";
import type { Work } from "../steps/run.ts";

export interface KeySources {
  rootDir: string;
  repeatReads: RepeatReads;
  observer: Observer;
  /** Print what goes into each key. */
  debug: boolean;
}

export interface Hit {
  entry: Entry;
  place: Place;
  reads: Reads;
  /** For an observed task, the facts that led to it. */
  seen: Snapshot | undefined;
}

const MOST_READ_SETS = 16;
const PATHS = readKey({ kind: "observed paths", owner: "", name: "" });

/**
 * One task's place in the build cache.
 *
 * Which values its actions read is known only after they have run. So a result is stored under a key that includes
 * those values, and an index, stored under the key without them, says which reads to repeat to find it again.
 * The paths that an observed command used are too many for that, so they have an entry of their own, and count as one read.
 */
export class TaskCache {
  readonly #cache: EntryStore;
  readonly #task: Examined;
  readonly #state: TaskState;
  readonly #sources: KeySources;
  readonly #isOutput: (file: string) => boolean;
  readonly #base: string;
  #readSets: string[][] = [];

  constructor(cache: EntryStore, task: Examined, sources: KeySources) {
    const { state, fingerprint } = task;
    const { rootDir } = sources;
    const values = Object.entries(fingerprint.values);
    this.#cache = cache;
    this.#task = task;
    this.#state = state;
    this.#sources = sources;
    this.#isOutput = outputTestFor(task, sources.observer);
    // Only a cacheable task is shared between checkouts.
    const dir = state.cacheable ? relativePath(rootDir, state.project.dir) : state.project.dir;
    this.#base = [state.id, dir, hashOfEntries(values), digestOf(fingerprint.inputs, rootDir)].join("\0");
    if (!sources.debug) return;
    const files = Array.from(
      fingerprint.inputs,
      ([file, { content }]) => [`input file ${relativePath(rootDir, file)}`, content] as const,
    );
    this.#debug([...values, ...files]);
  }

  get pushes(): boolean {
    return this.#cache.pushes;
  }

  async find(): Promise<Hit | undefined> {
    for (const place of this.#state.cacheable ? this.#cache.places : (["local"] as const)) {
      const direct = this.#task.observing ? undefined : await this.#lookUp(place, []);
      if (direct) return direct;
      const index = await this.#cache.get(place, this.#indexKey, this.#state.id, () => {});
      this.#remember(index?.manifest.readSets ?? []);
      for (const keys of this.#readSets) {
        const found = await this.#lookUp(place, keys);
        if (found) return found;
      }
    }
    return undefined;
  }

  async #lookUp(place: Place, keys: readonly string[]): Promise<Hit | undefined> {
    const { id } = this.#state;
    const reads = this.#sources.repeatReads(keys.filter((key) => !key.startsWith(PATHS)));
    if (reads.size > 0 && this.#state.standIn) return undefined;
    const keyed = new Map(reads);
    const pathsKey = keys.find((key) => key.startsWith(PATHS));
    let seen: Snapshot | undefined;
    if (pathsKey) {
      const get = (from: Place): Promise<Entry | undefined> =>
        this.#cache.get(from, pathsKey.slice(PATHS.length), id, () => {});
      const paths = ((await get("local")) ?? (place === "remote" ? await get(place) : undefined))?.manifest.paths;
      if (!paths) return undefined;
      const answers = this.#answer(paths, this.#task.earlier, this.#task.fingerprint.seen);
      keyed.set(pathsKey, answers.digest);
      seen = answers.seen;
    }
    const entry = await this.#cache.get(place, this.#keyFor(keyed), id, (manifest) => this.#check(manifest));
    return entry && { entry, place, reads, seen };
  }

  #answer(
    paths: readonly SharedPath[],
    record: TaskRecord | undefined,
    known: Snapshot | undefined,
  ): ReturnType<typeof answerAll> {
    const { observer } = this.#sources;
    const view = observer.viewFor(this.#task.node, createdBy(record), () =>
      paths.flatMap((each) => pathsBehind(each, observer.places)),
    );
    return answerAll(paths, view, observer.places, known);
  }

  /** Stores the paths that an observed run used, and returns them as a read. */
  #storePaths(record: TaskRecord, mayLeaveMachine: boolean): [key: string, digest: string] {
    const { observer, rootDir } = this.#sources;
    const paths = sharedPathsOf(
      record.seen,
      observer.viewFor(this.#task.node, createdBy(record), () => []),
      observer.places,
    );
    if (this.#state.cacheable && [...record.products.keys()].some((file) => mentions(file, rootDir)))
      paths.push(THIS_CHECKOUT);
    const key = hexHashOf(`paths\0${paths.join("\0")}`);
    this.#cache.put({ key, items: [], log: [], paths }, rootDir, mayLeaveMachine);
    return [PATHS + key, this.#answer(paths, record, record.seen).digest];
  }

  /** Returns why it stored nothing, if it did not. */
  store(
    record: TaskRecord,
    sources: ReadonlySet<string>,
    { reads: actionReads, log, standingWarnings }: Work,
  ): string | undefined {
    const { products } = record;
    const mayLeaveMachine = this.#state.cacheable && !record.holdsSecret;
    const { dir } = this.#state.project;
    const stray = [...products.keys()].find((file) => !this.#isOutput(file));
    if (stray) return `it wrote ${relativePath(dir, stray)}, which is not among its declared outputs`;
    const reads = record.observation
      ? new Map([...actionReads, this.#storePaths(record, mayLeaveMachine)])
      : actionReads;
    const items = Array.from(products, ([file, { content }]) => ({
      ...itemFor(file, relativePath(dir, file), content),
      ...(sources.has(file) && { isSource: true }),
    }));
    this.#cache.put({ key: this.#keyFor(reads), items, log, standingWarnings }, dir, mayLeaveMachine);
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

/** A copy into a whole project may hold in the cache only the files that it would write itself. */
function outputTestFor({ state, outputs }: Examined, observer: Observer): (file: string) => boolean {
  const isDeclared = compileOutputs(outputs);
  if (state.observed) return (file) => isDeclared(file) || observer.isInBuild(state.project, file);
  if (!outputs.some(({ kind }) => kind === "managed")) return isDeclared;
  const expected = memoize(() => new Set(state.expectedProducts?.()));
  return (file) => expected().has(file);
}

function itemFor(file: string, path: string, content: string): EntryItem {
  const stats = fs.lstatSync(file);
  if (stats.isDirectory()) return { type: "folder", path };
  if (stats.isSymbolicLink()) return { type: "link", path, target: fs.readlinkSync(file) };
  return { type: "file", path, mode: stats.mode & 0o777, size: stats.size, hash: content.slice(1) };
}
