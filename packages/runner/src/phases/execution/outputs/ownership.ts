// Whose file is whose. Nothing here touches the disk.
//
// The rule: a file is removed or overwritten without being kept only if a task wrote exactly that content.

import { isToolState } from "../observation/scratch.ts";

/** What a record says of a file. */
export interface Claim {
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
  claim: Claim | undefined;
}

/** Asking costs a process, so the usual cases are decided before any question. */
export interface GitFacts {
  isIgnored(file: string): boolean;
  /** Git ignores the whole of its folder, as it does `dist`. */
  isInIgnoredFolder(file: string): boolean;
  isTracked(file: string): boolean;
  /** Git holds this very content, as after a switch of branch. */
  isCommitted(file: string): boolean;
}

export interface Fate {
  file: FileOnDisk;
  removes: boolean;
  keeps: "no" | "quietly" | "with a warning";
}

/** A copy writes every byte of its files. A command, and so a restore of its work, may merely have changed some. */
export type Writer = "copy" | "command";

const isAsLeft = ({ claim, content }: FileOnDisk): boolean => claim?.content === content;

/** Whether a task wrote exactly this content, all of it. */
export function isProduct(file: FileOnDisk, writer: Writer = "command"): boolean {
  return isAsLeft(file) && (writer === "copy" || file.claim?.isSource === false);
}

/** For an earlier product, before its command runs again. `clears`: the run is to start without it. */
export function fateBeforeRun(file: FileOnDisk, clears: boolean, git: GitFacts, isNamed = false): Fate {
  if (isProduct(file)) return { file, removes: clears, keeps: clears ? precaution(file, git) : "no" };
  if (!file.claim?.isSource) {
    return git.isCommitted(file.path)
      ? { file, removes: false, keeps: "quietly" }
      : { file, removes: true, keeps: loudness(file) };
  }
  // What the tool once made by hand. Written anew, it becomes the task's.
  if (clears && git.isInIgnoredFolder(file.path)) return { file, removes: true, keeps: loudness(file) };
  if (isAsLeft(file)) return { file, removes: false, keeps: "no" };
  // A formatter is meant to change people's edits, and covers whole folders. A file that is named is generated.
  return { file, removes: false, keeps: isNamed && !git.isCommitted(file.path) ? loudness(file) : "quietly" };
}

/** For a file that a copy or a restore is about to overwrite, or has no more use for. */
export function fateWhenReplaced(file: FileOnDisk, writer: Writer, git: GitFacts): Fate {
  if (isProduct(file, writer)) return { file, removes: true, keeps: precaution(file, git) };
  const isExpected = file.claim ? git.isCommitted(file.path) : writer === "command" && git.isInIgnoredFolder(file.path);
  return { file, removes: true, keeps: isExpected ? "quietly" : loudness(file) };
}

/** Whether a restore may put other content in this file's place. If not, the task runs. */
export function yieldsToRestore(file: FileOnDisk, writer: Writer, git: GitFacts): boolean {
  if (isProduct(file, writer)) return true;
  return file.claim?.isSource === false ? !git.isCommitted(file.path) : git.isIgnored(file.path);
}

/** For a product, or for any file in the build folder. */
export function fateInClean(file: FileOnDisk, git: GitFacts): Fate {
  const stays = git.isTracked(file.path) || (file.claim?.isSource === true && !git.isInIgnoredFolder(file.path));
  return { file, removes: !stays, keeps: stays ? "no" : isProduct(file) ? precaution(file, git) : loudness(file) };
}

function precaution({ path, claim }: FileOnDisk, git: GitFacts): Fate["keeps"] {
  return claim?.isGuessed && !git.isInIgnoredFolder(path) ? "quietly" : "no";
}

/** Only a sign of someone's work deserves a warning. */
function loudness(file: FileOnDisk): Fate["keeps"] {
  return isAsLeft(file) || file.claim?.content === "" || isToolState(file.path) ? "quietly" : "with a warning";
}

export interface FileAfterRun {
  path: string;
  wasThere: boolean;
  wasWritten: boolean;
  /** What was known of it when the run began. */
  claim: Claim | undefined;
  /** It counts even if the run left it alone: it is declared by name, or the task keeps its outputs. */
  mayBeSkipped: boolean;
}

/** What a file under the outputs is after a run: the task's own, a source that it rewrote, or nothing to do with it. */
export function standingAfterRun(file: FileAfterRun): "product" | "source" | "other" {
  if (!file.wasThere || file.claim?.isSource === false) return "product";
  return file.wasWritten || file.mayBeSkipped ? "source" : "other";
}
