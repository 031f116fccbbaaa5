// Decides whether a file may be removed or overwritten, and whether it is backed up first. Nothing here touches the disk.
//
// The rule: a file is removed or overwritten without being kept only if a task wrote exactly that content.

import { isToolState } from "../observation/scratch-paths.ts";

/** What a record says of a file. */
export interface Ownership {
  /** What the task left there. It is empty if a killed run left that unknown. */
  content: string;
  /** The file was there before the task first wrote it, so some of its content may be a person's. */
  isSource: boolean;
  /** It appeared somewhere in the project while an untraced command ran, so a person may have saved it. */
  isGuessed?: boolean;
}

export interface FileOnDisk {
  path: string;
  content: string;
  ownership: Ownership | undefined;
}

/** Each of these may start git, so the rules below decide the usual cases before they call one. */
export interface GitStatus {
  isIgnored(file: string): boolean;
  /** Git ignores the whole of its folder, as it does `dist`. */
  isInIgnoredFolder(file: string): boolean;
  isTracked(file: string): boolean;
  /** Git holds this very content, as after a switch of branch. */
  isCommitted(file: string): boolean;
}

export interface FileAction {
  file: FileOnDisk;
  removes: boolean;
  backup: "no" | "quietly" | "with a warning";
}

/** A copy writes every byte of its files. A command, and so a restore of its work, may merely have changed some. */
export type Writer = "copy" | "command";

const isAsLeft = ({ ownership, content }: FileOnDisk): boolean => ownership?.content === content;

/** Whether a task wrote exactly this content, all of it. */
export function isOutputFile(file: FileOnDisk, writer: Writer = "command"): boolean {
  return isAsLeft(file) && (writer === "copy" || file.ownership?.isSource === false);
}

/** For an earlier output file, before its command runs again. `clears`: the run is to start without it. */
export function actionBeforeRun(file: FileOnDisk, clears: boolean, git: GitStatus, isNamed = false): FileAction {
  if (isOutputFile(file)) return { file, removes: clears, backup: clears ? precautionaryBackup(file, git) : "no" };
  if (!file.ownership?.isSource) {
    return git.isCommitted(file.path)
      ? { file, removes: false, backup: "quietly" }
      : { file, removes: true, backup: backupFor(file) };
  }
  // It is left from running the tool by hand. Once the task has written it anew, it is the task's.
  if (clears && git.isInIgnoredFolder(file.path)) return { file, removes: true, backup: backupFor(file) };
  if (isAsLeft(file)) return { file, removes: false, backup: "no" };
  // A formatter is meant to change people's edits, and covers whole folders. A file that is named is generated.
  return { file, removes: false, backup: isNamed && !git.isCommitted(file.path) ? backupFor(file) : "quietly" };
}

/** For a file that a copy or a restore is about to overwrite, or has no more use for. */
export function actionWhenReplaced(file: FileOnDisk, writer: Writer, git: GitStatus): FileAction {
  if (isOutputFile(file, writer)) return { file, removes: true, backup: precautionaryBackup(file, git) };
  const isExpected = file.ownership
    ? git.isCommitted(file.path)
    : writer === "command" && git.isInIgnoredFolder(file.path);
  return { file, removes: true, backup: isExpected ? "quietly" : backupFor(file) };
}

/** Whether a restore may put other content in this file's place. If not, the task runs. */
export function yieldsToRestore(file: FileOnDisk, writer: Writer, git: GitStatus): boolean {
  if (isOutputFile(file, writer)) return true;
  return file.ownership?.isSource === false ? !git.isCommitted(file.path) : git.isIgnored(file.path);
}

/** For an output file, or for any file in the build folder. */
export function actionInClean(file: FileOnDisk, git: GitStatus): FileAction {
  const stays = git.isTracked(file.path) || (file.ownership?.isSource === true && !git.isInIgnoredFolder(file.path));
  return {
    file,
    removes: !stays,
    backup: stays ? "no" : isOutputFile(file) ? precautionaryBackup(file, git) : backupFor(file),
  };
}

function precautionaryBackup({ path, ownership }: FileOnDisk, git: GitStatus): FileAction["backup"] {
  return ownership?.isGuessed && !git.isInIgnoredFolder(path) ? "quietly" : "no";
}

/** A backup is announced only if the file shows signs of a person's work. */
function backupFor(file: FileOnDisk): FileAction["backup"] {
  return isAsLeft(file) || file.ownership?.content === "" || isToolState(file.path) ? "quietly" : "with a warning";
}

export interface FileAfterRun {
  path: string;
  wasThere: boolean;
  wasWritten: boolean;
  /** What was known of it when the run began. */
  ownership: Ownership | undefined;
  /** It counts even if the run left it alone: it is declared by name, or the task keeps its outputs. */
  mayBeSkipped: boolean;
}

/** What a file under the outputs is after a run: the task's own, a source that it rewrote, or nothing to do with it. */
export function roleAfterRun(file: FileAfterRun): "output file" | "source" | "other" {
  if (!file.wasThere || file.ownership?.isSource === false) return "output file";
  return file.wasWritten || file.mayBeSkipped ? "source" : "other";
}
