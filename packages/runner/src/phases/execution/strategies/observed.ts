// What the two strategies for observed tasks, traced and package mode, have in common.
import fs from "node:fs";
import type { ObservationMode } from "../../../storage/history/record.ts";
import { displayPath } from "../../../support/paths.ts";
import type { FoundFile } from "../../../system/files/query.ts";
import type { FileState } from "../../../system/files/snapshot.ts";
import { takeFingerprint } from "../fingerprint/fingerprint.ts";
import type { Findings } from "../observation/findings.ts";
import { createdBy } from "../observation/observer.ts";
import { isToolState } from "../observation/scratch-paths.ts";
import type { TaskView } from "../observation/task-view.ts";
import { clearToolState } from "../observation/tool-state.ts";
import { outputFileOf } from "../outputs/after-run.ts";
import { beginRun, decideActions, isInSweptFolder } from "../outputs/before-run.ts";
import { compileOutputs } from "../outputs/declared-outputs.ts";
import { roleAfterRun } from "../outputs/removal-rules.ts";
import { warnOfLeftovers } from "../outputs/warnings.ts";
import { OBSERVATION_LABEL } from "../steps/reasons.ts";
import type { BeforeRun, Collected, Fingerprint, Strategy, TaskRun, Work } from "../strategy.ts";
import { declaredStrategy } from "./declared.ts";

export const observedStrategy: Strategy = {
  ...declaredStrategy,
  whyAlwaysRuns: () => undefined,
  // Nobody has declared these files as outputs, so one that has been committed since is taken for a source.
  removesBeforeRun: (task, { path }, git) =>
    !task.fingerprint.inputs.has(path) && (isInSweptFolder(task, path) || !git.isTracked(path)),
  isCached: () => true,
  outputTest({ state, outputs, context }) {
    const isDeclared = compileOutputs(outputs);
    return (file) => isDeclared(file) || context.observer.isInBuild(state.project, file);
  },
  prepareRestore() {},
};

export function takeObservedFingerprint(task: TaskRun, mode: ObservationMode, values: [string, string][]): Fingerprint {
  const { node, state, earlier, context } = task;
  const created = createdBy(earlier);
  const isDeclared = compileOutputs(task.outputs);
  const files = task.strategy
    .findInputFiles(task)
    .filter(({ path }) => !created.has(path) && !(earlier?.outputFiles.has(path) && isDeclared(path)));
  const fingerprint = takeFingerprint(task, files, [...values, [OBSERVATION_LABEL, mode]]);
  Object.assign(fingerprint.values, context.observer.variables(state.flags.cacheable, mode === "trace").hashes);
  const view = earlier && context.observer.viewFor(node, created, () => earlier.observedInputs.keys());
  return { ...fingerprint, observedInputs: earlier && view?.revisit(earlier.observedInputs) };
}

/** `scan` lists any files beside the declared outputs that are to be compared after the run. */
export function prepareObservedRun(task: TaskRun, willStore: boolean, scan?: () => FoundFile[]): BeforeRun {
  task.outputManager().apply(decideActions(task, () => true));
  const borrowed = clearToolState(task);
  return { ...beginRun(task, willStore, scan?.()), borrowed };
}

export interface ObservedRun {
  mode: ObservationMode;
  before: BeforeRun;
  work: Work;
  /** What was collected from the task's declared outputs. */
  declared: Collected;
  findings: Findings;
  /** Names an input that changed while the command ran, if any did. */
  findChangedInput(observedInputs: ReadonlyMap<string, FileState>, view: TaskView): string | undefined;
}

