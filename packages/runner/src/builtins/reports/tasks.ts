import type { Task } from "../../model/task/task.ts";
import { getOrCreate } from "../../support/lazy.ts";
import { alignColumns, compareText, plural } from "../../support/text.ts";
import { narrowListing } from "./narrow-listing.ts";
import type { ReportTools } from "./report-tools.ts";

const OTHER = "other";

export function configureTasks(task: Task, tools: ReportTools): void {
  const { configurator, builtIns } = tools;
  const all = task.option("all", {
    type: "boolean",
    description: "List each project's tasks by path, and those without a group or description.",
  });
  const names = task.option("names", { type: "boolean", description: "Print only the names, one to a line." });
  const words = task.option("words", { type: "boolean", description: "Print the names and paths, for completion." });
  const json = task.option("json", { type: "boolean", description: "Print every task of the build as JSON." });
  task.machineReadable = () => names() || words() || json();
  task.doLast(async ({ logger }) => {
    const { project } = task;
    const projects = await configurator.projects(project.descriptor.subtree);
    const narrowed = await narrowListing(project.descriptor.subtree, tools);
    const own = projects
      .flatMap(({ tasks }) => tasks.names.map((name) => tasks.named(name)))
      .filter((handle) => narrowed?.has(handle) ?? true);
    if (json()) {
      const rows = own.map((handle) => {
        const { path, name, group = null, description = null } = handle.get();
        return { path, name, project: handle.project.path, group, description, reason: narrowed?.get(handle) };
      });
      return logger.quiet("%s", JSON.stringify(rows, null, 2));
    }
    if (narrowed && own.length === 0) return names() || words() ? undefined : logger.quiet("No task is left.");
    const handles = [
      ...own,
      ...builtIns.names
        .filter((name) => !narrowed && !own.some((each) => each.name === name))
        .map((name) => builtIns.get(name, project)),
    ];
    if (names()) return logger.quiet("%s", [...new Set(handles.map(({ name }) => name))].sort().join("\n"));
    if (words()) {
      const spellings = own.flatMap(({ name, path, project: { descriptor } }) => [
        ...[name, path, path.slice(project.path.length).replace(/^:/, "")],
        ...(descriptor.alias ? [`${descriptor.alias}:${name}`] : []),
      ]);
      return logger.quiet("%s", [...new Set(spellings)].sort().join("\n"));
    }

    const hasDescribed = own.some((handle) => handle.get().group ?? handle.get().description);
    const groups = new Map<string, Map<string, string>>();
    const hidden = new Set<string>();
    for (const handle of handles) {
      const { group, description } = handle.get();
      const label = all() ? handle.path.slice(project.path.length).replace(/^:/, "") : handle.name;
      const rows =
        group || description || all() || !hasDescribed
          ? getOrCreate(groups, group?.toLowerCase() ?? OTHER, () => new Map())
          : undefined;
      if (!rows) hidden.add(label);
      else if (!rows.get(label)) rows.set(label, description?.split("\n")[0] ?? "");
    }
    const rank = (group: string): number => ["help", OTHER].reverse().indexOf(group);
    const sections = [...groups]
      .sort(([a], [b]) => rank(a) - rank(b) || compareText(a, b))
      .map(([group, rows]) => {
        const lines = alignColumns([...rows].sort(([a], [b]) => compareText(a, b)));
        return [`${group.charAt(0).toUpperCase()}${group.slice(1)} tasks`, ...lines.map((line) => `  ${line}`)].join(
          "\n",
        );
      });
    const more =
      hidden.size > 0
        ? [`'tsbuild tasks --all' also lists ${plural(hidden.size, "task")} without a group or description.`]
        : [];
    logger.quiet("%s", [...sections, ...more].join("\n\n"));
  });
}
