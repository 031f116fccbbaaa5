import type { ProjectDescriptor } from "../../model/settings/descriptor.ts";
import type { TaskHandle } from "../../model/task/handle.ts";
import { findAffected } from "../../phases/planning/affected.ts";
import { filterProjects } from "../../phases/planning/filter.ts";
import { buildGraph } from "../../phases/planning/graph.ts";
import type { ReportTools } from "./report-tools.ts";

type Listed = Map<ProjectDescriptor | TaskHandle, string | undefined>;

/**
 * Those of these projects and their tasks that pass `--filter` and `--affected`, each with the reason why it is affected.
 * Nothing if neither option was given.
 */
export async function narrowListing(
  descriptors: readonly ProjectDescriptor[],
  { configurator, planner }: ReportTools,
): Promise<Listed | undefined> {
  const { finder, options } = planner();
  const filters = options.yielding.valuesOf("filter");
  if (filters.length === 0 && options.affected === undefined) return undefined;
  const filtered = filters.length > 0 ? await filterProjects(filters, finder) : undefined;
  const projects = (await configurator.projects(descriptors)).filter((each) => filtered?.has(each) ?? true);
  const handles = projects.flatMap(({ tasks }) => tasks.names.map((name) => tasks.named(name)));
  if (options.affected === undefined)
    return new Map([...projects.map(({ descriptor }) => descriptor), ...handles].map((each) => [each, undefined]));

  const graph = await buildGraph(handles, new Set(), finder, []);
  const reasons = await findAffected(graph, options.affected, planner(), projects);
  const listed: Listed = new Map();
  for (const project of projects) if (reasons.has(project)) listed.set(project.descriptor, reasons.get(project));
  for (const handle of handles.filter((each) => reasons.has(each))) {
    listed.set(handle, reasons.get(handle));
    // A project of which `--affected` would run any task may have to be deployed.
    if (!listed.has(handle.project.descriptor)) listed.set(handle.project.descriptor, reasons.get(handle));
  }
  return listed;
}
