import type { Project } from "../../model/project/project.ts";
import type { TaskHandle } from "../../model/task/handle.ts";
import type { Relation } from "../../model/task/state.ts";
import { BuildError, type CallSite, ContextError, raisedAt } from "../../support/errors.ts";
import { getOrCreate } from "../../support/lazy.ts";
import { compareText } from "../../support/text.ts";
import { nodesWhoseDigestCounts, type TaskNode } from "./plan.ts";
import type { TaskFinder } from "./task-finder.ts";
import { dependenciesOf, sharedDependenciesOf, upstreamOf } from "./upstream.ts";

export type Graph = ReadonlyMap<TaskHandle, TaskNode>;

/** Finds every task that the selected ones need. A reference that leads nowhere adds to `errors`. */
export async function buildGraph(
  selected: readonly TaskHandle[],
  excluded: ReadonlySet<TaskHandle>,
  finder: TaskFinder,
  errors: unknown[],
): Promise<Graph> {
  const graph = new Map<TaskHandle, TaskNode>();
  const nodeOf = (handle: TaskHandle): TaskNode => getOrCreate(graph, handle, () => createNode(handle));
  const orderings: { list: TaskNode[]; target: TaskHandle }[] = [];

  for (const handle of selected) if (!excluded.has(handle)) nodeOf(handle).isNamed = true;
  // The loop also reaches the nodes that it adds.
  for (const node of graph.values()) {
    for (const relation of node.state.relations) {
      const { kind } = relation;
      const targets = targetsOf(node, relation, finder, errors);
      for (const target of targets instanceof Promise ? await targets : targets) {
        if (kind === "mustRunAfter" || kind === "shouldRunAfter") orderings.push({ list: node[kind], target });
        else if (excluded.has(target)) {
          if (kind === "dependsOn") node.excluded.add(target);
        } else if (kind === "dependsOn") node.dependencies.push(nodeOf(target));
        else {
          node.finalizers.push(nodeOf(target));
          nodeOf(target).finalizes.push(node);
        }
      }
    }
  }
  for (const { list, target } of orderings) if (graph.has(target)) list.push(nodeOf(target));

  for (const node of graph.values()) {
    for (const list of [node.dependencies, node.mustRunAfter, node.shouldRunAfter, node.finalizers, node.finalizes])
      sortUniquely(list);
  }
  const required = new Set([...graph.values()].filter(({ isNamed }) => isNamed));
  for (const node of required) {
    node.isRequired = true;
    for (const dependency of node.dependencies) required.add(dependency);
  }
  for (const node of nodesWhoseDigestCounts(graph.values()))
    if (node.excluded.size > 0) await lookBehindExclusions(node, finder);
  await findUpstreamProjects(
    [...graph.values()].filter(({ state }) => state.flags.observed).map(({ state }) => state.project),
    finder,
  );
  return graph;
}

/** Observed in package mode, a task has the files of all these as inputs, whether or not it waits for any of their tasks. */
async function findUpstreamProjects(projects: readonly Project[], finder: TaskFinder): Promise<void> {
  const reached = new Set(projects);
  for (const project of reached) {
    project.declarations.upstream ??= [
      ...(await dependenciesOf(project, finder)),
      ...(await sharedDependenciesOf(project, finder)),
    ];
    for (const upstream of project.declarations.upstream) reached.add(upstream);
  }
}

/** A task is never stale for what it reaches through a dependency, and `-x` must not cut that off. */
async function lookBehindExclusions(node: TaskNode, finder: TaskFinder): Promise<void> {
  for (const handle of node.excluded) {
    const excluded = { ...createNode(handle), upstreamProjects: node.upstreamProjects };
    for (const relation of handle.state.relations.filter(({ kind }) => kind === "dependsOn")) {
      for (const target of await targetsOf(excluded, relation, finder, [])) node.excluded.add(target);
    }
  }
}

export function createNode({ state }: TaskHandle): TaskNode {
  return {
    state,
    dependencies: [],
    mustRunAfter: [],
    shouldRunAfter: [],
    finalizers: [],
    finalizes: [],
    excluded: new Set(),
    upstreamProjects: [],
    isNamed: false,
    isRequired: false,
    index: -1,
    wordIndex: -1,
  };
}

/** It gives a promise only if a project may have to be configured first. */
function targetsOf(
  node: TaskNode,
  { kind, target, site }: Relation,
  finder: TaskFinder,
  errors: unknown[],
): TaskHandle[] | Promise<TaskHandle[]> {
  if (typeof target !== "string") return [target];
  const { project, id } = node.state;
  const unresolved = (error: unknown): TaskHandle[] => {
    if (!(error instanceof BuildError)) throw error;
    const located = raisedAt((error as { site?: CallSite }).site ?? site, error);
    errors.push(new ContextError(`Could not resolve ${kind}("${target}") of task '${id}'.`, located));
    return [];
  };
  if (target.startsWith("^")) {
    return upstreamOf(project, target.slice(1), finder).then((reached) => {
      if (kind === "dependsOn") node.upstreamProjects.push(...reached);
      return reached.flatMap(({ task }) => task ?? []);
    }, unresolved);
  }
  try {
    const found = finder.find(target, project);
    return found instanceof Promise ? found.then((handle) => [handle], unresolved) : [found];
  } catch (error) {
    return unresolved(error);
  }
}

/** Gradle's order: by project depth, project path and name. */
export function compareNodes({ state: a }: TaskNode, { state: b }: TaskNode): number {
  return (
    a.project.descriptor.depth - b.project.descriptor.depth ||
    compareText(a.project.ownerId, b.project.ownerId) ||
    compareText(a.handle.name, b.handle.name)
  );
}

function sortUniquely(list: TaskNode[]): void {
  if (list.length < 2) return;
  const sorted = [...new Set(list)].sort(compareNodes);
  list.length = 0;
  for (const node of sorted) list.push(node);
}
