// What the two strategies for observed tasks, traced and package mode, have in common.
import path from "node:path";
import type { ObservationMode } from "../../../storage/history/record.ts";
import { hashValues } from "../../../support/hash.ts";
import { displayPath, relativePath } from "../../../support/paths.ts";
import type { FoundFile } from "../../../system/files/query.ts";
import { ANY_FILE } from "../../../system/git-status.ts";
import { takeFingerprint } from "../fingerprint/fingerprint.ts";
import { createdBy } from "../observation/observer.ts";
import { isInUsualOutput } from "../observation/package-scan.ts";
import { findDeletedCache } from "../observation/tool-caches.ts";
import { clearScratchState, clearToolState } from "../observation/tool-state.ts";
import { beginRun, decideActions, isInSweptFolder } from "../outputs/before-run.ts";
import { compileOutputs } from "../outputs/declared-outputs.ts";
import { OBSERVATION_LABEL } from "../steps/reasons.ts";
import type { BeforeRun, Fingerprint, Strategy, TaskRun } from "../strategy.ts";
import { declaredStrategy } from "./declared.ts";
import { whyCold } from "./warm-run.ts";

export const observedStrategy: Strategy = {
  ...declaredStrategy,
  whyAlwaysRuns: () => undefined,
  reasonsToForceRun({ earlier, context: { files, rootDir } }) {
    const cache = findDeletedCache(earlier?.observation);
    const missing = earlier?.observation?.sharedFiles?.find((file) => !files.statsOf(file));
    if (cache) return [`it was built with the cache ${displayPath(rootDir, cache)}, which has been deleted`];
    return missing ? [`${displayPath(rootDir, missing)}, which it regenerates, was removed`] : [];
  },
  // Nobody has declared these files as outputs, so only those that git ignores are removed.
  removesBeforeRun: (task, { path }, git) =>
    !task.fingerprint.inputs.has(path) && (isInSweptFolder(task, path) || git.isIgnored(path)),
  isCached: () => true,
  outputTest({ state, outputs, context }) {
    const isDeclared = compileOutputs(outputs);
    return (file) => isDeclared(file) || context.observer.isInBuild(state.project, file);
  },
  prepareRestore: clearScratchState,
};

export function takeObservedFingerprint(task: TaskRun, mode: ObservationMode, values: [string, string][]): Fingerprint {
  const { node, state, earlier, context } = task;
  const created = createdBy(earlier);
  const isDeclared = compileOutputs(task.outputs);
  const files = task.strategy
    .findInputFiles(task)
    .filter(({ path }) => !created.has(path) && !(earlier?.outputFiles.has(path) && isDeclared(path)));
  const fingerprint = takeFingerprint(task, files, [...values, [OBSERVATION_LABEL, mode]]);
  const variables = context.observer.variables(state.flags, mode === "trace", earlier);
  const view = earlier && context.observer.viewFor(node, created, () => earlier.observedInputs.keys());
  return {
    ...fingerprint,
    values: { ...fingerprint.values, ...variables },
    // Installed packages differ between systems, so a portable result counts them by the lockfile.
    sharedValues: () => ({
      ...fingerprint.values,
      ...(state.flags.portable && hashValues(context.lockfiles.valuesFor(state.project.dir, "part"))),
    }),
    observedInputs: earlier && view?.revisit(earlier.observedInputs),
  };
}

/** `scan` lists any files beside the declared outputs that are to be compared after the run. */
export function prepareObservedRun(task: TaskRun, willStore: boolean, scan?: () => FoundFile[]): BeforeRun {
  const { earlier, context } = task;
  const probes = outputFolderProbes(task);
  const outputFolders = (): string[] => Array.from(context.git.ignored(probes), (file) => path.dirname(file));
  const obstacle = whyCold(task);
  if (earlier && !obstacle) {
    task.state.project.logger.info("Runs warm, with its earlier outputs.");
    const files = [...earlier.outputFiles.keys()];
    const isDeclared = compileOutputs(task.outputs);
    // One question to git answers for the folders too.
    const ignored = context.git.ignored([...files, ...probes]);
    const state = new Set(earlier.observation?.toolState);
    const warmWith = new Set(files.filter((file) => ignored.has(file) || isDeclared(file) || state.has(file)));
    return { ...beginRun(task, false, scan?.(), outputFolders()), warmWith };
  }
  if (earlier?.outputFiles.size) task.state.project.logger.info("Runs cold, because %s.", obstacle);
  if (!earlier?.observation?.keepsOutputs) task.outputManager().apply(decideActions(task, () => true));
  const borrowed = clearToolState(task);
  return { ...beginRun(task, willStore, scan?.(), outputFolders()), borrowed };
}

/**
 * A made-up file in each folder, such as `dist`, that the last run wrote in. If git ignores it, what a killed run leaves
 * in that folder is taken for its work.
 */
function outputFolderProbes({ state: { project }, earlier }: TaskRun): string[] {
  const usual = [...createdBy(earlier)].filter((file) => isInUsualOutput(project, file));
  const names = new Set(usual.map((file) => relativePath(project.dir, file).replace(/\/.*/s, "")));
  return Array.from(names, (name) => path.join(project.dir, name, ANY_FILE));
}
