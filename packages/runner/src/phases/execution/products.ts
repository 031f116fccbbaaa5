import fs from "node:fs";
import path from "node:path";
import type { OutputSpec, TaskState } from "../../model/task/state.ts";
import { emptyRecord, type TaskRecord } from "../../storage/history/record.ts";
import { BuildError, messageOf } from "../../support/errors.ts";
import { getOrCreate, memoize } from "../../support/lazy.ts";
import { displayPath, isWithin, overlaps } from "../../support/paths.ts";
import { abridge } from "../../support/text.ts";
import { compileQuery, type FileQuery, type FoundFile, findFiles } from "../../system/files/query.ts";
import { isDirectory, lstatOptional } from "../../system/files/reading.ts";
import {
  changesBetween,
  contentOf,
  type FileState,
  isTooRecent,
  revisit,
  type Snapshot,
  sameStamp,
  stateOfFile,
} from "../../system/files/snapshot.ts";
import type { Stats } from "../../system/files/stat.ts";
import { partialPathOf, removeAndPrune } from "../../system/files/writing.ts";
import { discardBuildInfo } from "./outputs/build-info.ts";
import { addressOf } from "./results.ts";
import type { Workplace } from "./run-parts.ts";

const UNKNOWN: FileState = { content: "", size: -1, mtimeMs: 0, ctimeMs: 0, ino: 0 };

