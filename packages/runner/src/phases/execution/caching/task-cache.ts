import fs from "node:fs";
import { type Reads, readKey } from "../../../model/properties/reads.ts";
import type { EntryStore, Place } from "../../../storage/cache/build-cache.ts";
import { DamagedEntry, type Entry, type EntryItem, type Manifest } from "../../../storage/cache/entry.ts";
import type { TaskRecord } from "../../../storage/history/record.ts";
import { hashOfEntries, hexHashOf } from "../../../support/hash.ts";
import { getOrCreate } from "../../../support/lazy.ts";
import { absolutePath, relativePath } from "../../../support/paths.ts";
import { lstatOptional, readStart } from "../../../system/files/reading.ts";
import type { Snapshot } from "../../../system/files/snapshot.ts";
import { describeRead, hashReads, needsScripts, repeatReads } from "../fingerprint/reads.ts";
import { createdBy } from "../observation/observer.ts";
import { isToolState } from "../observation/scratch-paths.ts";
import {
  answerAll,
  findSystemProgram,
  mentions,
  pathsBehind,
  type Reach,
  type SharedPath,
  sharedPathsOf,
  THIS_CHECKOUT,
} from "../observation/shared-paths.ts";
import type { TaskRun, Work } from "../strategy.ts";
import { type BaseKey, baseKeyOf, baseKeysToTry, partsOf, reachOf } from "./cache-keys.ts";
import { pushInputs } from "./explain-miss.ts";
import { RemoteList } from "./remote-list.ts";

export interface Hit {
  entry: Entry;
  place: Place;
  reads: Reads;
  /** For an observed task, the inputs that led to it. */
  observedInputs: Snapshot | undefined;
}

