import type { History } from "../../../storage/history/history.ts";
import { emptyRecord, type TaskRecord } from "../../../storage/history/record.ts";
import { hashOfEntries } from "../../../support/hash.ts";
import { isReadableByAll } from "../../../system/files/stat.ts";
import type { HoldsSecret } from "../caching/secrecy.ts";
import { hashReads } from "../fingerprint/reads.ts";
import type { Watch } from "../options.ts";
import { sweptRootsOf } from "../outputs/declared.ts";
import type { Journal } from "../outputs/journal.ts";
import type { Owners } from "../outputs/owners.ts";
import { addressOf, type Results } from "../results.ts";
import { watchRecord } from "../watching.ts";
import type { Collected } from "./collect.ts";
import type { Examined } from "./fingerprint.ts";
import type { Work } from "./run.ts";

interface Tools {
  rootDir: string;
  history: History;
  owners: Owners;
  results: Results;
  holdsSecret: HoldsSecret;
  watch: Watch | undefined;
}

/** Saves what a task saw and left, and hands its result to its dependants. Then it throws the task's failure, if any. */
export function recordStep({
  rootDir,
  history,
  owners,
  results,
  holdsSecret,
  watch,
}: Tools): (task: Examined, journal: Journal, work: Work, collected: Collected) => TaskRecord {
  return (task, journal, work, collected) => {
    const { state, fingerprint } = task;
    const files = [...collected.products];
    const products = new Map(files.map(([file, product]) => [file, product.state]));
    let { failure } = work;
    try {
      if (!failure) owners.claim(state.id, products.keys());
    } catch (error) {
      failure = { error };
    }

    const upstream = hashOfEntries(task.upstream);
    const record: TaskRecord = {
      ...emptyRecord(state.id, rootDir),
      status: failure ? "unfinished" : collected.status,
      values: fingerprint.values,
      reads: hashReads(work.reads),
      inputs: fingerprint.inputs,
      products,
      seen: collected.seen ?? new Map(),
      observation: collected.observation,
      rewritten: [...journal.sources].filter((file) => products.has(file)),
      madePrivate: files
        .filter(([file, { mode = 0 }]) => !isReadableByAll(mode) && journal.choseModeOf(file))
        .map(([file]) => file),
      swept: sweptRootsOf(task.outputs),
      bystanders: collected.bystanders,
      upstream,
      digest: results.digestOf(products, upstream),
      holdsSecret:
        holdsSecret(task, work.reads, [...work.copied, ...(collected.seen?.keys() ?? [])]) ||
        (failure !== undefined && task.earlier?.holdsSecret === true),
      warned: work.warned,
      standingWarnings: work.standingWarnings,
    };
    if (!task.alwaysRuns || products.size > 0 || task.earlier) history.save(addressOf(state), record);
    owners.note(record);
    results.enter(state.handle, record);
    if (watch) watchRecord(watch, record);
    if (failure) throw failure.error;
    return record;
  };
}
