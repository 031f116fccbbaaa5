import path from "node:path";
import { isDirectory, listOptionalDirectory } from "../../../system/files/reading.ts";
import type { Git } from "../../../system/git-facts.ts";
import type { Owners } from "../outputs/owners.ts";
import type { TaskOutputs } from "../outputs/task-outputs.ts";
import type { Examined } from "../steps/fingerprint.ts";
import { isToolState } from "./scratch.ts";

/**
 * Takes away what would make an incremental tool skip work, and so hide inputs and products. Returns the files among
 * these that are another task's, and have to be put back.
 */
export function clearToolState({ state, earlier }: Examined, outputs: TaskOutputs, owners: Owners, git: Git): string[] {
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
  const facts = git.factsAbout(() => found.map((file) => file.path));
  const going = found.filter((file) => !facts.isTracked(file.path));
  outputs.dispose(going.map((file) => ({ file, removes: true, keeps: "quietly" })));
  return going.map((file) => file.path).filter(isAnothers);
}
