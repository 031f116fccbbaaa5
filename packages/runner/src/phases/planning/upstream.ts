import type { Project } from "../../model/project/project.ts";
import type { TaskHandle } from "../../model/task/handle.ts";
import { BuildError, raisedAt } from "../../support/errors.ts";
import { didYouMean } from "../../support/suggest.ts";
import type { TaskNode } from "./plan.ts";
import type { TaskFinder } from "./task-finder.ts";

/**
 * The projects that `project` depends on, looking through those that have no task of this name. Those that all projects
 * share come without a task: their content counts, but nothing waits for them.
 */
export async function upstreamOf(
  project: Project,
  name: string,
  finder: TaskFinder,
): Promise<TaskNode["upstreamProjects"]> {
  const reached = new Map<Project, TaskHandle | undefined>();
  const lookingThrough = [project];
  for (const from of lookingThrough) {
    for (const upstream of await dependenciesOf(from, finder)) {
      if (upstream === project || reached.has(upstream)) continue;
      reached.set(upstream, upstream.tasks.find(name));
      if (!upstream.tasks.has(name)) lookingThrough.push(upstream);
    }
  }
  if (![...reached.values()].some(Boolean)) warnIfMistyped(project, name, [...reached.keys()]);
  for (const shared of await sharedDependenciesOf(project, finder))
    if (shared !== project && !reached.has(shared)) reached.set(shared, undefined);
  return Array.from(reached, ([upstream, task]) => ({ project: upstream, task }));
}

/** The projects named in `project.dependsOn`. */
export async function dependenciesOf(project: Project, finder: TaskFinder): Promise<Project[]> {
  const projects: Project[] = [];
  for (const { path, site } of project.declarations.dependencies) {
    try {
      projects.push(await finder.findProject(path, project));
    } catch (error) {
      throw error instanceof BuildError ? Object.assign(raisedAt(site, error), { site }) : error;
    }
  }
  return projects;
}

/** The packages that a workspace's root depends on, directly or not. Any other package can import them. */
export function sharedDependenciesOf(project: Project, finder: TaskFinder): Promise<Project[]> {
  return project.build.once("tsbuild.sharedDependencies", async () => {
    const root = await finder.findProject(":", project);
    const direct: Project[] = [];
    for (const path of root.declarations.workspace.sharedDependencies ?? [])
      direct.push(await finder.findProject(path, root));
    return [...(await closureOf(direct, (each) => dependenciesOf(each, finder)))].filter((each) => each !== root);
  });
}

/** These projects, and all that can be reached from them. */
export async function closureOf(
  start: Iterable<Project>,
  next: (project: Project) => Promise<readonly Project[]> | readonly Project[],
): Promise<Set<Project>> {
  const reached = new Set(start);
  for (const project of reached) for (const each of await next(project)) reached.add(each);
  return reached;
}

/** It is fine for `"^name"` to find nothing, unless the name is a path, or is unknown here but close to one upstream. */
function warnIfMistyped(project: Project, name: string, upstream: readonly Project[]): void {
  if (project.tasks.has(name)) return;
  const hint = name.startsWith(":")
    ? " Write a task's path without the '^'."
    : didYouMean(
        name,
        upstream.flatMap(({ tasks }) => tasks.names),
      );
  if (hint === "") return;
  project.build.once(`tsbuild.mistyped ${project.path} ${name}`, () =>
    project.logger.warn(`"^${name}" finds no task in the projects that ${project} depends on.${hint}`),
  );
}
