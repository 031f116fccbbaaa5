// What happens to a task's outputs before it runs, so that it leaves what a clean build would.
import path from "node:path";
import { isWithin } from "../../../support/paths.ts";
import type { FoundFile } from "../../../system/files/query.ts";
import { contentOf, isTooRecent } from "../../../system/files/snapshot.ts";
import type { BeforeRun, TaskRun } from "../strategy.ts";
import { compileOutputs, createOutputFolders, namedFilesOf, scanOutputs, sweptRootsOf } from "./declared-outputs.ts";
import { actionBeforeRun, type FileAction, isOutputFile } from "./removal-rules.ts";

/** Whether the file lies in one of the last run's `outputs.dir` or `outputs.files`, which are emptied before a rerun. */
export function isInSweptFolder({ earlier }: TaskRun, file: string): boolean {
  return earlier?.swept.some((root) => isWithin(root, file)) ?? false;
}

/** Decides what to remove and what to back up, among the last run's output files that are `isCandidate`. */
export function decideActions(task: TaskRun, isCandidate: (file: string) => boolean): FileAction[] {
  const { state, strategy, fingerprint } = task;
  const manager = task.outputManager();
  const isDeclared = compileOutputs(task.outputs);
  const named = namedFilesOf(task.outputs);
  const paths = [...new Set([...manager.journal.outputFiles.keys(), ...named])].filter(
    (file) => manager.mayRemove(file) && !fingerprint.inputs.has(file) && (isCandidate(file) || isDeclared(file)),
  );
  const git = task.context.git.statusOf(() => paths);
  const keepsAll = state.flags.keepsOutputs && !state.flags.observed;
  const actions = manager.lookAtAnyones(paths).map((file): FileAction => {
    // The command is about to overwrite a file that no task has written.
    if (!file.ownership) return { file, removes: false, backup: "quietly" };
    // Nobody has declared this file, and git does not ignore it, so it may be a person's by now.
    if (state.flags.observed && !isDeclared(file.path) && !git.isIgnored(file.path))
      return { ...actionBeforeRun(file, false, git), removes: false };
    const removes = !keepsAll && strategy.removesBeforeRun(task, file, git);
    return actionBeforeRun(file, removes, git, named.includes(file.path));
  });
  for (const { file, removes } of actions) {
    const mayBeSource =
      !isOutputFile(file) || (state.flags.observed && !isDeclared(file.path) && git.isTracked(file.path));
    if (!removes && mayBeSource) manager.journal.sources.add(file.path);
  }
  return actions;
}

/** Notes the files that are there now, and marks the task as unfinished, so that a killed build can tell its files apart. */
export function beginRun(
  task: TaskRun,
  hidesForeignFiles: boolean,
  otherFiles: readonly FoundFile[] = [],
  otherFolders: string[] = [],
): BeforeRun {
  const manager = task.outputManager();
  const scanned = task.outputs.filter(({ kind }) => kind !== "managed");
  const found = scanOutputs(scanned);
  const hidden = new Set(hidesForeignFiles ? hideForeignFiles(task, found) : []);
  const now = Date.now();
  const files: BeforeRun["files"] = new Map();
  for (const { path: file, stats } of [...found, ...otherFiles])
    if (!hidden.has(file))
      files.set(file, { stats, content: isTooRecent(stats, now) ? contentOf(file, stats) : undefined });
  const inFlight = {
    marker: task.context.processes.deathMarker(),
    outputs: scanned.map(({ query }) => query),
    present: scanned.length > 0 ? [...files.keys()] : [],
    hidden: manager.backups.copiesOf([...hidden]),
    ...(otherFolders.length > 0 && { undeclared: { folders: otherFolders, since: now } }),
  };
  manager.journal.saveUnfinished({ inFlight });
  createOutputFolders(scanned);
  return { files, hidden: [...hidden], borrowed: [] };
}

/**
 * A tool that finds the output of a run by hand may skip writing it, and the cache would then get only a part. So before
 * the first run, other ignored files are moved out of the output folder. Those that the task does not write are put back
 * afterwards, and only they are moved again in later runs.
 */
function hideForeignFiles(task: TaskRun, found: readonly FoundFile[]): string[] {
  const { state, earlier, fingerprint, context } = task;
  const manager = task.outputManager();
  const known = earlier?.foreignFiles && new Set(earlier.foreignFiles);
  const roots = sweptRootsOf(task.outputs).filter((root) => !isWithin(root, state.project.dir));
  const buildStart = Date.now() - process.uptime() * 1000;
  const candidates = found.filter(
    ({ path: file, root, stats }) =>
      (known?.has(file) ?? true) &&
      roots.includes(root) &&
      !stats.isDirectory() &&
      (stats.ctimeMs < buildStart || manager.returned.includes(file)) &&
      !file.split(path.sep).includes("node_modules") &&
      !(fingerprint.inputs.has(file) || manager.journal.ownershipOf(file) || context.owners.isAnothers(state.id, file)),
  );
  const git = context.git.statusOf(() => candidates.flatMap(({ path: file, root }) => [file, path.join(root, "file")]));
  const hidden = candidates
    .filter(({ path: file, root }) => git.isIgnored(file) && git.isInIgnoredFolder(path.join(root, "file")))
    .map(({ path: file }) => file);
  manager.apply(manager.look(hidden).map((file) => ({ file, removes: true, backup: "quietly" })));
  return hidden;
}
