import fs from "node:fs";
import type { Project } from "../../../model/project/project.ts";
import type { History } from "../../../storage/history/history.ts";
import { isWithin } from "../../../support/paths.ts";
import { findFiles } from "../../../system/files/query.ts";
import { lstatOptional } from "../../../system/files/reading.ts";
import { revisit } from "../../../system/files/snapshot.ts";
import type { Git } from "../../../system/git-facts.ts";
import { type FileOnDisk, fateInClean } from "./ownership.ts";
import type { TaskOutputs } from "./task-outputs.ts";

export interface Cleaning {
  /** Folders that are meant for generated files alone. */
  folders: readonly string[];
  /** Also what the project's tasks have created elsewhere. */
  createdFiles: boolean;
}

export function clean(
  project: Project,
  { folders, createdFiles }: Cleaning,
  outputs: TaskOutputs,
  history: History,
  git: Git,
): void {
  const records = history.loadAll(project.ownerId);
  const files = new Map<string, FileOnDisk>();
  for (const { products, rewritten, observation } of records) {
    const sources = new Set(rewritten);
    const isGuessed = observation?.mode === "package";
    for (const [path, { content }] of revisit(products)) {
      const claim = { content: products.get(path)?.content ?? "", isSource: sources.has(path), isGuessed };
      const isMeant = createdFiles || folders.some((dir) => isWithin(dir, path));
      if (isMeant && files.get(path)?.claim?.content !== content) files.set(path, { path, content, claim });
    }
  }
  // A link in a folder's place goes as itself, and what it leads to stays.
  const inFolders = folders.flatMap((root) =>
    lstatOptional(root)?.isDirectory()
      ? findFiles({ root }, { followLinks: false, emptyFolders: true }).map(({ path }) => path)
      : root,
  );
  for (const file of outputs.lookAtAnyones(inFolders.filter((path) => !files.has(path)))) files.set(file.path, file);

  const facts = git.factsAbout(() => files.keys());
  const fates = Array.from(files.values(), (file) => fateInClean(file, facts));
  outputs.dispose(fates);
  for (const dir of folders)
    if (lstatOptional(dir)?.isDirectory() && fs.readdirSync(dir).length === 0) fs.rmdirSync(dir);

  // What someone puts at those paths from now on is theirs.
  for (const record of records) {
    const products = new Map([...record.products].filter(([file]) => lstatOptional(file)));
    if (products.size === record.products.size) continue;
    history.save(
      { project: project.ownerId, task: record.task },
      { ...record, products, status: "cleaned", inFlight: undefined, incoming: [] },
    );
  }
}
