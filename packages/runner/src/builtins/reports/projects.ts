import type { ProjectDescriptor } from "../../model/settings/descriptor.ts";
import type { Task } from "../../model/task/task.ts";
import { childrenOf } from "../../phases/planning/task-finder.ts";
import { relativePath } from "../../support/paths.ts";
import { compareText } from "../../support/text.ts";
import { drawTree } from "./tree.ts";

export function configureProjects(task: Task): void {
  const { descriptor, rootDir } = task.project;
  const label = ({ id, name, dir, alias, parent }: ProjectDescriptor): string => {
    const title = id === ":" ? `Root project '${name}'` : `${parent ? "Project" : "Included build"} '${id}'`;
    const folder = relativePath(rootDir, dir);
    const notes = [alias, folder === id.slice(1).replaceAll(":", "/") ? "" : `in ${folder || "."}`].filter(Boolean);
    return notes.length > 0 ? `${title} (${notes.join(", ")})` : title;
  };
  const children = (parent: ProjectDescriptor): ProjectDescriptor[] =>
    [...childrenOf(parent).values()].sort((a, b) => compareText(a.id, b.id));
  task.doLast(({ logger }) => logger.quiet("%s", drawTree([descriptor], { label, children }).join("\n")));
}
