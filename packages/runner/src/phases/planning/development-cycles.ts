import type { Project } from "../../model/project/project.ts";
import type { TaskHandle } from "../../model/task/handle.ts";
import { compareNodes, type Graph } from "./graph.ts";
import { hardPredecessorsOf, type TaskNode } from "./plan.ts";
import type { TaskFinder } from "./task-finder.ts";
import { closureOf, dependenciesOf } from "./upstream.ts";

/**
 * Drops, with a warning, each `"^name"` dependency that comes only from `devDependencies` and closes a cycle. All such
 * dependencies are taken out and put back in a fixed order, so no more are lost than must be, and always the same ones.
 */
export async function breakDevelopmentCycles(graph: Graph, finder: TaskFinder): Promise<void> {
  const weak: [from: TaskNode, to: TaskNode][] = [];
  for (const node of [...graph.values()].sort(compareNodes))
    for (const target of await weakDependenciesOf(node, finder)) weak.push([node, target]);
  for (const [from, to] of weak) from.dependencies.splice(from.dependencies.indexOf(to), 1);

  for (const [from, to] of weak) {
    if (!waitsFor(to, from)) {
      from.dependencies.push(to);
      from.dependencies.sort(compareNodes);
      continue;
    }
    // Without a task, the project's content counts in place of the result.
    for (const upstream of from.upstreamProjects) if (upstream.task === to.state.handle) upstream.task = undefined;
    from.state.project.logger.warn(
      "%s",
      `${from.state.id} does not wait for ${to.state.id}: that would close a cycle, and only devDependencies ask for it.`,
    );
  }
}

async function weakDependenciesOf(node: TaskNode, finder: TaskFinder): Promise<TaskNode[]> {
  const upstream = new Set(node.upstreamProjects.map(({ task }) => task));
  const candidates = node.dependencies.filter(({ state }) => upstream.has(state.handle));
  if (candidates.length === 0) return [];
  const needed = await closureOf([node.state.project], (project) => productionDependenciesOf(project, finder));
  const named = await namedDependenciesOf(node, finder);
  return candidates.filter(({ state }) => !needed.has(state.project) && !named.has(state.handle));
}

async function productionDependenciesOf(project: Project, finder: TaskFinder): Promise<Project[]> {
  const { devDependencies = [] } = project.declarations.workspace;
  const all = await dependenciesOf(project, finder);
  // One that is there twice was also named by a script.
  return all.filter((each) => !devDependencies.includes(each.path) || all.indexOf(each) !== all.lastIndexOf(each));
}

/** A reference that leads nowhere has been reported already. */
async function namedDependenciesOf({ state }: TaskNode, finder: TaskFinder): Promise<Set<TaskHandle | undefined>> {
  const find = async (reference: string): Promise<TaskHandle> => finder.find(reference, state.project);
  const named = new Set<TaskHandle | undefined>();
  for (const { kind, target } of state.relations) {
    if (kind !== "dependsOn") continue;
    if (typeof target !== "string") named.add(target);
    else if (!target.startsWith("^")) named.add(await find(target).catch(() => undefined));
  }
  return named;
}

function waitsFor(start: TaskNode, goal: TaskNode): boolean {
  const reached = new Set([start]);
  for (const node of reached) for (const predecessor of hardPredecessorsOf(node)) reached.add(predecessor);
  return reached.has(goal);
}
