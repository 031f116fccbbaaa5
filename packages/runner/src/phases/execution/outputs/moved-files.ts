import type { BeforeRun, Collected, TaskRun, Work } from "../strategy.ts";

/** A file system's clock may lag this far behind, in ms. */
const TICK = 50;

/** A command may move or convert someone's file. The new path then holds the only copy, and must never be just removed. */
export function accountForMovedFiles(task: TaskRun, before: BeforeRun, work: Work, collected: Collected): void {
  const { journal } = task.outputManager();
  const { outputFiles, hasRemovedInput } = collected;
  for (const [path, file] of outputFiles) {
    if (before.files.has(path) || journal.sources.has(path) || journal.installed.has(path)) continue;
    const { state } = file;
    const isOld = state.mtimeMs < work.startedAt - TICK;
    const hadAnotherName = (): boolean =>
      [...before.files].some(
        ([name, { stats }]) =>
          stats.ino === state.ino && stats.mtimeMs === state.mtimeMs && journal.ownershipOf(name)?.isSource !== false,
      );
    if (isOld && (hasRemovedInput || hadAnotherName())) journal.sources.add(path);
    // This content matches nothing on disk, so the file is backed up like an output file that someone has edited.
    else if (hasRemovedInput) file.state = { ...state, content: `?${state.content}`, size: -1 };
  }
}
