import { ABSENT, accessOf } from "../../../storage/history/observed-inputs.ts";
import type { TaskRecord } from "../../../storage/history/record.ts";
import { displayPath } from "../../../support/paths.ts";
import { lstatOptional } from "../../../system/files/reading.ts";
import { changesBetween, type Snapshot } from "../../../system/files/snapshot.ts";
import { isReadableByAll } from "../../../system/files/stat.ts";
import { describeRead } from "../fingerprint/reads.ts";
import type { Fingerprint, TaskRun } from "../strategy.ts";

/** If this value changes, so does the meaning of all else in a record. */
export const OBSERVATION_LABEL = "how it is observed";

const BY_STATUS = {
  unfinished: "its last run did not succeed",
  unstable: "its inputs changed while it last ran",
  cleaned: "its outputs were cleaned",
  "no-source": "it had no source last time",
};

/**
 * Says why a task has work to do. It is up to date exactly when the list is empty, so the explanation cannot drift from
 * the decision. `isForced` means that no cached result will do.
 */
export function reasonsToRun(task: TaskRun, forceRun?: string): { reasons: string[]; isForced: boolean } {
  const rerun = task.context.options.rerunTasks ? "--rerun-tasks was given" : undefined;
  const only = forceRun ?? task.alwaysRuns ?? rerun ?? task.fingerprint.unrepeatable;
  if (only) return { reasons: [only], isForced: true };
  const forcing = task.strategy.reasonsToForceRun?.(task) ?? [];
  return { reasons: differencesFromRecord(task).concat(forcing), isForced: forcing.length > 0 };
}

function differencesFromRecord({ state, earlier: record, fingerprint: now, context }: TaskRun): string[] {
  const { rootDir, options } = context;
  if (!record) return ["there is no record of an earlier run"];
  if (record.status === "unstable" && record.observation?.problem)
    return [`its last run was not recorded as a success, because ${record.observation.problem}`];
  if (record.status !== "succeeded") return [BY_STATUS[record.status]];
  if (record.rootDir !== rootDir) return ["the build's folder has moved"];
  if (record.values[OBSERVATION_LABEL] !== now.values[OBSERVATION_LABEL]) return [`${OBSERVATION_LABEL} changed`];
  if (record.warned && options.failsOnWarnings) return ["it gave a warning, and warnings now fail the build"];

  const files = (what: string, before: Snapshot, after: Snapshot): string[] =>
    changesBetween(before, after).map(({ path, change }) => `${what} ${displayPath(rootDir, path)} ${change}`);
  return [
    ...files("input file", record.inputs, now.inputs),
    ...changesBetween(record.observedInputs, now.observedInputs ?? record.observedInputs).map(({ path }) =>
      describeChange(
        displayPath(rootDir, path),
        record.observedInputs.get(path)?.content,
        now.observedInputs?.get(path)?.content,
      ),
    ),
    ...files("output file", record.outputFiles, now.outputFiles),
    ...noLongerPrivate(record, now).map((file) => `output file ${displayPath(rootDir, file)} is no longer private`),
    ...differing(record.values, now.values).map((label) => `${label} changed`),
    ...differing(record.reads, now.reads).map((key) => `${describeRead(key, state.project.ownerId)} changed`),
  ];
}

/** The output files that the task had made private, and that everyone may read now. */
export function noLongerPrivate({ madePrivate, outputFiles }: TaskRecord, now: Fingerprint): string[] {
  return madePrivate.filter(
    (file) => now.outputFiles.get(file) !== outputFiles.get(file) && isReadableByAll(lstatOptional(file)?.mode ?? 0),
  );
}

function describeChange(name: string, before = "", after = ""): string {
  if (before === ABSENT) return `${name}, which it had found missing or had deleted, is there now`;
  if (after === ABSENT) return `input ${name} was removed`;
  return accessOf(before) === "listed" ? `the list of files in ${name} changed` : `input file ${name} changed`;
}

function differing(before: Record<string, string>, after: Record<string, string>): string[] {
  const names: string[] = [];
  for (const name in after) if (before[name] !== after[name]) names.push(name);
  for (const name in before) if (after[name] === undefined) names.push(name);
  return names;
}

/** Whether the task would do to each unchanged file just what it did last time. */
export function onlyFilesDiffer(record: TaskRecord, now: Fingerprint): boolean {
  return record.status === "succeeded" && hasSameValues(record, now);
}

export function hasSameValues(record: TaskRecord, now: Fingerprint): boolean {
  return differing(record.values, now.values).length + differing(record.reads, now.reads).length === 0;
}
