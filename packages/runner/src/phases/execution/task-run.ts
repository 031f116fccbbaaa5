import type { TaskOutcome } from "../../events/events.ts";
import type { Reads } from "../../model/properties/reads.ts";
import type { OutputSpec, TaskRuntime, TaskState } from "../../model/task/state.ts";
import type { Entry } from "../../storage/cache/entry.ts";
import type { TaskRecord } from "../../storage/history/record.ts";
import { hashOfEntries, hashValues } from "../../support/hash.ts";
import { memoize } from "../../support/lazy.ts";
import { absolutePath, displayPath } from "../../support/paths.ts";
import { abridge } from "../../support/text.ts";
import type { FileQuery, FoundFile } from "../../system/files/query.ts";
import {
  changesBetween,
  fileContent,
  hasFresherStamps,
  type Snapshot,
  takeSnapshot,
} from "../../system/files/snapshot.ts";
import type { TaskNode } from "../planning/plan.ts";
import { Actions } from "./actions/actions.ts";
import { Transcript } from "./actions/transcript.ts";
import { readsSecret } from "./caching/secrecy.ts";
import { TaskCache } from "./caching/task-cache.ts";
import { findInputs, resolveInputs } from "./fingerprint/inputs.ts";
import { hashReads } from "./fingerprint/reads.ts";
import { valuesOf } from "./fingerprint/values.ts";
import { Products, removeProduct } from "./products.ts";
import { addressOf } from "./results.ts";
import type { Workplace } from "./run-parts.ts";
import { reasonsToRun } from "./steps/reasons.ts";

/** Takes one task from "is there a reason to run it?" to a saved record. */
export class TaskRun {
  /** Why it was not up to date. */
  reasons: readonly string[] = [];
  readonly #node: TaskNode;
  readonly #state: TaskState;
  readonly #work: Workplace;
  readonly #upstream: ReadonlyMap<string, string>;
  readonly #outputs: OutputSpec[];
  readonly #queries: FileQuery[];
  readonly #record: TaskRecord | undefined;
  readonly #products: Products;
  readonly #actions = memoize(() => new Actions(this.#state, this.#work));
  #values: ReadonlyMap<string, string> = new Map();
  #inputs: Snapshot = new Map();
  #hasNoSource = false;

  /** `upstream` is the results that it builds on. */
  constructor(node: TaskNode, upstream: ReadonlyMap<string, string>, work: Workplace) {
    const { state } = node;
    this.#node = node;
    this.#state = state;
    this.#work = work;
    this.#upstream = upstream;
    this.#outputs = state.outputs.flatMap((resolve) => resolve());
    this.#queries = resolveInputs(state, work.rootDir, work.observer);
    this.#record =
      state.outputs.length > 0 || state.hasScriptedActions ? work.history.load(addressOf(state)) : undefined;
    this.#products = new Products(state, this.#outputs, this.#record, work);
    state.runtime = this.#createRuntime();
  }

