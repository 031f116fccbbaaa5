import type { History } from "../../../storage/history/history.ts";
import type { TaskRecord } from "../../../storage/history/record.ts";
import { hasFresherStamps } from "../../../system/files/snapshot.ts";
import type { HoldsSecret } from "../caching/secrecy.ts";
import type { Watch } from "../options.ts";
import type { Owners } from "../outputs/owners.ts";
import { addressOf, type Results } from "../results.ts";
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
    const { inputs, products } = task.fingerprint;
    owners.claim(state.id, products.keys());
    if (hasFresherStamps(record.inputs, inputs) || hasFresherStamps(record.products, products))
      history.save(addressOf(state), { ...record, inputs, products });
    results.enter(state.handle, {
      digest: record.digest,
      products,
      holdsSecret: record.holdsSecret || (holdsSecret?.(task, task.reads, []) ?? false),
    });
    for (const warning of record.standingWarnings) state.project.logger.warn("%s", warning);
    watch?.produced(products.keys());
  };
}