const MOST_READ_SETS = 16;
const PATHS = readKey({ kind: "observed paths", owner: "", name: "" });
/** How the executables and libraries of Linux, macOS and Windows begin. */
const NATIVE_BINARY = /^(?:7f454c46|[cf][ef]faedfe|cafebabe0000|4d5a[79][08]00)/;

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
  readonly #isOutput: (file: string) => boolean;
  readonly #localIndexes = new Map<string, string[][]>();
  readonly #remoteIndexes = new Map<string, RemoteList>();

  constructor(cache: EntryStore, task: TaskRun) {
    this.#cache = cache;
    this.#task = task;
    this.#isOutput = task.strategy.outputTest(task);
    if (task.context.options.cacheDebug) this.#debug(partsOf(task, baseKeyOf(task, reachOf(task))));
  }

  get pushes(): boolean {
    return this.#cache.pushes;
  }

  async find(): Promise<Hit | undefined> {
    const { flags } = this.#task.state;
    for (const place of flags.cacheable ? this.#cache.places : (["local"] as const)) {
      for (const base of baseKeysToTry(this.#task)) {
        const direct = flags.observed ? undefined : await this.#lookUp(place, base, []);
        if (direct) return direct;
        const index = place === "local" ? await this.#localIndex(base) : await this.#remoteIndex(base).items();
        for (const keys of index) {
          const found = await this.#lookUp(place, base, keys);
          if (found && place === "remote") this.#addToLocalIndex(base, keys);
          if (found) return found;
        }
      }
    }
    return undefined;
  }

  /** Returns why it stored nothing, if it did not. */
  store(record: TaskRecord, sources: ReadonlySet<string>, work: Work): string | undefined {
    const { state, context } = this.#task;
    const { dir } = state.project;
    const stray = [...record.outputFiles.keys()].find((file) => !this.#isOutput(file));
    if (stray) return `it wrote ${relativePath(dir, stray)}, which is not among its declared outputs`;
    const holdsCheckout = (file: string): boolean => state.flags.cacheable && mentions(file, context.rootDir);
    // A tool can do without its state, which would otherwise tie the whole result to this checkout.
    const files = [...record.outputFiles].filter(
      ([file]) => !(record.observation && isToolState(file) && holdsCheckout(file)),
    );
    const [reach, paths] = this.#reachAndPaths(
      record,
      files.map(([file]) => file),
    );
    if (record.observation && files.some(([file]) => holdsCheckout(file))) paths.push(THIS_CHECKOUT);

    const mayLeaveMachine = state.flags.cacheable && !record.holdsSecret;
    const base = baseKeyOf(this.#task, reach);
    const reads = new Map(work.reads);
    const { answers, digest } = this.#answer(paths, record, record.observedInputs, reach);
    if (record.observation) {
      const key = hexHashOf(`paths\0${paths.join("\0")}`);
      this.#cache.put({ key, items: [], log: [], paths }, dir, mayLeaveMachine);
      reads.set(PATHS + key, digest);
    }
    const manifest: Manifest = {
      key: this.#keyFor(base, reads),
      items: files.map(([file, { content }]) => ({
        ...itemFor(file, relativePath(dir, file), content),
        ...(sources.has(file) && { isSource: true }),
      })),
      log: work.log,
      duration: record.duration,
      standingWarnings: work.standingWarnings,
      toolState: record.observation?.toolState.map((file) => relativePath(dir, file)) ?? [],
      usedCacheAt: record.observation?.caches?.length ? Date.now() : undefined,
    };
    this.#cache.put(manifest, dir, mayLeaveMachine);
    const keys = [...reads.keys()].sort();
    if (keys.length > 0) this.#addToLocalIndex(base, keys);
    if (!mayLeaveMachine || !this.pushes) return undefined;
    if (keys.length > 0) this.#remoteIndex(base).add(keys);
    pushInputs(
      this.#task,
      this.#cache,
      base,
      record.reads,
      paths.map((each, index) => [each, answers[index] ?? ""]),
    );
    return undefined;
  }

  /** A portable task's result is tied to this system after all if it ran a system's program or wrote a native binary. */
  #reachAndPaths(record: TaskRecord, files: readonly string[]): [Reach, SharedPath[]] {
    const { node, state, context } = this.#task;
    const pathsFor = (reach: Reach): SharedPath[] =>
      record.observation
        ? sharedPathsOf(
            record.observedInputs,
            context.observer.viewFor(node, createdBy(record), () => []),
            context.observer,
            reach,
          )
        : [];
    const reach = reachOf(this.#task);
    const paths = pathsFor(reach);
    if (reach !== "portable") return [reach, paths];
    const program = findSystemProgram(paths);
    const binary = files.find(
      (file) => lstatOptional(file)?.isFile() && NATIVE_BINARY.test(readStart(file, 6).toString("hex")),
    );
    if (!program && !binary) return [reach, paths];
    const reason = program
      ? `it ran ${program}`
      : `${relativePath(state.project.dir, binary ?? "")} is a native binary`;
    state.project.logger.info("This result is not portable, because %s.", reason);
    return ["system", pathsFor("system")];
  }

  async #lookUp(place: Place, base: BaseKey, keys: readonly string[]): Promise<Hit | undefined> {
    const { state, earlier, fingerprint, context } = this.#task;
    const readKeys = keys.filter((key) => !key.startsWith(PATHS));
    if (state.cachedFingerprint && readKeys.some(needsScripts)) return undefined;
    const reads = repeatReads(readKeys, context);
    const keyed = new Map(reads);
    const pathsKey = keys.find((key) => key.startsWith(PATHS));
    let observedInputs: Snapshot | undefined;
    if (pathsKey) {
      const get = (from: Place): Promise<Entry | undefined> =>
        this.#cache.get(from, pathsKey.slice(PATHS.length), state.id, () => {});
      const paths = ((await get("local")) ?? (place === "remote" ? await get(place) : undefined))?.manifest.paths;
      if (!paths) return undefined;
      const answers = this.#answer(paths, earlier, fingerprint.observedInputs, base.reach);
      keyed.set(pathsKey, answers.digest);
      observedInputs = answers.observedInputs;
    }
    const entry = await this.#cache.get(place, this.#keyFor(base, keyed), state.id, (manifest) =>
      this.#check(manifest),
    );
    const hasLapsed = (entry?.manifest.usedCacheAt ?? Infinity) < (earlier?.observation?.lapsedAt ?? 0);
    return entry && !hasLapsed ? { entry, place, reads, observedInputs } : undefined;
  }

  #answer(
    paths: readonly SharedPath[],
    record: TaskRecord | undefined,
    known: Snapshot | undefined,
    reach: Reach,
  ): ReturnType<typeof answerAll> {
    if (paths.length === 0) return { observedInputs: new Map(), answers: [], digest: "" };
    const { observer } = this.#task.context;
    const view = observer.viewFor(this.#task.node, createdBy(record), () =>
      paths.flatMap((each) => pathsBehind(each, observer)),
    );
    return answerAll(paths, view, observer, known, reach);
  }

  async #localIndex(base: BaseKey): Promise<string[][]> {
    const entry = await this.#cache.get("local", hexHashOf(`index\0${base.text}`), this.#task.state.id, () => {});
    this.#localIndexes.set(base.text, entry?.manifest.readSets ?? []);
    return entry?.manifest.readSets ?? [];
  }

  #addToLocalIndex(base: BaseKey, keys: string[]): void {
    const others = this.#localIndexes.get(base.text)?.filter((each) => each.join("\n") !== keys.join("\n")) ?? [];
    const readSets = [keys, ...others].slice(0, MOST_READ_SETS);
    this.#cache.put({ key: hexHashOf(`index\0${base.text}`), items: [], log: [], readSets }, "", false);
  }

  #remoteIndex({ text }: BaseKey): RemoteList {
    return getOrCreate(this.#remoteIndexes, text, () => new RemoteList(this.#cache, text, this.#task.state.id));
  }

  /** Uploads a result of the local cache, with all that it takes to find it. */
  async offer(offerEntry: (key: string) => void): Promise<void> {
    for (const base of baseKeysToTry(this.#task)) {
      for (const keys of [[], ...(await this.#localIndex(base))]) {
        const hit = await this.#lookUp("local", base, keys);
        if (!hit) continue;
        for (const key of keys) if (key.startsWith(PATHS)) offerEntry(key.slice(PATHS.length));
        offerEntry(hit.entry.manifest.key);
        if (keys.length > 0) this.#remoteIndex(base).add(keys);
        return;
      }
    }
  }

  #keyFor(base: BaseKey, reads: Reads): string {
    const { state, context } = this.#task;
    const hashes = Object.entries(hashReads(reads));
    const key = hexHashOf(`result\0${base.text}\0${hashOfEntries(hashes)}`);
    if (context.options.cacheDebug)
      this.#debug([
        ...hashes.map(([read, hash]) => [describeRead(read, state.project.ownerId), hash] as const),
        ["cache key", key],
      ]);
    return key;
  }

  #check({ items }: Manifest): void {
    const stray = items.find((item) => !this.#isOutput(absolutePath(this.#task.state.project.dir, item.path)));
    if (stray)
      throw new DamagedEntry(`it holds ${JSON.stringify(stray.path)}, which is outside the task's declared outputs`);
  }

  #debug(parts: readonly (readonly [string, string])[]): void {
    this.#task.state.project.logger.quiet("%s", parts.map(([label, hash]) => `  ${hash}  ${label}`).join("\n"));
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
