import { overlaps } from "../../../support/paths.ts";
import { type FoundFile, listSources } from "../../../system/files/query.ts";
import { changesBetween } from "../../../system/files/snapshot.ts";
import { takeFingerprint } from "../fingerprint/fingerprint.ts";
import { findDeclaredInputs } from "../fingerprint/inputs.ts";
import { collectOutputs } from "../outputs/after-run.ts";
import { beginRun, decideActions, isInSweptFolder } from "../outputs/before-run.ts";
import { discardBuildInfo } from "../outputs/build-info.ts";
import { compileOutputs, scanOutputs } from "../outputs/declared-outputs.ts";
import { warnOfEmptyOutputs, warnOfLeftovers } from "../outputs/warnings.ts";
import { runActions } from "../steps/run-actions.ts";
import type { BeforeRun, Strategy, TaskRun } from "../strategy.ts";

/** For a task whose script declares what it reads and writes. The other strategies start from this one. */
export const declaredStrategy: Strategy = {
  writer: "command",
  lockfileUse: () => "whole",
  whyAlwaysRuns: (state) => (state.outputs.length > 0 ? undefined : "it declares no outputs"),

  listSources: (_, query) => listSources(query),
  findInputFiles: (task) => findDeclaredInputs(task, task.context.results).filter(({ stats }) => !stats.isDirectory()),
  fingerprint: (task) =>
    takeFingerprint(task, withoutOwnOutputs(task, task.strategy.findInputFiles(task)), task.upstream),

  removesBeforeRun: (task, { path }) => !task.fingerprint.inputs.has(path) && isInSweptFolder(task, path),
  prepareRun(task, willStore) {
    if (task.outputs.length === 0) return withNothingToScan(task);
    const manager = task.outputManager();
    const actions = decideActions(task, (file) => isInSweptFolder(task, file));
    manager.backups.keep(actions);
    if (!keepsIntactOutputs(task)) discardBuildInfo(task);
    manager.apply(actions);
    return beginRun(task, willStore);
  },
  runActions,
  collectOutputs(task, before, work) {
    const collected = collectOutputs(task, before, work, scanOutputs(task.outputs));
    const unwritten = collected.unwritten.map(({ path }) => path);
    warnOfEmptyOutputs(task, work, collected);
    warnOfLeftovers(task, work, unwritten);
    return collected;
  },

  isCached: (state) => state.flags.cacheable,
  outputTest: (task) => compileOutputs(task.outputs),
  sourcesAmong({ context }, { rewritten }) {
    const ignored = context.git.ignored(rewritten);
    return rewritten.filter((file) => !ignored.has(file));
  },
  prepareRestore: discardBuildInfo,
};

/** An output file is no input of its own task, even where an input pattern matches it. */
export function withoutOwnOutputs({ state, earlier, inputs, outputs }: TaskRun, files: FoundFile[]): FoundFile[] {
  const mayOverlap =
    state.inputTasks.length > 0 ||
    inputs.some(({ queries }) => queries.some(({ root }) => outputs.some(({ query }) => overlaps(root, query.root))));
  if (!earlier || !mayOverlap) return files;
  const isDeclared = compileOutputs(outputs);
  return files.filter(({ path }) => !(earlier.outputFiles.has(path) && isDeclared(path)));
}

export function keepsIntactOutputs({ state, earlier, fingerprint }: TaskRun): boolean {
  return (
    state.flags.keepsOutputs &&
    earlier?.status === "succeeded" &&
    changesBetween(earlier.outputFiles, fingerprint.outputFiles).length === 0
  );
}

/** A script's action may still write with `context.copy`, so its earlier record is marked as unfinished. */
export function withNothingToScan(task: TaskRun): BeforeRun {
  if (task.earlier && task.state.scriptCode.actions) task.outputManager().journal.saveUnfinished({});
  return { files: new Map(), hidden: [], borrowed: [] };
}
