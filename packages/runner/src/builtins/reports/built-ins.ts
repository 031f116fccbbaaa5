import type { Project } from "../../model/project/project.ts";
import { TaskHandle } from "../../model/task/handle.ts";
import { Task } from "../../model/task/task.ts";

import type { BuiltInTasks } from "../../phases/planning/task-finder.ts";
import { getOrCreate } from "../../support/lazy.ts";
import { configureInit } from "../init/init.ts";
import { configureExec } from "./exec.ts";
import { configureGraph } from "./graph.ts";
import { configureHelp } from "./help.ts";
import { configureInputs } from "./inputs.ts";
import { configureProjects } from "./projects.ts";
import { configureProperties } from "./properties.ts";
import type { ReportTools } from "./report-tools.ts";
import { configureTasks } from "./tasks.ts";

const BUILT_INS = new Map<string, [description: string, configure: (task: Task, tools: ReportTools) => void]>([
  ["exec", ["Runs the command after --, with the properties as its variables.", configureExec]],
  ["graph", ["Draws the tasks that the words after it would run.", configureGraph]],
  ["help", ["Says how to use tsbuild, or describes a task.", configureHelp]],
  ["init", ["Writes a new build, or a plugin package, into the current folder.", configureInit]],
  ["inputs", ["Lists what the last run of a task read, missed, listed and wrote.", configureInputs]],
  ["projects", ["Lists the projects and included builds.", configureProjects]],
  ["properties", ["Lists the properties, and where each value comes from.", configureProperties]],
  ["tasks", ["Lists the tasks.", configureTasks]],
]);

/** They belong to no project's container, so a build is free to use their names. */
export class BuiltIns implements BuiltInTasks {
  readonly names = [...BUILT_INS.keys()];
  readonly yielding = ["inputs", "exec"];
  readonly #handles = new Map<string, TaskHandle>();
  readonly #tools: ReportTools;

  constructor(tools: Omit<ReportTools, "builtIns">) {
    this.#tools = { ...tools, builtIns: this };
  }

  get(name: string, project: Project): TaskHandle {
    return getOrCreate(this.#handles, `${project.ownerId} ${name}`, () => {
      const [description, configure] = BUILT_INS.get(name) ?? [];
      const handle = new TaskHandle(project, name, Task);
      // Its output is its result, so the property tsbuild.output-logs must not hide it.
      const settings = { description, group: "help", outputLogs: "full" };
      handle.addCallback((task) => configure?.(Object.assign(task, settings), this.#tools));
      return handle;
    });
  }

  has(handle: TaskHandle): boolean {
    return this.#handles.get(`${handle.project.ownerId} ${handle.name}`) === handle;
  }
}
