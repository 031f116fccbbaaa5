// A warm run starts with the last run's outputs and tool state, so that an incremental tool does only what is new. It must
// leave what a cold run would. Where that is in doubt afterwards, the task runs again, cold.
import path from "node:path";
import { hashOfChunks } from "../../../support/hash.ts";
import { displayPath, isWithin } from "../../../support/paths.ts";
import { readChunks } from "../../../system/files/reading.ts";
import { changesBetween, type Snapshot } from "../../../system/files/snapshot.ts";
import type { Trace } from "../../../system/tracing/trace.ts";
import type { Findings } from "../observation/findings.ts";
import { findDeletedCache } from "../observation/tool-caches.ts";
import { stemOf, unlistedIn } from "../observation/tool-state.ts";
import { hasSameValues } from "../steps/reasons.ts";
import type { BeforeRun, ColdRerun, TaskRun, Work } from "../strategy.ts";

/** What to make of the earlier output files that a run started with and did not write. */
export type Verdict = "keep" | "remove" | ColdRerun;

export const FAILED_WARM = "it failed, perhaps on finding its earlier outputs";

/** A run may be warm if only the content of input files has changed, and the outputs and the state are intact. */
export function whyCold(task: TaskRun): string | undefined {
  const { state, earlier, fingerprint, context } = task;
  const { files, owners, rootDir } = context;
  const { observation } = earlier ?? {};
  if (!earlier || !observation?.isComplete || earlier.status === "cleaned" || earlier.rootDir !== rootDir)
    return "there is no complete earlier run";
  if (observation.toolState.length === 0) return "its tool keeps no state that describes its outputs";
  if (observation.startsCold) return "a warm run has gone wrong before";
  if (context.options.rerunTasks) return "--rerun-tasks was given";
  if (!hasSameValues(earlier, fingerprint)) return "more than its input files have changed";
  const isIntact =
    changesBetween(earlier.outputFiles, fingerprint.outputFiles).length === 0 &&
    observation.toolState.every((file) => files.statsOf(file) && !owners.isAnothers(state.id, file)) &&
    findDeletedCache(observation) === undefined;
  if (!isIntact) return "its outputs or its tool's state are not as it left them";
  // A tool that goes by times would miss an older file that was moved into place.
  const other = changedInputs(task).find(
    ({ before, now }) =>
      !before ||
      !now ||
      !/^[fx]{2}$/.test(before.content.charAt(0) + now.content.charAt(0)) ||
      now.mtimeMs <= before.mtimeMs,
  );
  return other && `${displayPath(rootDir, other.file)} has changed other than by an edit`;
}

function changedInputs({
  earlier,
  fingerprint,
}: TaskRun): { file: string; before: ReturnType<Snapshot["get"]>; now: ReturnType<Snapshot["get"]> }[] {
  const pairs = [
    [earlier?.inputs, fingerprint.inputs],
    [earlier?.observedInputs, fingerprint.observedInputs],
  ];
  return pairs.flatMap(([before, now]) =>
    before && now
      ? changesBetween(before, now).map(({ path: file }) => ({ file, before: before.get(file), now: now.get(file) }))
      : [],
  );
}

