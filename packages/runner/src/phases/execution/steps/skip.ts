import type { History } from "../../../storage/history/history.ts";
import type { TaskRecord } from "../../../storage/history/record.ts";
import { hashOfEntries } from "../../../support/hash.ts";
import { hasFresherStamps } from "../../../system/files/snapshot.ts";
import type { HoldsSecret } from "../caching/secrecy.ts";
import type { Watch } from "../options.ts";
import type { Owners } from "../outputs/owners.ts";
import { addressOf, type Results } from "../results.ts";
import { watchRecord } from "../watching.ts";
import type { Examined } from "./fingerprint.ts";

interface Tools {
  history: History;
  owners: Owners;
  results: Results;
  /** Given only where it matters: which names are secret may have changed since the task ran. */
  holdsSecret: HoldsSecret | undefined;
  watch: Watch | undefined;
}

/** Lets the record of a task that is up to date stand for a run. */
export function skipStep({
  history,
  owners,
  results,
  holdsSecret,
  watch,
}: Tools): (task: Examined, record: TaskRecord) => void {
  return (task, record) => {
    const { state } = task;
    const { inputs, products, seen = record.seen } = task.fingerprint;
    owners.claim(state.id, products.keys());
    if (
      hasFresherStamps(record.inputs, inputs) ||
      hasFresherStamps(record.products, products) ||
      hasFresherStamps(record.seen, seen)
    )
      history.save(addressOf(state), { ...record, inputs, products, seen });
    results.enter(state.handle, {
      // What a traced task builds on may have changed without giving it a reason to run.
      digest: task.observing === "trace" ? results.digestOf(products, hashOfEntries(task.upstream)) : record.digest,
      products,
      holdsSecret: record.holdsSecret || (holdsSecret?.(task, task.reads, seen.keys()) ?? false),
    });
    for (const warning of record.standingWarnings) state.project.logger.warn("%s", warning);
    if (watch) watchRecord(watch, record);
  };
}
