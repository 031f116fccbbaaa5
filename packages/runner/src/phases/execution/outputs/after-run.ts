// Finds a task's output files, by comparing its declared outputs with how they were before the run.
import type { FoundFile } from "../../../system/files/query.ts";
import { lstatOptional, statOptional } from "../../../system/files/reading.ts";
import {
  changesBetween,
  contentOf,
  type FileChange,
  type FileState,
  sameSignature,
  stateOfFile,
  takeSnapshot,
} from "../../../system/files/snapshot.ts";
import type { Stats } from "../../../system/files/stat.ts";
import type { BeforeRun, Collected, OutputFile, TaskRun, Work } from "../strategy.ts";
import { namedFilesOf } from "./declared-outputs.ts";
import type { Journal } from "./journal.ts";
import { roleAfterRun } from "./removal-rules.ts";
import { warnOfHiddenFiles } from "./warnings.ts";

/** `found` are the files that are now under the declared outputs. */
export function collectOutputs(task: TaskRun, before: BeforeRun, work: Work, found: readonly FoundFile[]): Collected {
  const { state, fingerprint, strategy } = task;
  const manager = task.outputManager();
  const { journal } = manager;
  const named = new Set(namedFilesOf(task.outputs));
  // A script's action may have changed a file after tsbuild wrote it.
  const outputFiles = installedFiles(journal, !state.scriptCode.actions);
  work.incremental?.outputFiles.forEach((kept, path) => void outputFiles.set(path, { state: kept, mode: undefined }));
  const unwritten: FoundFile[] = [];
  for (const file of found) {
    const { path } = file;
    if (fingerprint.inputs.has(path) || outputFiles.has(path)) continue;
    const wasThere = before.files.has(path);
    const ownership = manager.mayRemove(path) ? journal.ownershipOf(path) : undefined;
    const mayBeSkipped = ownership
      ? state.flags.keepsOutputs || named.has(path)
      : named.has(path) && manager.mayRemove(path);
    const role = roleAfterRun({ path, wasThere, wasWritten: isWritten(file, before), ownership, mayBeSkipped });
    if (role === "other") unwritten.push(file);
    else outputFiles.set(path, outputFileOf(path, file.stats, journal.outputFiles.get(path)));
    if (!wasThere) journal.modesSet.add(path);
    journal.sources[role === "source" ? "add" : "delete"](path);
  }
  // After a failure the task still owns its earlier files. A copy has left them as they were, edited or not.
  for (const [path, known] of work.failure ? journal.outputFiles : []) {
    const stats = lstatOptional(path);
    if (stats && (!outputFiles.has(path) || (strategy.writer === "copy" && !journal.installed.has(path))))
      outputFiles.set(path, { state: known, mode: stats.mode });
  }

  const foreignFiles = before.hidden.filter((file) => manager.backups.putBack(file));
  warnOfHiddenFiles(task, work, foreignFiles);
  const changedInputs = changesToInputs(task, work, outputFiles);
  const success = work.hasNoSource ? "no-source" : changedInputs.length === 0 ? "succeeded" : "unstable";
  return {
    outputFiles,
    unwritten,
    status: work.failure ? "unfinished" : success,
    changedInputs,
    hasRemovedInput: strategy.writer === "command" && changedInputs.some(({ change }) => change === "was removed"),
    foreignFiles: work.failure ? [] : foreignFiles,
  };
}

/** The files that tsbuild itself has written. If they are `untouched` since then, none has to be read. */
export function installedFiles(journal: Journal, untouched = true): Map<string, OutputFile> {
  const files = new Map<string, OutputFile>();
  for (const [file, content] of journal.installed) {
    const stats = lstatOptional(file);
    if (stats)
      files.set(file, outputFileOf(file, stats, journal.outputFiles.get(file), untouched ? content : undefined));
  }
  return files;
}

export function outputFileOf(file: string, stats: Stats, known: FileState | undefined, content?: string): OutputFile {
  const isKnown = known && sameSignature(known, stats);
  return {
    state: isKnown ? known : stateOfFile(stats, content ?? contentOf(file, stats), Date.now()),
    mode: stats.mode,
  };
}

export function isWritten({ path, stats }: FoundFile, { files }: BeforeRun): boolean {
  const before = files.get(path);
  if (!before || stats.isDirectory()) return !before;
  return (
    !sameSignature(before.stats, stats) || (before.content !== undefined && before.content !== contentOf(path, stats))
  );
}

function changesToInputs(task: TaskRun, { incremental }: Work, outputFiles: Collected["outputFiles"]): FileChange[] {
  if (task.alwaysRuns) return [];
  const { inputs } = task.fingerprint;
  if (!incremental) {
    const files = task.strategy.findInputFiles(task).filter(({ path }) => !outputFiles.has(path));
    return changesBetween(inputs, takeSnapshot(files, inputs));
  }
  // A change to a source that was not read shows in its stat signature next time.
  return incremental.read.flatMap((path): FileChange[] => {
    const stats = statOptional(path);
    const isSame = stats && takeSnapshot([{ path, stats }], inputs).get(path)?.content === inputs.get(path)?.content;
    return isSame ? [] : [{ path, change: "changed" }];
  });
}