/** Judges a warm run by its trace. `untouched` are the earlier output files that it did not write. */
export function judgeByTrace(
  task: TaskRun,
  work: Work,
  trace: Trace,
  findings: Findings,
  untouched: readonly string[],
): Verdict {
  const { earlier, context } = task;
  const show = (file: string): string => displayPath(context.rootDir, file);
  const useOf = (file: string): ReturnType<Trace["paths"]["get"]> => trace.paths.get(file);
  const appended = [...(earlier?.outputFiles.keys() ?? [])].find(
    (file) => useOf(file)?.appended && useOf(file)?.read === "content",
  );
  if (appended) return { reason: `it appended to ${show(appended)}`, isLasting: true };

  const usedState = earlier?.observation?.toolState.some((file) => useOf(file)?.read === "content");
  if (!usedState) {
    if (work.failure) return { reason: FAILED_WARM, isLasting: true };
    const noticed = untouched.find((file) => useOf(file) || useOf(path.dirname(file))?.listed);
    return noticed ? { reason: `it found ${show(noticed)} from its last run`, isLasting: true } : "remove";
  }
  if (work.failure) return "keep";
  // `tsc -b` only compares the times of a referenced project's sources. It cannot miss one that is newer than its own work.
  const builtAt = [...task.fingerprint.outputFiles].reduce((time, [, { mtimeMs }]) => Math.max(time, mtimeMs), 0);
  const skipped = changedInputs(task).find(({ file, now }) => {
    const isKnownToBeNewer = useOf(file) && !isWithin(task.state.project.dir, file) && (now?.mtimeMs ?? 0) > builtAt;
    return useOf(file)?.read !== "content" && !isKnownToBeNewer;
  });
  if (skipped) return { reason: `it did not read ${show(skipped.file)}, which has changed`, isLasting: false };
  // A source that is no longer imported leaves its output behind.
  const stems = new Set(untouched.map(stemOf));
  const dropped = [...(earlier?.observedInputs ?? [])].find(
    ([file, { content }]) =>
      /^[fx]/.test(content) && !useOf(file) && stems.has(stemOf(file)) && isOwnSource(task, file),
  );
  if (dropped) return { reason: `it no longer looks at ${show(dropped[0])}`, isLasting: false };
  return judgeNewNames(task, findings, untouched);
}

/** Judges a warm run in package mode, where only what it wrote can be seen. */
export function judgeByFiles(
  task: TaskRun,
  before: BeforeRun,
  work: Work,
  findings: Findings,
  untouched: readonly string[],
): Verdict {
  const { earlier, context } = task;
  const { written, scratchState } = findings;
  const known = new Set(earlier?.observation?.toolState);
  const state = [...written.map((file) => file.path), ...scratchState].filter((file) => known.has(file));
  if (work.failure) return written.length + scratchState.length > 0 ? "keep" : { reason: FAILED_WARM, isLasting: true };

  const appended = written.find(({ path: file, stats }) => {
    const size = before.files.get(file)?.stats.size ?? 0;
    const content = earlier?.outputFiles.get(file)?.content;
    // A command that appends adds about as much again. An edit at the end of a source adds little.
    return size > 0 && stats.size >= 1.9 * size && content?.slice(1) === hashOfChunks(readChunks(file, size));
  });
  if (appended) return { reason: `it appended to ${displayPath(context.rootDir, appended.path)}`, isLasting: true };
  const [unlisted] = unlistedIn(
    [...known],
    untouched.filter((file) => !known.has(file)),
  );
  if (unlisted || (state.length === 0 && untouched.length > 0))
    return {
      reason: `it did not write ${displayPath(context.rootDir, unlisted ?? untouched[0] ?? "")} again`,
      isLasting: false,
    };
  return judgeNewNames(task, findings, untouched);
}

/** Where names hold a hash of the content, a new file takes the place of an old one that the tool leaves behind. */
function judgeNewNames({ earlier, context }: TaskRun, { written }: Findings, untouched: readonly string[]): Verdict {
  const kindOf = (file: string): string => path.join(path.dirname(file), `*${path.extname(file)}`);
  const kinds = new Set(untouched.map(kindOf));
  const added = written.find(({ path: file }) => !earlier?.outputFiles.has(file) && kinds.has(kindOf(file)));
  if (!added) return "keep";
  return {
    reason: `${displayPath(context.rootDir, added.path)} may replace an earlier output`,
    isLasting: /\d.*\./.test(path.basename(added.path)),
  };
}

function isOwnSource({ state }: TaskRun, file: string): boolean {
  return file.startsWith(state.project.dir + path.sep) && !file.includes("node_modules", state.project.dir.length);
}