/** Adds what a run was observed to read and write to what was collected from its declared outputs. */
export function collectObserved(task: TaskRun, run: ObservedRun): Collected {
  const { node, state, earlier, fingerprint, context } = task;
  const { mode, before, work, declared, findings } = run;
  const { outputFiles } = declared;
  const { probes, rewritten, problems } = findings;
  const { journal, backups } = task.outputManager();
  const toolState = new Set(earlier?.observation?.toolState);
  addWrittenFiles(task, run);
  for (const path of before.borrowed) {
    fs.rmSync(path, { force: true });
    backups.putBack(path);
  }
  for (const path of rewritten) {
    if (work.trace) probes.set(path, "path");
    const problem = problemWithRewriting(task, work, path);
    if (problem) problems.push(problem);
    if (problem && isToolState(path)) toolState.add(path);
  }
  for (const path of probes.keys()) {
    if (outputFiles.has(path) || before.borrowed.includes(path)) probes.delete(path);
    else if (
      work.trace &&
      isToolState(path) &&
      path.startsWith(state.project.dir) &&
      !toolState.has(path) &&
      context.files.statsOf(path) &&
      !context.owners.isAnothers(state.id, path)
    ) {
      toolState.add(path);
      problems.push(`it trusted ${displayPath(context.rootDir, path)}, which the next run will do without`);
    }
  }
  const unwritten = earlier?.rewritten.filter((file) => !outputFiles.has(file) && !rewritten.includes(file));
  warnOfLeftovers(task, work, unwritten ?? []);

  const created = new Set([...outputFiles.keys()].filter((file) => !journal.sources.has(file)));
  const view = context.observer.viewFor(node, created, () => probes.keys());
  const observedInputs = new Map<string, FileState>();
  for (const [path, probe] of probes)
    observedInputs.set(
      path,
      view.answer(probe, path, probe === "path" ? fingerprint.observedInputs?.get(path) : undefined),
    );
  const changedFile = declared.changedInputs.find(({ path }) => !outputFiles.has(path))?.path;
  const changed = changedFile ? displayPath(context.rootDir, changedFile) : run.findChangedInput(observedInputs, view);
  if (changed) problems.push(`${changed} changed while it ran`);

  const problem = work.failure ? "it failed" : problems[0];
  if (problem && !work.failure) state.project.logger.info("Not recorded as a success, because %s.", problem);
  return {
    ...declared,
    status: work.failure ? "unfinished" : problem ? "unstable" : "succeeded",
    unwritten: [],
    hasRemovedInput: declared.hasRemovedInput || rewritten.some((path) => !context.files.statsOf(path)),
    observation: { mode, problem, toolState: [...toolState] },
    observedInputs,
  };
}

function addWrittenFiles(task: TaskRun, { before, declared: { outputFiles }, findings }: ObservedRun): void {
  const { journal } = task.outputManager();
  for (const { path, stats, wasThere } of findings.written) {
    if (before.borrowed.includes(path) || outputFiles.has(path) || task.fingerprint.inputs.has(path)) continue;
    if (wasThere && !stats.isDirectory() && task.context.owners.isAnothers(task.state.id, path)) {
      findings.rewritten.push(path);
      continue;
    }
    const ownership = journal.ownershipOf(path);
    const role = roleAfterRun({ path, wasThere, wasWritten: true, ownership, mayBeSkipped: false });
    journal.sources[role === "source" ? "add" : "delete"](path);
    if (!wasThere) journal.modesSet.add(path);
    outputFiles.set(path, outputFileOf(path, stats, undefined));
  }
}

/** Some tools write a file back even when they have changed nothing, and that is no problem. */
function problemWithRewriting({ state, fingerprint, context }: TaskRun, work: Work, path: string): string | undefined {
  const { files, owners, rootDir } = context;
  const stats = files.statsOf(path);
  const content = stats ? files.stateOf(path, stats).content : "";
  const isAsOwnerLeftIt = owners.isAnothers(state.id, path) && owners.ownershipMatching({ path, content });
  if (isAsOwnerLeftIt || content === fingerprint.observedInputs?.get(path)?.content) return undefined;
  const owner = owners.ownersOf(path).find((each) => each !== state.id);
  const what = owner ? `an output file of ${owner}` : work.trace ? "also its input" : "not ignored by git";
  return `it changed ${displayPath(rootDir, path)}, which is ${what}`;
}
