// An incremental tool trusts its state and never looks at its outputs, so the two must be kept or removed together.
import fs from "node:fs";
import path from "node:path";
import { relativePath } from "../../../support/paths.ts";
import { isDirectory, listOptionalDirectory, readOptionalText } from "../../../system/files/reading.ts";
import { orNothing } from "../../../system/watching/watch-list.ts";
import type { TaskRun } from "../strategy.ts";
import { isInUsualOutput } from "./package-scan.ts";
import { isToolState } from "./scratch-paths.ts";

/** These are never a tool's state, so there is no need to read them. */
const PLAIN_OUTPUT = /\.(?:[cm]?[jt]sx?|css|html|map|md|png|jpe?g|gif|svg|webp|ico|woff2?|wasm|node|zip|t?gz)$/;
/** Nobody keeps work of their own in a cache, or in a folder such as `node_modules/.astro`. Code there is no state. */
const TOOL_FOLDER =
  /(?:^|\/)(?:\.?cache\/[^/]+$|node_modules\/\.(?!bin\/|pnpm\/|store\/|bun\/)[^/]+\/.*(?<!\.[cm]?[jt]s)$)/;
const LARGEST_STATE = 32 * 1024 * 1024;

/** Removes the state before a cold run. It returns the files among it that are another task's, and have to be put back. */
export function clearToolState(task: TaskRun): string[] {
  const { state, earlier, context } = task;
  const { dir } = state.project;
  const projectFolders = state.project.descriptor.subtree.map((each) => each.dir);
  const inside = (folder: string): string[] =>
    isDirectory(folder) ? listOptionalDirectory(folder).map((name) => path.join(folder, name)) : [];
  const folders = [
    dir,
    ...inside(dir).filter((each) => !projectFolders.includes(each) && !each.endsWith("node_modules")),
  ];
  const usual = [...folders, path.join(dir, "node_modules", ".tmp"), path.join(dir, "node_modules", ".cache")].flatMap(
    inside,
  );
  const isAnothers = (file: string): boolean => context.owners.isAnothers(state.id, file);
  const named = usual.filter((file) => isToolState(file) && !isAnothers(file));
  return removeState(task, [...named, ...(earlier?.observation?.toolState ?? [])]).filter(isAnothers);
}

/** A restore replaces the outputs, and the state among them. State in a scratch folder would be left describing the old ones. */
export function clearScratchState(task: TaskRun): void {
  const known = task.earlier?.observation?.toolState ?? [];
  removeState(
    task,
    known.filter((file) => task.context.observer.places.isScratch(file)),
  );
}

function removeState(task: TaskRun, files: readonly string[]): string[] {
  const { observer, git } = task.context;
  const isScratch = (file: string): boolean => observer.places.isScratch(file);
  for (const file of files) if (isScratch(file)) fs.rmSync(file, { force: true });
  const manager = task.outputManager();
  const found = manager.look(new Set(files.filter((file) => !isScratch(file))));
  const status = git.statusOf(() => found.map((file) => file.path));
  const going = found.filter((file) => !status.isTracked(file.path));
  manager.apply(going.map((file) => ({ file, removes: true, backup: "quietly" })));
  return going.map((file) => file.path);
}

/** Whether a file that the task created could be its state. A later warm run shows whether it is. */
export function mayBeState(task: TaskRun, file: string, outputs: readonly string[]): boolean {
  const { project } = task.state;
  const isApart = !isInUsualOutput(project, file) || path.basename(file).startsWith(".");
  return (isApart && !PLAIN_OUTPUT.test(file)) || isSurelyState(task, file, outputs);
}

/** Whether a file is safe to treat as state, even if it was there before the task first ran. */
export function isSurelyState({ state, context }: TaskRun, file: string, outputs: readonly string[]): boolean {
  if (isToolState(file) || TOOL_FOLDER.test(relativePath(state.project.dir, file))) return true;
  const others = outputs.filter((each) => each !== file).slice(0, 50);
  const mayList =
    others.length > 0 && !PLAIN_OUTPUT.test(file) && (context.files.statsOf(file)?.size ?? 0) < LARGEST_STATE;
  return mayList && unlistedIn([file], others).length === 0;
}

/** State names the source of each output. This gives the outputs whose name, up to its first dot, is in none of these files. */
export function unlistedIn(stateFiles: readonly string[], outputs: readonly string[]): string[] {
  const text = stateFiles.map((file) => orNothing(() => readOptionalText(file)) ?? "").join("\n");
  const names = new Set(text.split(/[\s"'\\/.,:;=()[\]{}]+/));
  return outputs.filter(
    (file) =>
      !stemOf(file)
        .split(/[\s,()[\]{}]+/)
        .every((word) => !word || names.has(word)),
  );
}

export function stemOf(file: string): string {
  return path.basename(file).split(".")[0] ?? "";
}
