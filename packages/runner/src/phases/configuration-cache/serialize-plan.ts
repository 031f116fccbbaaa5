import type { Project } from "../../model/project/project.ts";
import type { Build } from "../../model/settings/build.ts";
import type { ProjectDescriptor } from "../../model/settings/descriptor.ts";
import type { OutputSpec, TaskState } from "../../model/task/state.ts";
import { knownOutputsOf } from "../planning/declared-paths.ts";
import { onlyGathers, type Plan, type TaskNode } from "../planning/plan.ts";
import type { EvaluatedTask } from "./serialize-task.ts";

/** A plan as plain data. Projects and tasks refer to each other by their places in these lists. */
export interface SerializedPlan {
  projects: SerializedProject[];
  tasks: SerializedTask[];
}

export interface SerializedProject {
  /** The last name of its path, or the prefix of the build whose root it is. */
  name: string;
  parent?: number | undefined;
  dir: string;
  alias?: string | undefined;
  upstream?: number[] | undefined;
}

export const EDGES = ["dependencies", "mustRunAfter", "shouldRunAfter", "finalizers", "finalizes"] as const;

export interface SerializedTask
  extends Pick<TaskNode, "isNamed" | "isRequired" | "wordIndex">,
    Pick<TaskState, "kind" | "flags" | "scriptCode"> {
  name: string;
  project: number;
  edges: Partial<Record<(typeof EDGES)[number], number[]>>;
  upstreamProjects: [project: number, task: number | null][];
  inputTasks: number[];
  /** False for a task that is disabled, or only gathers others. */
  hasWork: boolean;
  /** Unset if it has to be evaluated by its scripts in every build. `outputs` then holds what is known of its outputs. */
  evaluated: EvaluatedTask | undefined;
  outputs: OutputSpec[] | undefined;
}

export function serializePlan(
  plan: Plan,
  build: Build,
  evaluated: ReadonlyMap<string, EvaluatedTask | undefined>,
): SerializedPlan {
  const descriptors = descriptorsOf(build);
  const places = new Map(descriptors.map((descriptor, index) => [descriptor, index]));
  const placeOf = ({ descriptor }: Project): number => places.get(descriptor) ?? 0;
  const projects = descriptors.map(
    ({ parent, path, dir, alias, build: own }): SerializedProject => ({
      name: parent ? path.slice(path.lastIndexOf(":") + 1) : own.prefix,
      parent: parent && places.get(parent),
      dir,
      alias,
    }),
  );
  const reached = new Set(plan.map(({ state }) => state.project));
  for (const project of reached) {
    const { upstream } = project.declarations;
    (projects[placeOf(project)] as SerializedProject).upstream = upstream?.map(placeOf);
    for (const each of upstream ?? []) reached.add(each);
  }

  const indexes = new Map(plan.map(({ state, index }) => [state.id, index]));
  const tasks = plan.map((node): SerializedTask => {
    const { state, isNamed, isRequired, wordIndex } = node;
    const { kind, flags, scriptCode } = state;
    const edges = EDGES.filter((edge) => node[edge].length > 0).map((edge) => [
      edge,
      node[edge].map(({ index }) => index),
    ]);
    return {
      ...{ isNamed, isRequired, wordIndex, kind, flags, scriptCode },
      name: state.handle.name,
      project: placeOf(state.project),
      edges: Object.fromEntries(edges),
      upstreamProjects: node.upstreamProjects.map(({ project, task }) => [
        placeOf(project),
        indexes.get(task?.id ?? "") ?? null,
      ]),
      inputTasks: state.inputTasks.flatMap(({ id }) => indexes.get(id) ?? []),
      hasWork: flags.enabled && (!onlyGathers(state) || state.conditions.length > 0),
      evaluated: evaluated.get(state.id),
      outputs: state.outputs.length === 0 ? undefined : evaluated.get(state.id) ? [] : knownOutputsOf(state),
    };
  });
  return { projects, tasks };
}

/** Each after its parent. */
function descriptorsOf(build: Build): ProjectDescriptor[] {
  return [...new Set([...build.projects, ...[...build.included.values()].flatMap(descriptorsOf)])];
}
