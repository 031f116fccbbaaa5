import type { ProjectDescriptor } from "../../model/settings/descriptor.ts";
import type { Task } from "../../model/task/task.ts";
import { onlyHoldsOthers } from "../../phases/planning/affected.ts";
import { childrenOf } from "../../phases/planning/task-finder.ts";
import { relativePath } from "../../support/paths.ts";
import { compareText } from "../../support/text.ts";
import { narrowListing } from "./narrow-listing.ts";
import type { ReportTools } from "./report-tools.ts";
import { drawTree } from "./tree.ts";

export function configureProjects(task: Task, tools: ReportTools): void {
  const json = task.option("json", { type: "boolean", description: "Print JSON." });
  task.machineReadable = json;
  const { descriptor, rootDir } = task.project;
  const label = ({ id, name, dir, alias, parent }: ProjectDescriptor): string => {
    const title = id === ":" ? `Root project '${name}'` : `${parent ? "Project" : "Included build"} '${id}'`;
    const folder = relativePath(rootDir, dir);
    const notes = [alias, folder === id.slice(1).replaceAll(":", "/") ? "" : `in ${folder || "."}`].filter(Boolean);
    return notes.length > 0 ? `${title} (${notes.join(", ")})` : title;
  };
  const children = (parent: ProjectDescriptor): ProjectDescriptor[] =>
    [...childrenOf(parent).values()].sort((a, b) => compareText(a.id, b.id));
  const withDescendants = (each: ProjectDescriptor): ProjectDescriptor[] => [
    each,
    ...children(each).flatMap(withDescendants),
  ];
  task.doLast(async ({ logger }) => {
    const all = withDescendants(descriptor);
    const narrowed = await narrowListing(all, tools);
    if (!narrowed && !json()) return logger.quiet("%s", drawTree([descriptor], { label, children }).join("\n"));
    const listed = all.filter((each) => !onlyHoldsOthers(each) && (narrowed?.has(each) ?? true));
    const rows = listed.map((each) => ({
      path: each.id,
      name: each.alias ?? each.name,
      dir: relativePath(rootDir, each.dir) || ".",
      reason: narrowed?.get(each),
    }));
    const lines = listed.map((each) => [label(each), narrowed?.get(each)].filter(Boolean).join(": "));
    logger.quiet("%s", json() ? JSON.stringify(rows, null, 2) : lines.join("\n") || "No project is left.");
  });
}
