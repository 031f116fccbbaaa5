import type { OutputSpec } from "../../../model/task/state.ts";
import { ABSENT, useBehind } from "../../../storage/history/facts.ts";
import type { TaskRecord } from "../../../storage/history/record.ts";
import { displayPath } from "../../../support/paths.ts";
import { findFiles } from "../../../system/files/query.ts";
import { lstatOptional } from "../../../system/files/reading.ts";
import { changesBetween, type Snapshot } from "../../../system/files/snapshot.ts";
import { isReadableByAll } from "../../../system/files/stat.ts";
import { describeRead } from "../fingerprint/reads.ts";
import type { ExecutionOptions } from "../options.ts";
import type { Examined } from "./fingerprint.ts";

/** How things stand now, in the terms of a record. */
export interface Fingerprint {
  values: Record<string, string>;
  reads: Record<string, string>;
  inputs: Snapshot;
  products: Snapshot;
  /** For an observed task: what it would now find at the paths that it used. */
  seen?: Snapshot;
}

/** If this value changes, so does the meaning of all else in a record. */
export const OBSERVATION_LABEL = "how it is observed";

const BY_STATUS = {
  unfinished: "its last run did not succeed",
  unstable: "its inputs changed while it last ran",
  cleaned: "its outputs were cleaned",
  "no-source": "it had no source last time",
};

type Rules = Pick<ExecutionOptions, "rerunTasks" | "failsOnWarnings">;

/** Says why a task has work to do, and whether that `insists` on a run, which no earlier result can stand in for. */
export function reasonsStep(
  rootDir: string,
  rules: Rules,
): (task: Examined) => { reasons: string[]; insists: boolean } {
  return ({ state, outputs, earlier, fingerprint, alwaysRuns }) => {
    if (alwaysRuns) return { reasons: [alwaysRuns], insists: true };
    const strays = state.ownsFolder ? straysIn(outputs, fingerprint.products) : [];
    const own = strays.map((file) => `${displayPath(rootDir, file)} does not belong in its destination`);
    const reasons = reasonsToRun(state.project.ownerId, earlier, fingerprint, rootDir, rules).concat(own);
    return { reasons, insists: rules.rerunTasks || own.length > 0 };
  };
}

/** A task is up to date exactly when this list is empty, so the explanation cannot drift from the decision. */
export function reasonsToRun(
  project: string,
  record: TaskRecord | undefined,
  now: Fingerprint,
  rootDir: string,
  options: Rules,
): string[] {
  if (options.rerunTasks) return ["--rerun-tasks was given"];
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
    ...changesBetween(record.seen, now.seen ?? record.seen).map(({ path }) =>
      describeChange(displayPath(rootDir, path), record.seen.get(path)?.content, now.seen?.get(path)?.content),
    ),
    ...files("output file", record.products, now.products),
    ...exposed(record, now).map((file) => `output file ${displayPath(rootDir, file)} is no longer private`),
    ...differing(record.values, now.values).map((label) => `${label} changed`),
    ...differing(record.reads, now.reads).map((key) => `${describeRead(key, project)} changed`),
  ];
}

/** The products that the task had made private, and that everyone may read now. */
export function exposed({ madePrivate, products }: TaskRecord, now: Fingerprint): string[] {
  return madePrivate.filter(
    (file) => now.products.get(file) !== products.get(file) && isReadableByAll(lstatOptional(file)?.mode ?? 0),
  );
}

function straysIn(outputs: readonly OutputSpec[], products: Snapshot): string[] {
  return outputs
    .flatMap(({ query }) => findFiles(query, { followLinks: false, emptyFolders: true }))
    .flatMap(({ path, stats }) => (products.has(path) && !stats.isSymbolicLink() ? [] : path));
}

function describeChange(name: string, before = "", after = ""): string {
  if (before === ABSENT) return `${name}, which it had found missing or had deleted, is there now`;
  if (after === ABSENT) return `input ${name} was removed`;
  return useBehind(before) === "listed" ? `the list of files in ${name} changed` : `input file ${name} changed`;
}

function differing(before: Record<string, string>, after: Record<string, string>): string[] {
  const names: string[] = [];
  for (const name in after) if (before[name] !== after[name]) names.push(name);
  for (const name in before) if (after[name] === undefined) names.push(name);
  return names;
}

/** Whether the task would do to each unchanged file just what it did last time. */
export function onlyFilesDiffer(record: TaskRecord, now: Fingerprint): boolean {
  return (
    record.status === "succeeded" &&
    differing(record.values, now.values).length + differing(record.reads, now.reads).length === 0
  );
}
