import type { Host } from "../../model/host.ts";
import { Project } from "../../model/project/project.ts";
import { Build } from "../../model/settings/build.ts";
import { ProjectDescriptor } from "../../model/settings/descriptor.ts";
import type { TaskContext } from "../../model/task/context.ts";
import { TaskHandle } from "../../model/task/handle.ts";
import { BUILT_IN, type TaskKind, type TaskState } from "../../model/task/state.ts";
import { Task } from "../../model/task/task.ts";
import { getOrCreate } from "../../support/lazy.ts";
import { withArguments } from "../../system/processes/command.ts";
import type { Invocation } from "../invocation.ts";
import { createNode } from "../planning/graph.ts";
import type { Plan, TaskNode } from "../planning/plan.ts";
import { EDGES, type SerializedPlan, type SerializedProject, type SerializedTask } from "./serialize-plan.ts";
import type { SerializedCommand } from "./serialize-task.ts";

/** Rebuilds the projects and tasks of a plan, without running a script. */
export function deserializePlan(
  { projects, tasks }: SerializedPlan,
  invocation: Invocation,
): { build: Build; plan: Plan } {
  const host = hostWithoutScripts(invocation);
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
      const { parent } = projects[place] as SerializedProject;
      return new Project(descriptor.build, descriptor, parent === undefined ? undefined : projectAt(parent));
    });
  projects.forEach(({ upstream }, place) => {
    if (upstream) projectAt(place).declarations.upstream = upstream.map(projectAt);
  });

  const types = new Map<TaskKind, typeof CachedTask>();
  const plan = tasks.map(({ name, project, kind }) => {
    const type = getOrCreate(
      types,
      kind,
      () =>
        class extends CachedTask {
          static override readonly [BUILT_IN] = kind;
        },
    );
    return createNode(new TaskHandle(projectAt(project), name, type));
  });
  const nodeAt = (index: number): TaskNode => plan[index] as TaskNode;
  tasks.forEach((task, index) => {
    const node = Object.assign(nodeAt(index), {
      index,
      wordIndex: task.wordIndex,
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

function declare(state: TaskState, { flags, scriptCode, outputs, evaluated }: SerializedTask): void {
  Object.assign(state.flags, flags);
  Object.assign(state.scriptCode, scriptCode);
  state.cachedFingerprint = evaluated?.fingerprint;
  (state.task as CachedTask).command = evaluated?.command;
  if (outputs) state.outputs.push(() => evaluated?.outputs ?? outputs);
  for (const { queries, mustBe } of evaluated?.inputs ?? [])
    state.inputSources.push({ queries: () => queries, ...(mustBe && { mustBe }) });
}

class CachedTask extends Task {
  command: SerializedCommand | undefined;

  /** It is called only for a task that has a command. */
  override run(context: TaskContext): Promise<unknown> {
    const { command: own, cwd, env, forwardsArgs } = this.command as SerializedCommand;
    const command = withArguments(own, forwardsArgs ? Task.stateOf(this).running.forwardedArgs : []);
    const options = {
      cwd,
      env: Object.fromEntries(Object.entries(env).map(([name, value]) => [name, value ?? undefined])),
    };
    return "line" in command
      ? context.shell(command.line, options)
      : context.exec(command.program, command.args, options);
  }
}

function hostWithoutScripts({ setup, location, properties, secrets, emit, files }: Invocation): Host {
  const { inputs, reservedOptions } = setup;
  return {
    ...{ inputs, properties, secrets, emit, reservedOptions },
    recordInput: files.recordConfigurationInput,
    startDir: location.startDir,
    readers: new Map(),
    variable: (name) => inputs.env[name],
    pluginFor: () => undefined,
    configureWith: () => Promise.resolve([]),
  };
}
