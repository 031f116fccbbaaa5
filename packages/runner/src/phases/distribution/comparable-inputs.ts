import type { TaskRecord } from "../../storage/history/record.ts";
import { hashOfEntries } from "../../support/hash.ts";
import { relativePath } from "../../support/paths.ts";
import { describeRead, hashReads, repeatReads } from "../execution/fingerprint/reads.ts";
import { createdBy } from "../execution/observation/observer.ts";
import { answerAll, pathsBehind, type SharedPath, sharedPathsOf } from "../execution/observation/shared-paths.ts";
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

export function probesOf({ node, context: { observer } }: TaskRun, record: TaskRecord): Probes {
  const view = observer.viewFor(node, createdBy(record), () => []);
  return { reads: Object.keys(record.reads), paths: sharedPathsOf(record.observedInputs, view, observer.places) };
}

/** A task's inputs, in a form that two machines can compare. `record` tells which files are the task's own outputs. */
export function comparableHashes(task: TaskRun, record: TaskRecord | undefined, { reads, paths }: Probes): Hashes {
  const { node, state, fingerprint, context } = task;
  const { rootDir, observer } = context;
  const hashes = { ...fingerprint.values };
  for (const [file, { content }] of fingerprint.inputs) hashes[`input file ${relativePath(rootDir, file)}`] = content;
  for (const [key, hash] of Object.entries(hashReads(repeatReads(reads, context))))
    hashes[describeRead(key, state.project.ownerId)] = hash;
  const view = observer.viewFor(node, createdBy(record), () =>
    paths.flatMap((each) => pathsBehind(each, observer.places)),
  );
  for (const shared of paths) {
    const name = shared
      .slice(1)
      .replace(/^\.\//, "")
      .replace(/^\^\/(.*)/, "$1 above the checkout");
    hashes[name] = (hashes[name] ?? "") + answerAll([shared], view, observer.places, record?.observedInputs).digest;
  }
  return hashes;
}

export function differingLabels(ours: Hashes, theirs: Hashes): string[] {
  return Object.keys({ ...ours, ...theirs })
    .filter((label) => ours[label] !== theirs[label])
    .map((label) => label.replace(/,$/, ""));
}
