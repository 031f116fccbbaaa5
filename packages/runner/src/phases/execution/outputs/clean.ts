import fs from "node:fs";
import type { Project } from "../../../model/project/project.ts";
import type { History } from "../../../storage/history/history.ts";
import { isWithin } from "../../../support/paths.ts";
import { findFiles } from "../../../system/files/query.ts";
import { lstatOptional } from "../../../system/files/reading.ts";
import { revisit } from "../../../system/files/snapshot.ts";
import type { Git } from "../../../system/git-status.ts";
import type { OutputManager } from "./output-manager.ts";
import { actionInClean, type FileOnDisk } from "./removal-rules.ts";

export interface Cleaning {
  /** Folders that are meant for generated files alone. */
  folders: readonly string[];
  /** Also what the project's tasks have created elsewhere. */
  createdFiles: boolean;
}

export function clean(
  project: Project,
  { folders, createdFiles }: Cleaning,
  outputs: OutputManager,
  history: History,
  git: Git,
): void {
  const records = history.loadAll(project.ownerId);
  const files = new Map<string, FileOnDisk>();
  for (const { outputFiles, rewritten, observation } of records) {
    const sources = new Set(rewritten);
    const isGuessed = observation?.mode === "package";
    for (const [path, { content }] of revisit(outputFiles)) {
      const ownership = { content: outputFiles.get(path)?.content ?? "", isSource: sources.has(path), isGuessed };
      const isMeant = createdFiles || folders.some((dir) => isWithin(dir, path));
      if (isMeant && files.get(path)?.ownership?.content !== content) files.set(path, { path, content, ownership });
    }
  }
  // A link in a folder's place goes as itself, and what it leads to stays.
  const inFolders = folders.flatMap((root) =>
    lstatOptional(root)?.isDirectory()
      ? findFiles({ root }, { followLinks: false, emptyFolders: true }).map(({ path }) => path)
      : root,
  );
  for (const file of outputs.lookAtAnyones(inFolders.filter((path) => !files.has(path)))) files.set(file.path, file);

  const status = git.statusOf(() => files.keys());
  const actions = Array.from(files.values(), (file) => actionInClean(file, status));
  outputs.apply(actions);
  for (const dir of folders)
    if (lstatOptional(dir)?.isDirectory() && fs.readdirSync(dir).length === 0) fs.rmdirSync(dir);

  // What someone puts at those paths from now on is theirs.
  for (const record of records) {
    const outputFiles = new Map([...record.outputFiles].filter(([file]) => lstatOptional(file)));
    if (outputFiles.size === record.outputFiles.size) continue;
    history.save(
      { project: project.ownerId, task: record.task },
      { ...record, outputFiles, status: "cleaned", inFlight: undefined, incoming: [] },
    );
  }
}