  /** Only a task that has work to do gives a promise. */
  run(onLateFailure: (error: unknown) => void): TaskOutcome | Promise<TaskOutcome> {
    const state = this.#state;
    if (state.outputs.length === 0) {
      this.#explain(["it declares no outputs"]);
      return this.#execute(undefined, onLateFailure);
    }
    // Files first: a copy lists its sources for its values, and any change since must make the run unstable.
    this.#inputs = takeSnapshot(this.#products.withoutOwn(this.#findInputs(), this.#queries), this.#record?.inputs);
    this.#values = valuesOf(state, this.#outputs, this.#upstream, this.#work);
    const values = hashValues(this.#values);
    const reads = this.#work.repeatReads(Object.keys(this.#record?.reads ?? {}));
    const products = this.#products.remaining();
    const ownReasons = state.reasonsToRun.flatMap((find) => find());
    this.#explain([
      ...reasonsToRun(
        state.project.ownerId,
        this.#record,
        { values, reads: hashReads(reads), inputs: this.#inputs, products },
        this.#work.rootDir,
        this.#work.options,
      ),
      ...ownReasons,
    ]);
    if (this.#record && this.reasons.length === 0) return this.#skip(this.#record, products, reads);
    return this.#restoreOrExecute(values, !this.#work.options.rerunTasks && ownReasons.length === 0, onLateFailure);
  }

  async #restoreOrExecute(
    values: Record<string, string>,
    mayRestore: boolean,
    onLateFailure: (error: unknown) => void,
  ): Promise<TaskOutcome> {
    const { cache } = this.#work;
    const taskCache =
      cache && this.#state.cacheable
        ? new TaskCache(cache, this.#state, values, this.#inputs, this.#outputTest(), this.#work)
        : undefined;
    const hit = mayRestore ? await taskCache?.find() : undefined;
    return hit ? this.#restore(hit.entry, hit.reads) : this.#execute(taskCache, onLateFailure);
  }

  #skip(record: TaskRecord, products: Snapshot, reads: Reads): TaskOutcome {
    const { owners, results, history, cache, observer } = this.#work;
    owners.claim(this.#state.id, products.keys());
    if (hasFresherStamps(record.inputs, this.#inputs) || hasFresherStamps(record.products, products)) {
      history.save(addressOf(this.#state), { ...record, inputs: this.#inputs, products });
    }
    // Which names are secret may have changed since it ran.
    const holdsSecret = record.holdsSecret || (cache?.pushes === true && this.#holdsSecret(reads));
    results.enter(this.#state.handle, { digest: record.digest, products, holdsSecret });
    observer?.produced(products.keys());
    return "UP_TO_DATE";
  }

  #restore(entry: Entry, reads: Reads): TaskOutcome {
    const { project, id } = this.#state;
    const { items, log } = entry.manifest;
    this.#products.prepareToRestore(items.map(({ path }) => absolutePath(project.dir, path)));
    entry.restore(project.dir);
    for (const item of items)
      this.#products.produced(
        absolutePath(project.dir, item.path),
        item.type === "file" ? fileContent(item.mode, item.hash) : undefined,
      );
    for (const event of log)
      this.#work.host.emit({
        ...event,
        task: id,
        replayed: true,
        ...(event.type === "log" && { revealsSecrets: false }),
      });
    const warned = log.some((event) => event.type === "log" && event.level === "warn");
    this.#save("succeeded", this.#products.collect(this.#inputs, "restored").products, reads, warned);
    return "FROM_CACHE";
  }

  async #execute(taskCache: TaskCache | undefined, onLateFailure: (error: unknown) => void): Promise<TaskOutcome> {
    const { id } = this.#state;
    const { listeners } = this.#work;
    const transcript = new Transcript(taskCache !== undefined);
    if (this.#state.outputs.length > 0) this.#products.prepareToRun(this.#inputs);
    listeners.set(id, transcript.hear);
    try {
      await this.#runActions(onLateFailure);
      return this.#conclude(taskCache, transcript);
    } finally {
      listeners.delete(id);
    }
  }

  async #runActions(onLateFailure: (error: unknown) => void): Promise<void> {
    const { history, tools } = this.#work;
    const actions = this.#actions();
    try {
      await actions.run((error) => {
        const record = history.load(addressOf(this.#state));
        if (record) history.save(addressOf(this.#state), { ...record, status: "unfinished" });
        onLateFailure(error);
      });
    } catch (error) {
      this.#save("unfinished", this.#products.collect(this.#inputs, "failed").products, actions.reads, false);
      throw error;
    } finally {
      this.#work.flushOutput(this.#state.id);
      tools.forget();
    }
  }

  /** Records and caches what the actions have left. */
  #conclude(taskCache: TaskCache | undefined, transcript: Transcript): TaskOutcome {
    const { id } = this.#state;
    const { owners } = this.#work;
    const actions = this.#actions();
    const { products, others } = this.#products.collect(this.#inputs, "ran");
    for (const text of this.#products.doubts(products, others)) this.#state.project.logger.warn("%s", text);
    try {
      owners.claim(id, products.keys());
    } catch (error) {
      this.#save("unfinished", products, actions.reads, false);
      throw error;
    }
    const isStable = this.#state.outputs.length === 0 || this.#areInputsUnchanged(products);
    const status = this.#hasNoSource ? "no-source" : isStable ? "succeeded" : "unstable";
    const { holdsSecret } = this.#save(status, products, actions.reads, transcript.warned);

    if (taskCache && status === "succeeded") {
      const strangers = others
        .filter(({ path, stats }) => !stats.isDirectory() && !owners.isAnothers(id, path))
        .map(({ path }) => displayPath(this.#work.rootDir, path));
      const obstacle =
        strangers.length > 0
          ? `its outputs hold files that no task accounts for: ${abridge(strangers)}`
          : taskCache.store(products, actions.reads, transcript.events, !holdsSecret);
      const { logger } = this.#state.project;
      if (obstacle) logger.info("Not stored in the build cache, because %s.", obstacle);
      else if (holdsSecret && this.#work.cache?.pushes)
        logger.info("Not pushed to the remote cache, because it may hold a secret.");
    }
    return this.#hasNoSource ? "NO_SOURCE" : "SUCCESS";
  }

  #save(status: TaskRecord["status"], products: Snapshot, reads: Reads, warned: boolean): TaskRecord {
    const { results, history, observer } = this.#work;
    const upstream = hashOfEntries(this.#upstream);
    const record: TaskRecord = {
      ...this.#products.recordOf(products),
      status,
      values: hashValues(this.#values),
      reads: hashReads(reads),
      inputs: this.#inputs,
      upstream,
      digest: results.digestOf(products, upstream),
      holdsSecret: this.#holdsSecret(reads),
      warned,
    };
    if (this.#state.outputs.length > 0 || products.size > 0) history.save(addressOf(this.#state), record);
    results.enter(this.#state.handle, record);
    observer?.produced(products.keys());
    return record;
  }

  #holdsSecret(reads: Reads): boolean {
    const { results } = this.#work;
    if (readsSecret(this.#node, this.#values, reads, this.#work)) return true;
    return (
      results.knowsSecrets &&
      [...this.#inputs.keys(), ...this.#actions().copied].some((file) => results.holdsSecret(file))
    );
  }

  #findInputs(): FoundFile[] {
    return findInputs(this.#state, this.#queries, this.#work.results);
  }

  #areInputsUnchanged(products: Snapshot): boolean {
    const files = this.#findInputs().filter(({ path }) => !products.has(path));
    return changesBetween(this.#inputs, takeSnapshot(files, this.#inputs)).length === 0;
  }

  /** A copy into a whole project may hold in the cache only the files that it would write itself. */
  #outputTest(): (file: string) => boolean {
    if (!this.#outputs.some(({ kind }) => kind === "managed")) return (file) => this.#products.isDeclared(file);
    const expected = memoize(() => new Set(this.#state.expectedProducts?.()));
    return (file) => expected().has(file);
  }

  #explain(reasons: readonly string[]): void {
    this.reasons = reasons.length > 20 ? [...reasons.slice(0, 20), `and ${reasons.length - 20} more`] : reasons;
    if (reasons.length > 0)
      this.#state.project.logger.info("Not up to date, because:\n  %s", this.reasons.join("\n  "));
  }

  #createRuntime(): TaskRuntime {
    const { results, history, services, options } = this.#work;
    const { project } = this.#state;
    return {
      earlierProducts: this.#products.earlier,
      forwardedArgs: this.#node.isNamed ? options.args : [],
      outputsOf: (task) => results.outputsOf(task),
      willProduce: (files) => this.#products.willProduce(files),
      produced: (file, content) => this.#products.produced(file, content),
      removeEarlierProducts: (keep) => this.#products.removeEarlier(keep),
      reportNoSource: () => {
        this.#hasNoSource = true;
      },
      startService: (command, execOptions, readiness) =>
        services.start(this.#node, command, execOptions, readiness, this.#actions().adopt),
      removeCreatedFiles: () => {
        for (const record of history.loadAll(project.ownerId)) {
          const rewritten = new Set(record.rewritten);
          const created = [...record.products.keys()].filter((file) => !rewritten.has(file));
          for (const file of created) removeProduct(file, project.dir);
          // What someone puts at those paths from now on is theirs.
          const products = new Map([...record.products].filter(([file]) => rewritten.has(file)));
          if (created.length > 0)
            history.save(
              { project: project.ownerId, task: record.task },
              { ...record, products, status: "cleaned", inFlight: undefined },
            );
        }
      },
    };
  }
}