/** Keeps track of which files are one task's, through one run. Nothing else is ever removed for it. */
export class Products {
  /** What is left of the earlier products, before the task runs. */
  readonly remaining = memoize(() => revisit(this.#earlier.products));
  readonly #state: TaskState;
  readonly #outputs: readonly OutputSpec[];
  readonly #work: Workplace;
  readonly #earlier: TaskRecord;
  /** The earlier products that have not been removed, and those that the run has announced. */
  readonly #owned: Map<string, FileState>;
  readonly #rewritten: Set<string>;
  readonly #named = new Map<string, string | undefined>();
  readonly #filters = memoize(() => this.#outputs.map(({ query }) => compileQuery(query).covers));
  readonly #before = new Map<string, { stats: Stats; content: string | undefined }>();
  #inFlight: TaskRecord["inFlight"];

  constructor(state: TaskState, outputs: readonly OutputSpec[], earlier: TaskRecord | undefined, work: Workplace) {
    this.#state = state;
    this.#outputs = outputs;
    this.#work = work;
    this.#earlier = earlier ?? emptyRecord(state.id, work.rootDir);
    this.#owned = new Map(this.#earlier.products);
    this.#rewritten = new Set(this.#earlier.rewritten);
  }

  get earlier(): string[] {
    return [...this.#earlier.products.keys()];
  }

  isDeclared(file: string): boolean {
    return this.#filters().some((covers) => covers(file));
  }

  /** A product is no input of its task, even where the `queries` that found these files match it. */
  withoutOwn(files: FoundFile[], queries: readonly FileQuery[]): FoundFile[] {
    const areApart =
      this.#state.inputTasks.length === 0 &&
      !queries.some(({ root }) => this.#outputs.some(({ query }) => overlaps(root, query.root)));
    return areApart ? files : files.filter((file) => !(this.#owned.has(file.path) && this.isDeclared(file.path)));
  }

  /** Marks the task as unfinished, clears what it created last time, and notes what else is there. */
  prepareToRun(inputs: Snapshot): void {
    const doomed = this.#state.keepsOutputs ? [] : this.#createdEarlier().filter((file) => !inputs.has(file));
    const going = new Set(doomed.filter((file) => !this.#isAnothers(file)));
    this.#removePartials();
    const outputs = this.#outputs.filter(({ kind }) => kind !== "managed");
    if (outputs.length > 0 && !(this.#state.keepsOutputs && this.#areAsLeft()))
      discardBuildInfo(this.#state, this.#sweptRoots(), this.#work.owners);
    this.#notePresent(this.#scan().filter((file) => !going.has(file.path)));

    if (outputs.length > 0) {
      const marker = this.#work.processes.deathMarker();
      this.#inFlight = { marker, outputs: outputs.map(({ query }) => query), present: [...this.#before.keys()] };
    }
    if (outputs.length > 0 || this.#earlier.status !== "unfinished") this.#saveUnfinished();

    this.#remove(doomed);
    for (const { kind, query } of outputs) {
      this.#makeFolder(kind === "dir" || query.include ? query.root : path.dirname(query.root));
    }
  }

  willProduce(files: readonly string[]): void {
    this.#work.owners.claim(this.#state.id, files);
    const fresh = files.filter((file) => !this.#owned.has(file));
    const folders = new Map<string, boolean>();
    for (const file of fresh) {
      const dir = path.dirname(file);
      // Someone else's file becomes ours only once it is written.
      if (getOrCreate(folders, dir, () => isDirectory(dir)) && lstatOptional(file)) this.#rewritten.add(file);
      else {
        this.#owned.set(file, UNKNOWN);
        this.#rewritten.delete(file);
      }
    }
    if (fresh.length > 0) this.#saveUnfinished();
  }

  produced(file: string, content: string | undefined): void {
    this.#named.set(file, content);
  }

  removeEarlier(keep: ReadonlySet<string>): void {
    this.#remove(this.earlier.filter((file) => !keep.has(file)));
  }

  /** Makes way for a cache entry with these files. */
  prepareToRestore(files: readonly string[]): void {
    const isCopy = this.#state.expectedProducts !== undefined;
    const keep = new Set(files);
    this.#removePartials();
    discardBuildInfo(this.#state, this.#sweptRoots(), this.#work.owners);
    this.willProduce(files);
    if (this.#earlier.status !== "unfinished") this.#saveUnfinished();
    this.#remove((isCopy ? this.earlier : this.#createdEarlier()).filter((file) => !keep.has(file)));
    for (const { kind, query } of this.#outputs) if (kind === "dir") this.#makeFolder(query.root);
    // Nothing of what was there survives a restore, so the next one may replace these in turn.
    if (!isCopy) for (const file of files) this.#rewritten.delete(file);
  }

  /** The products as they are now, and the other files under the outputs. */
  collect(inputs: Snapshot, how: "ran" | "failed" | "restored"): { products: Snapshot; others: FoundFile[] } {
    const found = new Map<string, Stats>();
    const others: FoundFile[] = [];
    for (const file of how === "restored" ? [] : this.#scan().filter((each) => !inputs.has(each.path))) {
      if (!this.#wasWritten(file) && !this.#isProductUntouched(file.path)) {
        others.push(file);
        continue;
      }
      found.set(file.path, file.stats);
      if (!this.#before.has(file.path)) this.#rewritten.delete(file.path);
      else if (!this.#owned.has(file.path)) this.#rewritten.add(file.path);
    }
    for (const file of [...this.#named.keys(), ...(how === "failed" ? this.#owned.keys() : [])]) {
      const stats = found.get(file) ?? lstatOptional(file);
      if (stats) found.set(file, stats);
    }
    // A script's action may have changed a file after the task named it.
    return { products: this.#snapshotOf(found, how === "restored" || !this.#state.hasScriptedActions), others };
  }

  /** Signs, after a run, that the outputs are not what the user thinks. */
  doubts(products: Snapshot, others: readonly FoundFile[]): string[] {
    const { id, expectedProducts, runsCommands, hasScriptedActions } = this.#state;
    if (expectedProducts || this.#outputs.length === 0 || !(runsCommands || hasScriptedActions)) return [];
    const show = (files: readonly string[]): string =>
      abridge(files.map((file) => displayPath(this.#work.rootDir, file)));
    if (products.size + others.length === 0) {
      const roots = show(this.#outputs.map(({ query }) => query.root));
      return [
        `Task '${id}' wrote nothing to its outputs (${roots}). Declare what it does write, or it will be skipped wrongly.`,
      ];
    }
    const left = others.map((file) => file.path).filter((file) => this.#owned.has(file) && !this.#isAnothers(file));
    return left.length === 0
      ? []
      : [
          `Task '${id}' no longer writes ${show(left)}. Only files that it created are removed for it, so delete any that are left over.`,
        ];
  }

  /** A record of these products, to be completed by the caller. */
  recordOf(products: Snapshot): TaskRecord {
    return {
      ...emptyRecord(this.#state.id, this.#work.rootDir),
      products,
      holdsSecret: this.#earlier.holdsSecret,
      rewritten: [...this.#rewritten].filter((file) => products.has(file)),
      swept: this.#sweptRoots(),
    };
  }

  #sweptRoots(): string[] {
    return this.#outputs.filter(({ kind }) => kind === "dir" || kind === "files").map(({ query }) => query.root);
  }

  #areAsLeft(): boolean {
    const { status, products } = this.#earlier;
    return status === "succeeded" && changesBetween(products, this.remaining()).length === 0;
  }

  #createdEarlier(): string[] {
    const { swept } = this.#earlier;
    return this.earlier.filter((file) => !this.#rewritten.has(file) && swept.some((root) => isWithin(root, file)));
  }

  #isAnothers(file: string): boolean {
    return this.#work.owners.isClaimedByAnother(this.#state.id, file);
  }

  /** A tool may leave alone a file that is already right: one that it made before, or that is declared by name. */
  #isProductUntouched(file: string): boolean {
    const isKept = this.#owned.has(file) && (this.#state.keepsOutputs || !this.#rewritten.has(file));
    const isDeclaredFile = this.#outputs.some(({ kind, query }) => kind === "file" && query.root === file);
    return (isKept || isDeclaredFile) && !this.#isAnothers(file);
  }

  #notePresent(files: readonly FoundFile[]): void {
    const now = Date.now();
    for (const { path: file, stats } of files) {
      // A file written this very moment could be rewritten without a new stamp.
      this.#before.set(file, { stats, content: isTooRecent(stats, now) ? contentOf(file, stats) : undefined });
    }
  }

  #removePartials(): void {
    if (this.#earlier.status !== "unfinished") return;
    for (const file of this.earlier) removeAndPrune(partialPathOf(file), path.dirname(file));
  }

  #snapshotOf(files: ReadonlyMap<string, Stats>, trustsNames: boolean): Snapshot {
    const now = Date.now();
    const products = new Map<string, FileState>();
    for (const [file, stats] of files) {
      const known = this.#owned.get(file);
      const named = trustsNames ? this.#named.get(file) : undefined;
      products.set(
        file,
        known && sameStamp(known, stats) ? known : stateOfFile(stats, named ?? contentOf(file, stats), now),
      );
    }
    return products;
  }

  #wasWritten({ path: file, stats }: FoundFile): boolean {
    const before = this.#before.get(file);
    if (!before) return true;
    if (stats.isDirectory()) return false;
    return (
      !sameStamp(before.stats, stats) || (before.content !== undefined && before.content !== contentOf(file, stats))
    );
  }

  #scan(): FoundFile[] {
    return this.#outputs.flatMap(({ kind, query }) =>
      kind === "managed" ? [] : findFiles(query, { followLinks: false, emptyFolders: true }),
    );
  }

  #saveUnfinished(): void {
    const record = this.recordOf(this.#owned);
    const swept = [...new Set([...this.#earlier.swept, ...record.swept])];
    this.#work.history.save(addressOf(this.#state), Object.assign(record, { swept, inFlight: this.#inFlight }));
  }

  #remove(files: readonly string[]): void {
    this.#work.observer?.produced(files);
    const roots = [...this.#outputs.map(({ query }) => query.root), ...this.#earlier.swept];
    for (const file of files) {
      this.#owned.delete(file);
      if (this.#isAnothers(file)) continue;
      removeProduct(file, roots.find((root) => root !== file && isWithin(root, file)) ?? this.#state.project.dir);
    }
  }

  #makeFolder(dir: string): void {
    try {
      fs.mkdirSync(dir, { recursive: true });
    } catch (error) {
      throw new BuildError(
        `Cannot create the output folder ${displayPath(this.#work.rootDir, dir)}: ${messageOf(error)}`,
        {
          remedy: "Remove the file that is in its way, or declare another output.",
        },
      );
    }
  }
}

/** If a folder on the way down from `root` has since become a link, what lies behind it is not the product. */
export function removeProduct(file: string, root: string): void {
  for (let dir = path.dirname(file); dir !== root && isWithin(root, dir); dir = path.dirname(dir)) {
    if (lstatOptional(dir)?.isSymbolicLink()) return;
  }
  removeAndPrune(file, root);
}
