import type { TaskHandle } from "../../model/task/handle.ts";
import type { ScriptLoader } from "../../scripts/script-loader.ts";
import type { History } from "../../storage/history/history.ts";
import { compareText } from "../../support/text.ts";
import { buildGraph } from "./graph.ts";
import type { Selection } from "./selection.ts";
import type { TaskFinder } from "./task-finder.ts";

export interface Narrowing {
  excluded: ReadonlySet<TaskHandle>;
  filters: readonly string[];
  affected: string | undefined;
  shard: { index: number; count: number } | undefined;
}

/** Keeps the selected tasks that pass `--filter`, then `--affected`, then `--shard`. */
export async function narrow(
  selection: Selection,
  { excluded, filters, affected, shard }: Narrowing,
  sources: { finder: TaskFinder; loader: ScriptLoader; history: History; isListing(handle: TaskHandle): boolean },
): Promise<Selection> {
  const { finder, isListing } = sources;
  if (filters.length === 0 && affected === undefined && !shard) return selection;
  let kept = [...new Set(selection.flat())].filter((handle) => !excluded.has(handle) && !isListing(handle));
  const listings = selection.flat().filter(isListing);
  if (kept.length === 0 && listings.length > 0) return selection;
  if (filters.length > 0) {
    const { filterProjects } = await import("./filter.ts");
    const projects = await filterProjects(filters, finder);
    kept = kept.filter(({ project }) => projects.has(project));
  }
  const wrappers = new Set(kept.filter(({ project, name }) => project.declarations.workspace.wrapperTasks?.has(name)));
  kept = kept.filter((handle) => !wrappers.has(handle));
  if (affected !== undefined) {
    const { findAffected } = await import("./affected.ts");
    const found = await findAffected(await buildGraph(kept, excluded, finder, []), affected, sources);
    kept = kept.filter((handle) => found.has(handle));
  }
  const ours = new Set([...(shard ? deal(kept, shard) : kept), ...listings]);
  // A task that wraps the others is needed wherever one of them runs.
  return selection.map((handles) =>
    handles.some((handle) => ours.has(handle))
      ? handles.filter((handle) => ours.has(handle) || wrappers.has(handle))
      : [],
  );
}

/** By name first, so that each kind of task is spread evenly. */
function deal(handles: readonly TaskHandle[], { index, count }: { index: number; count: number }): TaskHandle[] {
  return handles
    .toSorted((a, b) => compareText(a.name, b.name) || compareText(a.id, b.id))
    .filter((_, at) => at % count === index - 1);
}
