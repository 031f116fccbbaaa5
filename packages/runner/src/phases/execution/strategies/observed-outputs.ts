// Turns what an observed run was found to do, in either mode, into its output files and its observed inputs.
import fs from "node:fs";
import { probeOf } from "../../../storage/history/observed-inputs.ts";
import { messageOf } from "../../../support/errors.ts";
import { displayPath, foldersAbove } from "../../../support/paths.ts";
import type { FileState, Snapshot } from "../../../system/files/snapshot.ts";
import type { Findings } from "../observation/findings.ts";
import { isToolState } from "../observation/scratch-paths.ts";
import { findSharedFiles } from "../observation/shared-files.ts";
import type { TaskView } from "../observation/task-view.ts";
import { isSurelyState, mayBeState } from "../observation/tool-state.ts";
import { outputFileOf } from "../outputs/after-run.ts";
import { isOutputFile, roleAfterRun } from "../outputs/removal-rules.ts";
import { warnOfLeftovers } from "../outputs/warnings.ts";
import type { BeforeRun, ColdRerun, Collected, TaskRun, Work } from "../strategy.ts";
import { describeRun } from "./observation-record.ts";
import type { Verdict } from "./warm-run.ts";

export interface ObservedRun {
  before: BeforeRun;
  work: Work;
  /** What was collected from the task's declared outputs. */
  declared: Collected;
  findings: Findings;
  /** Set if the strategy already knows that the run has to be done again. */
  coldRerun?: ColdRerun | undefined;
  /** Judges a warm run, given the earlier output files that it did not write. */
  judge(untouched: readonly string[]): Verdict;
  /** Names an input that changed while the command ran, if any did. */
  findChangedInput(observedInputs: Snapshot, view: TaskView): string | undefined;
}

export function collectObserved(task: TaskRun, run: ObservedRun): Collected {
  const { node, earlier, fingerprint, context } = task;
  const { before, work, declared, findings } = run;
  const { outputFiles } = declared;
  const { probes, problems } = findings;
  const { journal, backups } = task.outputManager();
  const wasRead = (file: string): boolean => work.trace?.paths.get(file)?.read === "content";
  const sharedFiles = findSharedFiles(
    task,
    [...findings.written.map(({ path }) => path), ...findings.rewritten],
    wasRead,
  );
  const isLeftOut = (file: string): boolean => sharedFiles.has(file) || before.borrowed.includes(file);
  findings.written = findings.written.filter(({ path }) => !isLeftOut(path));
  findings.rewritten = findings.rewritten.filter((file) => !isLeftOut(file));

  const verdict = addOutputFiles(task, run);
  for (const path of before.borrowed) {
    fs.rmSync(path, { force: true });
    backups.putBack(path);
  }
  const state = findToolState(task, run);
  for (const path of findings.rewritten) {
    if (work.trace) probes.set(path, "path");
    const problem = problemWithRewriting(task, work, path);
    if (problem) problems.push(problem);
  }
  // A tool that used its state or its cache has shown only a part of its work, so the earlier inputs still count.
  if ((before.warmWith && verdict !== "remove") || (work.trace && findings.caches.size > 0)) {
    for (const [path, { content }] of earlier?.observation?.mode === task.strategy.mode
      ? (earlier?.observedInputs ?? [])
      : [])
      if (!probes.has(path) && (before.warmWith || context.files.statsOf(path))) probes.set(path, probeOf(content));
  }
  for (const path of probes.keys()) if (outputFiles.has(path) || isLeftOut(path)) probes.delete(path);
  const unwritten = earlier?.rewritten.filter(
    (file) => !outputFiles.has(file) && !findings.rewritten.includes(file) && !isLeftOut(file) && !wasRead(file),
  );
  warnOfLeftovers(task, work, unwritten ?? []);

  const created = new Set(
    [...outputFiles.keys()].filter((file) => !journal.sources.has(file)).concat([...sharedFiles]),
  );
  const view = context.observer.viewFor(node, created, () => probes.keys());
  const observedInputs = new Map<string, FileState>();
  const outputFolders = foldersAbove(created);
  for (const [path, probe] of probes) {
    // A listing leaves out the task's output files, and those may be others now.
    const known = probe === "path" || !outputFolders.has(path) ? fingerprint.observedInputs?.get(path) : undefined;
    observedInputs.set(path, view.answer(probe, path, known && probeOf(known.content) === probe ? known : undefined));
  }
  const changedFile = declared.changedInputs.find(({ path }) => !outputFiles.has(path))?.path;
  const changed = changedFile ? displayPath(context.rootDir, changedFile) : run.findChangedInput(observedInputs, view);
  if (changed) problems.push(`${changed} changed while it ran`);

  const coldRerun = run.coldRerun ?? (typeof verdict === "object" ? verdict : state.coldRerun);
  const observation = describeRun(task, { before, work, findings, outputFiles, coldRerun, ...state, sharedFiles });
  return {
    ...declared,
    status: work.failure ? "unfinished" : observation.problem ? "unstable" : "succeeded",
    unwritten: [],
    hasRemovedInput: declared.hasRemovedInput || findings.rewritten.some((path) => !context.files.statsOf(path)),
    coldRerun:
      context.supervision.interrupt.aborted || (work.failure && !hasEndedByItself(work)) ? undefined : coldRerun,
    observation: { ...observation, isComplete: !coldRerun && !changed && hasEndedByItself(work) },
    observedInputs,
  };
}

