import path from "node:path";
import type { Project } from "../../../model/project/project.ts";
import type { History } from "../../../storage/history/history.ts";
import { emptyRecord } from "../../../storage/history/record.ts";
import { type FileQuery, findFiles, queriesFor } from "../../../system/files/query.ts";
import { changesBetween, digestOf, hasFresherStamps, takeSnapshot } from "../../../system/files/snapshot.ts";
import { git, splitPaths } from "../../../system/git.ts";

/** Covers a project's files that git does not ignore. Their stamps are kept like a task's inputs. */
export function digestOfSources(project: Project, history: History, rootDir: string): string {
  const address = { project: project.ownerId, task: "(sources)" };
  const earlier = history.load(address)?.inputs ?? new Map();
  const files = sourceQueriesOf(project).flatMap((query) => findFiles(query, { followLinks: true }));
  const inputs = takeSnapshot(files, earlier);
  if (hasFresherStamps(earlier, inputs) || changesBetween(earlier, inputs).length > 0)
    history.save(address, { ...emptyRecord(address.task, rootDir), inputs });
  return digestOf(inputs, project.dir);
}

/** Outside a repository, or in a folder that it ignores, that is everything but installed packages. */
export function sourceQueriesOf({ dir }: Project): FileQuery[] {
  const listed = splitPaths(git(dir, "ls-files", "--cached", "--others", "--exclude-standard", "-z") ?? "");
  return listed.length > 0
    ? listed.map((file) => ({ root: path.resolve(dir, file) }))
    : queriesFor(dir, ["**", "!node_modules", "!**/node_modules"]);
}
