import type { TaskRecord } from "../../../storage/history/record.ts";
import { displayPath } from "../../../support/paths.ts";
import { changesBetween, type Snapshot } from "../../../system/files/snapshot.ts";
import { describeRead } from "../fingerprint/reads.ts";
import type { ExecutionOptions } from "../options.ts";

/** How things stand now, in the terms of a record. */
export interface Fingerprint {
  values: Record<string, string>;
  reads: Record<string, string>;
  inputs: Snapshot;
  products: Snapshot;
}

const BY_STATUS = {
  unfinished: "its last run did not succeed",
  unstable: "its inputs changed while it last ran",
  cleaned: "its outputs were cleaned",
  "no-source": "it had no source last time",
};

/** A task is up to date exactly when this list is empty, so the explanation cannot drift from the decision. */
export function reasonsToRun(
  project: string,
  record: TaskRecord | undefined,
  now: Fingerprint,
  rootDir: string,
  options: Pick<ExecutionOptions, "rerunTasks" | "failsOnWarnings">,
): string[] {
  if (options.rerunTasks) return ["--rerun-tasks was given"];
  if (!record) return ["there is no record of an earlier run"];
  if (record.status !== "succeeded") return [BY_STATUS[record.status]];
  if (record.rootDir !== rootDir) return ["the build's folder has moved"];
  if (record.warned && options.failsOnWarnings) return ["it gave a warning, and warnings now fail the build"];

  const files = (what: string, before: Snapshot, after: Snapshot): string[] =>
    changesBetween(before, after).map(({ path, change }) => `${what} ${displayPath(rootDir, path)} ${change}`);
  return [
    ...files("input file", record.inputs, now.inputs),
    ...files("output file", record.products, now.products),
    ...differing(record.values, now.values).map((label) => `${label} changed`),
    ...differing(record.reads, now.reads).map((key) => `${describeRead(key, project)} changed`),
  ];
}

function differing(before: Record<string, string>, after: Record<string, string>): string[] {
  const names: string[] = [];
  for (const name in after) if (before[name] !== after[name]) names.push(name);
  for (const name in before) if (after[name] === undefined) names.push(name);
  return names;
}
