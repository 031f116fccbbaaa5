import path from "node:path";
import type { Entry, EntryItem } from "../../../storage/cache/entry.ts";
import { memoize } from "../../../support/lazy.ts";
import { absolutePath } from "../../../support/paths.ts";
import { lstatOptional } from "../../../system/files/reading.ts";
import { FOLDER, fileContent, linkContent } from "../../../system/files/snapshot.ts";
import type { TaskCache } from "../caching/task-cache.ts";
import { installedFiles } from "../outputs/after-run.ts";
import { isInSweptFolder } from "../outputs/before-run.ts";
import { createOutputFolders } from "../outputs/declared-outputs.ts";
import { actionBeforeRun, isOutputFile, yieldsToRestore } from "../outputs/removal-rules.ts";
import type { Collected, TaskRun, Work } from "../strategy.ts";

/** Takes a task's output files from the cache, unless that could undo someone's work. */
export async function restore(task: TaskRun, cache: TaskCache): Promise<[Work, Collected] | undefined> {
  const { state, strategy, earlier, context } = task;
  const { journal } = task.outputManager();
  const hit = await cache.find();
  if (!hit) return undefined;
  const obstacle = sourceInTheWay(task, hit.entry);
  if (obstacle) {
    state.project.logger.info("Not restored from the cache, because that would change the source %s.", obstacle);
    return undefined;
  }
  state.project.logger.info("Found in the %s cache, so it does not run.", hit.place);
  try {
    strategy.prepareRestore?.(task);
    install(task, hit.entry);
  } finally {
    const written = hit.entry.manifest.items.map((item) => item.path);
    context.files.invalidate(strategy.restoresOnlyIgnoredFiles?.(task) ? "ignoredFiles" : "anyFiles", written);
  }

  const { log, standingWarnings = [] } = hit.entry.manifest;
  for (const event of log)
    context.host.emit({
      ...event,
      task: state.id,
      replayed: true,
      ...(event.type === "log" && { revealsSecrets: false }),
    });
  const work: Work = {
    reads: hit.reads,
    copied: [],
    log,
    warned: log.some((event) => event.type === "log" && event.level === "warn"),
    standingWarnings,
    hasNoSource: false,
    failure: undefined,
    startedAt: Date.now(),
    reuse: { cache: hit.place, duration: hit.entry.manifest.duration },
  };
  const stored = (hit.entry.manifest.toolState ?? []).map((file) => absolutePath(state.project.dir, file));
  // A cold run removes these files, so an entry may name only its own, or those in a scratch folder.
  const restoredState = stored.filter(
    (file) => journal.installed.has(file) || context.observer.places.mayHoldState(file),
  );
  const toolState = [...new Set([...(earlier?.observation?.toolState ?? []), ...restoredState])];
  const outputFiles = installedFiles(journal);
  for (const file of earlier?.observation?.sharedFiles ?? []) outputFiles.delete(file);
  const collected: Collected = {
    outputFiles,
    status: "succeeded",
    unwritten: [],
    changedInputs: [],
    hasRemovedInput: false,
    foreignFiles: earlier?.foreignFiles,
    observedInputs: hit.observedInputs,
    observation: strategy.mode && {
      ...earlier?.observation,
      mode: strategy.mode,
      problem: undefined,
      toolState,
      isComplete: true,
    },
  };
  return [work, collected];
}

function sourceInTheWay(task: TaskRun, { manifest }: Entry): string | undefined {
  const { state, fingerprint, strategy } = task;
  const paths = manifest.items.map((item) => absolutePath(state.project.dir, item.path));
  // By inode, since a link may lead from the outputs to the inputs.
  const inputs = memoize(() => new Set(Array.from(fingerprint.inputs, ([, { ino }]) => ino)));
  const present = new Map(
    task
      .outputManager()
      .look(paths)
      .map((file) => [file.path, file]),
  );
  const git = task.context.git.statusOf(() => present.keys());
  return manifest.items.find((item, index) => {
    const file = present.get(paths[index] ?? "");
    if (task.earlier?.observation?.sharedFiles?.includes(file?.path ?? "")) return false;
    if (file?.content === contentOfItem(item) || file?.content === FOLDER) return false;
    if (!file) return item.isSource === true;
    // Nobody has declared an observed task's outputs, and its command might have left this file alone.
    if (item.isSource || (state.flags.observed && !file.ownership)) return true;
    if (state.flags.observed && !isOutputFile(file) && !isInSweptFolder(task, file.path) && !git.isIgnored(file.path))
      return true;
    return inputs().has(lstatOptional(file.path)?.ino ?? -1) || !yieldsToRestore(file, strategy.writer, git);
  })?.path;
}

function contentOfItem(item: EntryItem): string {
  if (item.type === "file") return fileContent(item.mode, item.hash);
  return item.type === "link" ? linkContent(item.target) : FOLDER;
}

function install(task: TaskRun, entry: Entry): void {
  const { state, strategy } = task;
  const { dir } = task.state.project;
  const manager = task.outputManager();
  const wanted = new Set(entry.manifest.items.map((item) => absolutePath(dir, item.path)));
  const unwanted = manager.look([...manager.journal.outputFiles.keys()].filter((file) => !wanted.has(file)));
  const git = task.context.git.statusOf(() => unwanted.map((file) => file.path));
  const leaving = unwanted.filter((file) => {
    if (strategy.writer === "copy") return true;
    // As after a run, an observed task's leftover that git does not ignore goes only if nobody has edited or committed it.
    const isLeftover = state.flags.observed && isOutputFile(file) && !git.isTracked(file.path);
    const removes = isLeftover || strategy.removesBeforeRun(task, file, git);
    return (removes || !state.flags.observed) && actionBeforeRun(file, removes, git).removes;
  });

  const shared = new Set(task.earlier?.observation?.sharedFiles);
  const [first = path.join(dir, "none")] = wanted;
  const batch = manager.beginBatch(path.dirname(first), strategy.writer, wanted.size === 1);
  try {
    batch.remove(leaving.map((file) => file.path).filter((file) => manager.mayRemove(file)));
    for (const [item, bytes] of entry.contents()) {
      const file = absolutePath(dir, item.path);
      if (shared.has(file) && lstatOptional(file)) continue;
      if (item.type === "file") batch.addFile(file, item.mode & 0o777, bytes, item.hash);
      else if (item.type === "link") batch.addLink(file, item.target);
      else batch.addFolder(file);
    }
    batch.commit();
  } finally {
    batch.discard();
  }
  createOutputFolders(task.outputs.filter(({ kind }) => kind === "dir"));
}