/** Adds the files that the run wrote, and deals with the earlier output files that it started with and did not write. */
function addOutputFiles(
  task: TaskRun,
  { before, work, declared: { outputFiles }, findings, judge }: ObservedRun,
): Verdict {
  const { state, fingerprint, context } = task;
  const manager = task.outputManager();
  const { journal } = manager;
  const written = new Set<string>();
  for (const { path, stats, wasThere } of findings.written) {
    if (fingerprint.inputs.has(path)) continue;
    if (wasThere && !stats.isDirectory() && context.owners.isAnothers(state.id, path)) {
      findings.rewritten.push(path);
      continue;
    }
    const ownership = journal.ownershipOf(path);
    const role = roleAfterRun({ path, wasThere, wasWritten: true, ownership, mayBeSkipped: false });
    journal.sources[role === "source" ? "add" : "delete"](path);
    if (!wasThere) journal.modesSet.add(path);
    outputFiles.set(path, outputFileOf(path, stats, undefined));
    written.add(path);
  }

  // A file that git does not ignore becomes an input once the command reads it, as a test does with its golden file.
  const isInput = (path: string): boolean => findings.probes.has(path) || findings.rewritten.includes(path);
  for (const path of journal.outputFiles.keys()) if (isInput(path) && !written.has(path)) outputFiles.delete(path);
  const untouched = manager.look(
    [...journal.outputFiles.keys()].filter((path) => !written.has(path) && !isInput(path)),
  );
  const verdict = before.warmWith ? judge(untouched.map(({ path }) => path)) : work.trace ? "remove" : undefined;
  if (verdict === "remove" && !work.failure && !task.earlier?.observation?.keepsOutputs) {
    const isSeen = (path: string): boolean => outputFiles.has(path) && state.scriptCode.actions;
    const leftovers = untouched.filter((file) => isOutputFile(file) && !isSeen(file.path));
    const git = context.git.statusOf(() => leftovers.map(({ path }) => path));
    manager.apply(
      leftovers.filter(({ path }) => !git.isTracked(path)).map((file) => ({ file, removes: true, backup: "quietly" })),
    );
    context.files.invalidate();
  } else if (verdict) {
    for (const { path } of untouched) {
      const known = journal.outputFiles.get(path);
      if (known && !outputFiles.has(path)) outputFiles.set(path, { state: known, mode: undefined });
    }
  }
  return verdict ?? "remove";
}

/** The files that may be the tool's state. If the run trusted state that we did not know of, it has to be done again. */
function findToolState(
  task: TaskRun,
  { before, work, findings, declared }: ObservedRun,
): { toolState: string[]; coldRerun?: ColdRerun; keepsOutputs?: boolean } {
  const { state, earlier, context } = task;
  const { journal } = task.outputManager();
  const { trace } = work;
  const outputs = [...declared.outputFiles.keys()];
  const written = findings.written.map(({ path }) => path).filter((file) => declared.outputFiles.has(file));
  // A tool looks for its state before it writes it.
  const candidates = written.filter(
    (file) =>
      (!trace || trace.paths.get(file)?.read || isToolState(file)) &&
      context.files.statsOf(file)?.isFile() &&
      (journal.sources.has(file) ? isSurelyState : mayBeState)(task, file, outputs),
  );
  const read = trace
    ? [...findings.probes.keys()].filter(
        (file) =>
          isToolState(file) &&
          file.startsWith(state.project.dir) &&
          context.files.statsOf(file) &&
          !context.owners.isAnothers(state.id, file),
      )
    : [];
  const changed = trace ? findings.rewritten.filter((file) => context.files.statsOf(file)) : [];
  const ignored = context.git.ignored([...candidates, ...changed]);
  const isTheTools = (file: string): boolean =>
    isToolState(file) ||
    (ignored.has(file) && !context.owners.isAnothers(state.id, file) && isSurelyState(task, file, outputs));

  const known = earlier?.observation?.toolState ?? [];
  const wasThere = (file: string): boolean =>
    trace
      ? trace.paths.get(file)?.before === "file"
      : before.files.has(file) && !context.observer.places.isScratch(file);
  const found = [...read, ...changed.filter(isTheTools), ...findings.scratchState.filter(wasThere)];
  const unknown = found.find((file) => !known.includes(file));
  const kept = before.warmWith ? known.filter((file) => context.files.statsOf(file)) : before.borrowed;
  return {
    toolState: [
      ...new Set([
        ...kept,
        ...found,
        ...findings.scratchState,
        ...candidates.filter((file) => ignored.has(file) || isToolState(file)),
      ]),
    ],
    ...(unknown && {
      coldRerun: {
        reason: `it trusted ${displayPath(context.rootDir, unknown)}, which it did not write`,
        isLasting: false,
      },
    }),
    keepsOutputs: changed.some(
      (file) => ignored.has(file) && !isTheTools(file) && !context.owners.isAnothers(state.id, file),
    ),
  };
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

/** A command that was killed may have left its state half written. A shell reports that with a status above 128. */
function hasEndedByItself({ failure }: Work): boolean {
  const status = failure && / exited with status (\d+)\./.exec(messageOf(failure.error))?.[1];
  return !failure || Number(status) < 128;
}
