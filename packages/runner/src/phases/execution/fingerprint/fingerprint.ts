import { hashValues } from "../../../support/hash.ts";
import type { FoundFile } from "../../../system/files/query.ts";
import { revisit, type Snapshot, takeSnapshot } from "../../../system/files/snapshot.ts";
import type { Fingerprint, TaskRun } from "../strategy.ts";
import { hashReads, needsScripts, repeatReads } from "./reads.ts";
import { configuredValues, environmentValues } from "./values.ts";

const NO_FILES: Snapshot = new Map();

export function emptyFingerprint(): Fingerprint {
  const nothing = { texts: new Map(), readValues: new Map(), inputs: NO_FILES, outputFiles: NO_FILES };
  return { values: {}, configured: {}, reads: {}, ...nothing };
}

/** What every kind of task has in its fingerprint. Its strategy supplies the input files, and values of its own. */
export function takeFingerprint(
  task: TaskRun,
  inputFiles: readonly FoundFile[],
  ownValues: Iterable<[label: string, text: string]>,
): Fingerprint {
  const { state, earlier, context } = task;
  const { cachedFingerprint: cached } = state;
  const inputs = takeSnapshot(inputFiles, earlier?.inputs);
  const { values: texts, unrepeatable } = cached ? { values: new Map<string, string>() } : configuredValues(task);
  const configured = cached?.values ?? hashValues(texts);
  const environment = environmentValues(task);
  for (const [label, text] of environment) texts.set(label, text);

  const keys = Object.keys(earlier?.reads ?? {});
  const readValues = repeatReads(cached ? keys.filter((key) => !needsScripts(key)) : keys, context);
  const reads = hashReads(readValues);
  for (const key of keys) reads[key] ??= cached?.reads[key] ?? "unknown";
  return {
    values: Object.assign(hashValues(environment, hashValues(new Map(ownValues))), configured),
    configured,
    texts,
    reads,
    readValues,
    inputs,
    outputFiles: earlier
      ? context.files.remember(`outputs of ${state.id}`, () => revisit(earlier.outputFiles))
      : NO_FILES,
    unrepeatable,
  };
}
