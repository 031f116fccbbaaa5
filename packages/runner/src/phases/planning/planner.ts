import type { TaskGraph } from "../../model/project/project.ts";
import { inScope } from "../../model/scope.ts";
import type { TaskHandle } from "../../model/task/handle.ts";
import type { ScriptLoader } from "../../scripts/script-loader.ts";
import type { History } from "../../storage/history/history.ts";
import { ContextError, throwAll } from "../../support/errors.ts";
import { ancestorsOf } from "../configuration/configurator.ts";
import { rankTasks } from "./cycles.ts";
import { OutputIndex } from "./declared-paths.ts";
import { withdrawGeneratedPropertyFiles } from "./generated-property-files.ts";
import { buildGraph, type Graph } from "./graph.ts";
import { narrow } from "./narrow-selection.ts";
import { orderTasks } from "./order.ts";
import { hardPredecessorsOf, type Plan, predecessorsOf, type TaskNode } from "./plan.ts";
import { collecting, type Selection, selectTasks, type YieldingOptions } from "./selection.ts";
import type { TaskFinder } from "./task-finder.ts";
import { validateTasks } from "./validation.ts";

export interface PlanOptions {
  args: readonly string[];
  excluded: readonly string[];
  yielding: YieldingOptions;
  anyOrder: boolean;
  /** A git ref, or empty for the default base. */
  affected: string | undefined;
  shard: { index: number; count: number } | undefined;
}

export interface Planner {
  finder: TaskFinder;
  loader: ScriptLoader;
  history: History;
  options: PlanOptions;
  isGreedy(handle: TaskHandle): boolean;
  /** Whether it applies `--filter` and `--affected` to what it lists, and so is never left out by them. */
  isListing(handle: TaskHandle): boolean;
}

/** Turns words into a plan. Whatever is wrong with them, the graph or, if `validates`, the tasks is reported at once. */
export async function planTasks(words: readonly string[], planner: Planner, validates: boolean): Promise<Plan> {
  const { finder, options } = planner;
  const errors: unknown[] = [];
  let selection = await select(words, planner, errors);
  if (errors.length === 0 && !selection.flat().some(planner.isGreedy)) options.yielding.confirm();
  const excluded = new Set<TaskHandle>();
  for (const word of options.excluded)
    for (const handle of await collecting(errors, () => finder.select(word), [])) excluded.add(handle);
  if (!selection.flat().some(planner.isGreedy)) {
    const { affected, shard } = options;
    warnOfFanOuts(words, planner);
    selection = await narrow(
      selection,
      { excluded, filters: options.yielding.valuesOf("filter"), affected, shard },
      planner,
    );
  }

  const graph = await buildGraph(selection.flat(), excluded, finder, errors);
  const states = Array.from(graph.values(), ({ state }) => state);
  for (const state of states) state.isSealed = true;
  withdrawGeneratedPropertyFiles(states);
  const ranks = await rank(graph, finder, errors);
  const outputs = new OutputIndex(graph.values());
  if (validates) errors.push(...outputs.clashes(), ...(await validateTasks(states)));
  throwAll(errors);
  return order(selection, graph, ranks, outputs, options.anyOrder);
}

/** As in pnpm, `--filter` chooses among all projects, whichever folder the command was started in. */
async function select(words: readonly string[], planner: Planner, errors: unknown[]): Promise<Selection> {
  const {
    finder,
    isGreedy,
    options: { yielding },
  } = planner;
  const here = await selectTasks(words, finder, errors, isGreedy, yielding);
  // After a word that selects nothing, options are left unread.
  const isFiltered =
    yielding.valuesOf("filter").length > 0 ||
    (errors.length > 0 && words.some((word) => /^--filter(?:=|$)/.test(word)));
  if (!isFiltered || !finder.current.parent) return here;
  errors.length = 0;
  for (const { state } of here.flat()) for (const option of state.options.values()) option.given = undefined;
  return selectTasks(words, finder.atRoot(), errors, isGreedy, yielding);
}

function warnOfFanOuts(words: readonly string[], { finder, options }: Planner): void {
  if (options.yielding.valuesOf("filter").length > 0) return;
  const projects = [finder.current];
  for (const descriptor of projects) {
    const project = finder.configured(descriptor);
    if (!project) continue;
    for (const child of descriptor.children.values()) projects.push(child);
    for (const [name, caveat] of project.declarations.workspace.caveats ?? []) {
      const warning = words.includes(name) ? caveat({ words, args: options.args }) : undefined;
      if (warning) project.logger.warn("%s", warning);
    }
  }
}

async function rank(graph: Graph, finder: TaskFinder, errors: unknown[]): Promise<Map<TaskNode, number>> {
  const cycles: unknown[] = [];
  const ranks = rankTasks(graph.values(), cycles);
  if (cycles.length === 0) return ranks;
  const { breakDevelopmentCycles } = await import("./development-cycles.ts");
  await breakDevelopmentCycles(graph, finder);
  return rankTasks(graph.values(), errors);
}

function order(
  selection: Selection,
  graph: Graph,
  ranks: Map<TaskNode, number>,
  outputs: OutputIndex,
  anyOrder: boolean,
): Plan {
  const words = selection.map((handles) => handles.flatMap((handle) => graph.get(handle) ?? []));
  const declared = orderTasks(words, {
    soft: (node) => node.shouldRunAfter,
    hard: hardPredecessorsOf,
    rank: (node) => ranks.get(node) ?? 0,
  });
  for (const [node, kept] of declared) node.shouldRunAfter = kept;
  const nodes = [...declared.keys()];

  // A reader follows a writer only where that yields to declared relations and word order, so it takes a second pass.
  const ignoresWords = anyOrder && !nodes.some(({ state }) => state.kind === "delete");
  const implied = new Map(
    nodes.map((node) => [
      node,
      outputs.writersFor(node).filter(({ wordIndex }) => ignoresWords || wordIndex <= node.wordIndex),
    ]),
  );
  if (nodes.every((node) => implied.get(node)?.length === 0)) return nodes;
  const indexes = new Map(nodes.map((node) => [node, node.index]));
  const final = orderTasks(words, {
    soft: (node) => implied.get(node) ?? [],
    hard: predecessorsOf,
    rank: (node) => indexes.get(node) ?? 0,
  });
  for (const [node, kept] of final) node.shouldRunAfter = [...node.shouldRunAfter, ...kept];
  return [...final.keys()];
}

/** Calls `whenReady` for the projects that have a scheduled task, and for their ancestors. */
export async function announcePlan(plan: Plan): Promise<void> {
  const projects = new Set(
    [...new Set(plan.map(({ state }) => state.project))].flatMap((project) => [...ancestorsOf(project), project]),
  );
  const listeners = [...projects].filter(({ declarations }) => declarations.whenReady.length > 0);
  if (listeners.length === 0) return;
  const tasks = Object.freeze(plan.map(({ state }) => state.task));
  const ids = new Set(plan.map(({ state }) => state.id));
  for (const project of listeners) {
    const graph: TaskGraph = {
      tasks,
      hasTask: (path) =>
        ids.has(project.build.qualify(path.startsWith(":") ? path : `${project.path.replace(/:$/, "")}:${path}`)),
    };
    try {
      for (const inspect of project.declarations.whenReady)
        await inScope({ reads: project.outsideReads }, () => inspect(graph));
    } catch (error) {
      throw new ContextError(`A whenReady callback of ${project} failed.`, error);
    }
  }
}
