import fs from "node:fs";
import { type Reads, readKey } from "../../../model/properties/reads.ts";
import type { TaskState } from "../../../model/task/state.ts";
import type { EntryStore, Place } from "../../../storage/cache/build-cache.ts";
import { DamagedEntry, type Entry, type EntryItem, type Manifest } from "../../../storage/cache/entry.ts";
import type { TaskRecord } from "../../../storage/history/record.ts";
import { hashOfEntries, hexHashOf } from "../../../support/hash.ts";
import { getOrCreate } from "../../../support/lazy.ts";
import { absolutePath, relativePath } from "../../../support/paths.ts";
import { digestOf, type Snapshot } from "../../../system/files/snapshot.ts";
import { describeRead, hashReads, needsScripts, repeatReads } from "../fingerprint/reads.ts";
import { createdBy } from "../observation/observer.ts";
import {
  answerAll,
  mentions,
  pathsBehind,
  type SharedPath,
  sharedPathsOf,
  THIS_CHECKOUT,
} from "../observation/shared-paths.ts";
import type { TaskRun, Work } from "../strategy.ts";

export interface Hit {
  entry: Entry;
  place: Place;
  reads: Reads;
  /** For an observed task, the observed inputs that led to it. */
  observedInputs: Snapshot | undefined;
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
  readonly #task: TaskRun;
  readonly #state: TaskState;
  readonly #isOutput: (file: string) => boolean;
  readonly #base: string;
  #readSets: string[][] = [];

  constructor(cache: EntryStore, task: TaskRun) {
    const { state, fingerprint } = task;
    const { rootDir, options } = task.context;
    const values = Object.entries(fingerprint.values);
    this.#cache = cache;
    this.#task = task;
    this.#state = state;
    this.#isOutput = task.strategy.outputTest(task);
    // Only a cacheable task is shared between checkouts.
    const dir = state.flags.cacheable ? relativePath(rootDir, state.project.dir) : state.project.dir;
    this.#base = [state.id, dir, hashOfEntries(values), digestOf(fingerprint.inputs, rootDir)].join("\0");
    if (!options.cacheDebug) return;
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
    for (const place of this.#state.flags.cacheable ? this.#cache.places : (["local"] as const)) {
      const direct = this.#state.flags.observed ? undefined : await this.#lookUp(place, []);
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
    const readKeys = keys.filter((key) => !key.startsWith(PATHS));
    if (this.#state.cachedFingerprint && readKeys.some(needsScripts)) return undefined;
    const reads = repeatReads(readKeys, this.#task.context);
    const keyed = new Map(reads);
    const pathsKey = keys.find((key) => key.startsWith(PATHS));
    let observedInputs: Snapshot | undefined;
    if (pathsKey) {
      const get = (from: Place): Promise<Entry | undefined> =>
        this.#cache.get(from, pathsKey.slice(PATHS.length), id, () => {});
      const paths = ((await get("local")) ?? (place === "remote" ? await get(place) : undefined))?.manifest.paths;
      if (!paths) return undefined;
      const answers = this.#answer(paths, this.#task.earlier, this.#task.fingerprint.observedInputs);
      keyed.set(pathsKey, answers.digest);
      observedInputs = answers.observedInputs;
    }
    const entry = await this.#cache.get(place, this.#keyFor(keyed), id, (manifest) => this.#check(manifest));
    return entry && { entry, place, reads, observedInputs };
  }

  #answer(
    paths: readonly SharedPath[],
    record: TaskRecord | undefined,
    known: Snapshot | undefined,
  ): ReturnType<typeof answerAll> {
    const { observer } = this.#task.context;
    const view = observer.viewFor(this.#task.node, createdBy(record), () =>
      paths.flatMap((each) => pathsBehind(each, observer.places)),
    );
    return answerAll(paths, view, observer.places, known);
  }

  /** Stores the paths that an observed run used, and returns them as a read. */
  #storePaths(record: TaskRecord, mayLeaveMachine: boolean): [key: string, digest: string] {
    const { observer, rootDir } = this.#task.context;
    const paths = sharedPathsOf(
      record.observedInputs,
      observer.viewFor(this.#task.node, createdBy(record), () => []),
      observer.places,
    );
    if (this.#state.flags.cacheable && [...record.outputFiles.keys()].some((file) => mentions(file, rootDir)))
      paths.push(THIS_CHECKOUT);
    const key = hexHashOf(`paths\0${paths.join("\0")}`);
    this.#cache.put({ key, items: [], log: [], paths }, rootDir, mayLeaveMachine);
    return [PATHS + key, this.#answer(paths, record, record.observedInputs).digest];
  }

  /** Returns why it stored nothing, if it did not. */
  store(
    record: TaskRecord,
    sources: ReadonlySet<string>,
    { reads: actionReads, log, standingWarnings }: Work,
  ): string | undefined {
    const { outputFiles } = record;
    const mayLeaveMachine = this.#state.flags.cacheable && !record.holdsSecret;
    const { dir } = this.#state.project;
    const stray = [...outputFiles.keys()].find((file) => !this.#isOutput(file));
    if (stray) return `it wrote ${relativePath(dir, stray)}, which is not among its declared outputs`;
    const reads = record.observation
      ? new Map([...actionReads, this.#storePaths(record, mayLeaveMachine)])
      : actionReads;
    const items = Array.from(outputFiles, ([file, { content }]) => ({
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
    if (this.#task.context.options.cacheDebug)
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

const instances = new WeakMap<TaskRun, TaskCache>();

/** The task's place in the build cache, or in another `store`, if its results are cached at all. */
export function taskCacheFor(task: TaskRun, store?: EntryStore): TaskCache | undefined {
  const isCached = task.strategy.isCached(task.state) && !task.alwaysRuns && !task.fingerprint.unrepeatable;
  const cache = isCached ? task.context.caches.open() : undefined;
  if (!cache || store) return cache && new TaskCache(store ?? cache, task);
  // `store` adds to the index that `find` has read, so both need the same instance.
  return getOrCreate(instances, task, () => new TaskCache(cache, task));
}

function itemFor(file: string, path: string, content: string): EntryItem {
  const stats = fs.lstatSync(file);
  if (stats.isDirectory()) return { type: "folder", path };
  if (stats.isSymbolicLink()) return { type: "link", path, target: fs.readlinkSync(file) };
  return { type: "file", path, mode: stats.mode & 0o777, size: stats.size, hash: content.slice(1) };
}
