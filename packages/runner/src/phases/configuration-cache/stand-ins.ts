import type { Host } from "../../model/host.ts";
import { Project } from "../../model/project/project.ts";
import { Build } from "../../model/settings/build.ts";
import { ProjectDescriptor } from "../../model/settings/descriptor.ts";
import { TaskHandle } from "../../model/task/handle.ts";
import type { TaskState } from "../../model/task/state.ts";
import { Task } from "../../model/task/task.ts";
import { getOrCreate } from "../../support/lazy.ts";
import type { Invocation } from "../invocation.ts";
import { createNode } from "../planning/graph.ts";
import type { Plan, TaskNode } from "../planning/plan.ts";
import { EDGES, type Outline, type ProjectOutline, type TaskOutline } from "./outline.ts";

/** Makes the plan of an outline without running a script. Its tasks can be checked and restored, but not run. */
export function standInsFor({ projects, tasks }: Outline, host: Host): { build: Build; plan: Plan } {
  const descriptors: ProjectDescriptor[] = [];
  for (const { name, parent, dir, alias } of projects) {
    const above = parent === undefined ? undefined : descriptors[parent];
    const descriptor = above ? new ProjectDescriptor(above.build, above, name) : new Build(host, dir, name).root;
    if (descriptor.dir !== dir) descriptor.dir = dir;
    descriptor.alias = alias;
    descriptors.push(descriptor);
  }
  for (const { build } of descriptors) build.isSettled = true;

  const made = new Map<number, Project>();
  const projectAt = (place: number): Project =>
    getOrCreate(made, place, () => {
      const descriptor = descriptors[place] as ProjectDescriptor;
      const { parent } = projects[place] as ProjectOutline;
      return new Project(descriptor.build, descriptor, parent === undefined ? undefined : projectAt(parent));
    });
  projects.forEach(({ upstream }, place) => {
    if (upstream) projectAt(place).declarations.upstream = upstream.map(projectAt);
  });

  const plan = tasks.map(({ name, project }) => createNode(new TaskHandle(projectAt(project), name, Task)));
  const nodeAt = (index: number): TaskNode => plan[index] as TaskNode;
  tasks.forEach((task, index) => {
    const node = Object.assign(nodeAt(index), {
      index,
      turn: task.turn,
      isNamed: task.isNamed,
      isRequired: task.isRequired,
    });
    for (const kind of EDGES) for (const other of task.edges[kind] ?? []) node[kind].push(nodeAt(other));
    for (const [project, other] of task.upstreamProjects)
      node.upstreamProjects.push({
        project: projectAt(project),
        task: other === null ? undefined : nodeAt(other).state.handle,
      });
    for (const other of task.inputTasks) node.state.inputTasks.push(nodeAt(other).state.handle);
    declare(node.state, task);
  });
  return { build: (descriptors[0] as ProjectDescriptor).build, plan };
}

function declare(state: TaskState, { flags, isCopy, outputs, acts, summary }: TaskOutline): void {
  Object.assign(state, flags);
  if (acts) state.standIn = { known: summary };
  if (isCopy) state.expectedProducts = () => [];
  if (outputs) state.outputs.push(() => summary?.outputs ?? outputs);
  for (const { queries, mustBe } of summary?.inputs ?? [])
    state.inputSources.push({ queries: () => queries, ...(mustBe && { mustBe }) });
}

/** For a build that comes from the configuration cache, in which no script runs. */
export function hostWithoutScripts({ setup, location, properties, secrets, emit, watch }: Invocation): Host {
  const { inputs, reservedOptions } = setup;
  return {
    ...{ inputs, properties, secrets, emit, watch, reservedOptions },
    startDir: location.startDir,
    readers: new Map(),
    variable: (name) => inputs.env[name],
    pluginFor: () => undefined,
    configureWith: () => Promise.resolve([]),
  };
}
