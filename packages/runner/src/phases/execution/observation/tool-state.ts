import path from "node:path";
import { isDirectory, listOptionalDirectory } from "../../../system/files/reading.ts";
import type { TaskRun } from "../strategy.ts";
import { isToolState } from "./scratch-paths.ts";

/**
 * Takes away what would make an incremental tool skip work, and so hide inputs and output files. Returns the files among
 * these that are another task's, and have to be put back.
 */
export function clearToolState(task: TaskRun): string[] {
  const { state, earlier } = task;
  const { owners, git } = task.context;
  const outputs = task.outputManager();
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
  const isAnothers = (file: string): boolean => owners.isAnothers(state.id, file);

  const found = outputs.look(
    new Set([
      ...usual.filter((file) => isToolState(file) && !isAnothers(file)),
      ...(earlier?.observation?.toolState ?? []),
    ]),
  );
  const status = git.statusOf(() => found.map((file) => file.path));
  const going = found.filter((file) => !status.isTracked(file.path));
  outputs.apply(going.map((file) => ({ file, removes: true, backup: "quietly" })));
  return going.map((file) => file.path).filter(isAnothers);
}
