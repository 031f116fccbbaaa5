import type { Project } from "../../model/project/project.ts";
import { parseReadKey } from "../../model/properties/reads.ts";
import type { Build } from "../../model/settings/build.ts";
import type { ProjectDescriptor } from "../../model/settings/descriptor.ts";
import type { Known, OutputSpec, TaskState } from "../../model/task/state.ts";
import type { TaskRecord } from "../../storage/history/record.ts";
import type { ResolvedInput } from "../execution/fingerprint/inputs.ts";
import type { Examined } from "../execution/steps/fingerprint.ts";
import { knownOutputsOf } from "../planning/footprint.ts";
import { onlyGathers, type Plan, type TaskNode } from "../planning/plan.ts";
import { definitionOf } from "./definition.ts";

/** A plan as plain data, with all that it takes to find its tasks up to date. Numbers are places in its lists. */
export interface Outline {
  projects: ProjectOutline[];
  tasks: TaskOutline[];
}

export interface ProjectOutline {
  /** The last name of its path, or the prefix of the build whose root it is. */
  name: string;
  parent?: number | undefined;
  dir: string;
  alias?: string | undefined;
  upstream?: number[] | undefined;
}

export const EDGES = ["dependencies", "mustRunAfter", "shouldRunAfter", "finalizers", "finalizes"] as const;
const FLAGS = ["enabled", "cacheable", "observed", "runsCommands", "ownsFolder", "role", "terminal"] as const;

export interface TaskOutline extends Pick<TaskNode, "isNamed" | "isRequired" | "turn"> {
  name: string;
  project: number;
  edges: Partial<Record<(typeof EDGES)[number], number[]>>;
  upstreamProjects: [project: number, task: number | null][];
  flags: Partial<Pick<TaskState, (typeof FLAGS)[number]>>;
  isCopy: boolean;
  outputs: OutputSpec[] | undefined;
  inputTasks: number[];
  /** Whether it has anything to do of its own. */
  acts: boolean;
  /** If its own project's scripts may be enough to run it. */
  definition: string | undefined;
  /** Unless it has to be looked at with its scripts. */
  summary: Summary | undefined;
}

/** What looking at a task came to, as far as that follows from its configuration. */
export interface Summary extends Known {
  outputs: OutputSpec[];
  inputs: ResolvedInput[];
}

/** Collects the summaries of a build's real tasks. */
export class Summaries {
  readonly byTask = new Map<string, Summary | undefined>();
  /** Whether any task has had work to do. */
  hasWorked = false;
  #hasRunActions = false;

  readonly add = (task: Examined, record: TaskRecord): void => {
    const { state, earlier } = task;
    this.hasWorked ||= record !== earlier;
    if (state.standIn) return;
    // A function may give what an action has left in a variable, and give something else in a build without that action.
    this.byTask.set(state.id, this.#hasRunActions && state.hasLazyValues ? undefined : summaryOf(task, record));
    this.#hasRunActions ||= state.runsScriptCode && record !== earlier;
  };
}

/** Nothing, if looking at the task again could give something else although its configuration is the same. */
function summaryOf(
  { state, outputs, inputs, declared, alwaysRuns }: Examined,
  { reads, holdsSecret }: TaskRecord,
): Summary | undefined {
  const copiesFiles = Object.keys(reads).some((key) => parseReadKey(key).kind === "copied files");
  // Whether `[id]` is a name or a pattern depends on the disk.
  const isAmbiguous = [...inputs.flatMap(({ queries }) => queries), ...outputs.map(({ query }) => query)].some(
    ({ include = [], exclude = [] }) => [...include, ...exclude].some(({ base, glob }) => (base + glob).includes("[")),
  );
  return alwaysRuns || copiesFiles || isAmbiguous || state.conditions.length > 0
    ? undefined
    : { values: declared, reads, holdsSecret, outputs, inputs };
}

/** `isEntangled`: no task can run without every script. */
export function outlineOf(
  plan: Plan,
  build: Build,
  summaries: ReadonlyMap<string, Summary | undefined>,
  isEntangled: boolean,
): Outline {
  const descriptors = descriptorsOf(build);
  const places = new Map(descriptors.map((descriptor, index) => [descriptor, index]));
  const placeOf = ({ descriptor }: Project): number => places.get(descriptor) ?? 0;
  const projects = descriptors.map(
    ({ parent, path, dir, alias, build: own }): ProjectOutline => ({
      name: parent ? path.slice(path.lastIndexOf(":") + 1) : own.prefix,
      parent: parent && places.get(parent),
      dir,
      alias,
    }),
  );
  const reached = new Set(plan.map(({ state }) => state.project));
  for (const project of reached) {
    const { upstream } = project.declarations;
    (projects[placeOf(project)] as ProjectOutline).upstream = upstream?.map(placeOf);
    for (const each of upstream ?? []) reached.add(each);
  }

  const indexes = new Map(plan.map(({ state, index }) => [state.id, index]));
  const tasks = plan.map((node): TaskOutline => {
    const { state, isNamed, isRequired, turn } = node;
    const summary = summaries.get(state.id);
    // Lazy values are asked for in any case, which shows whether they print.
    const definition = isEntangled && !state.hasLazyValues ? undefined : definitionOf(state);
    return {
      name: state.handle.name,
      project: placeOf(state.project),
      isNamed,
      isRequired,
      turn,
      edges: Object.fromEntries(
        EDGES.filter((kind) => node[kind].length > 0).map((kind) => [kind, node[kind].map(({ index }) => index)]),
      ),
      upstreamProjects: node.upstreamProjects.map(({ project, task }) => [
        placeOf(project),
        indexes.get(task?.id ?? "") ?? null,
      ]),
      flags: Object.fromEntries(
        FLAGS.filter((flag) => state[flag] || flag === "enabled").map((flag) => [flag, state[flag]]),
      ),
      isCopy: state.expectedProducts !== undefined,
      outputs: state.outputs.length === 0 ? undefined : (summary?.outputs ?? knownOutputsOf(state)),
      inputTasks: state.inputTasks.flatMap(({ id }) => indexes.get(id) ?? []),
      acts: state.enabled && (!onlyGathers(state) || state.conditions.length > 0),
      definition: isEntangled ? undefined : definition,
      summary,
    };
  });
  return { projects, tasks };
}

/** Each after its parent. */
function descriptorsOf(build: Build): ProjectDescriptor[] {
  return [...new Set([...build.projects, ...[...build.included.values()].flatMap(descriptorsOf)])];
}
