import type { TaskRecord } from "../../storage/history/record.ts";
import { hashOfEntries } from "../../support/hash.ts";
import { baseKeyOf, partsOf, reachOf } from "../execution/caching/cache-keys.ts";
import { describeRead, hashReads, repeatReads } from "../execution/fingerprint/reads.ts";
import { createdBy } from "../execution/observation/observer.ts";
import {
  answerAll,
  describeSharedPath,
  pathsBehind,
  type SharedPath,
  sharedPathsOf,
} from "../execution/observation/shared-paths.ts";
import type { TaskRun } from "../execution/strategy.ts";

/** By a label for messages. */
export type Hashes = Record<string, string>;

/** The inputs that only a run brings to light. */
export interface Probes {
  reads: string[];
  paths: SharedPath[];
}

export const NO_PROBES: Probes = { reads: [], paths: [] };

/** A hash of all the inputs that are known before a run. */
export function digestOfInputs(task: TaskRun): string {
  return hashOfEntries(Object.entries(comparableHashes(task, task.earlier, NO_PROBES)));
}

export function probesOf(task: TaskRun, record: TaskRecord): Probes {
  const { observer } = task.context;
  const view = observer.viewFor(task.node, createdBy(record), () => []);
  return {
    reads: Object.keys(record.reads),
    paths: sharedPathsOf(record.observedInputs, view, observer, reachOf(task)),
  };
}

/** A task's inputs, in a form that two machines can compare. `record` tells which files are the task's own outputs. */
export function comparableHashes(task: TaskRun, record: TaskRecord | undefined, { reads, paths }: Probes): Hashes {
  const { node, state, context } = task;
  const { observer } = context;
  const reach = reachOf(task);
  const hashes = Object.fromEntries(partsOf(task, baseKeyOf(task, reach)));
  for (const [key, hash] of Object.entries(hashReads(repeatReads(reads, context))))
    hashes[describeRead(key, state.project.ownerId)] = hash;
  const view = observer.viewFor(node, createdBy(record), () => paths.flatMap((each) => pathsBehind(each, observer)));
  const { answers } = answerAll(paths, view, observer, record?.observedInputs, reach);
  for (const [index, shared] of paths.entries()) hashes[describeSharedPath(shared)] = answers[index] ?? "";
  return hashes;
}

export function differingLabels(ours: Hashes, theirs: Hashes): string[] {
  return Object.keys({ ...ours, ...theirs })
    .filter((label) => ours[label] !== theirs[label])
    .map((label) => label.replace(/,$/, ""));
}
