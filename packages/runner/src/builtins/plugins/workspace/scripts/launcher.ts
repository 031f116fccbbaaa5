import path from "node:path";
import { type Exec, Task, type TaskContext } from "../../../../api.ts";
import { evaluate, type Lazy, memoize } from "../../../../support/lazy.ts";
import { quoteForPosix } from "../../../../support/quoting.ts";
import { CHAIN_VARIABLE } from "../environment.ts";
import type { Script } from "../managers/manager.ts";
import type { Manifest, WorkspacePackage } from "../manifest.ts";
import type { Workspace } from "../workspace.ts";
import { identifyManager } from "./manager-program.ts";

/** A script, or some of its commands. */
export interface Step {
  script: string;
  line: string;
  isWhole: boolean;
}

/** Runs scripts as the package manager would, and starts it only for those that nothing else can run. */
export class Launcher {
  readonly #workspace: Workspace;
  /** Unless it is the system's. */
  readonly #shell: string | undefined;
  readonly #identity = memoize(() => identifyManager(this.#workspace));

  constructor(workspace: Workspace) {
    this.#workspace = workspace;
    const { shell } = workspace.manager;
    this.#shell = shell && !/(?:^|[\\/])cmd(?:\.exe)?$/i.test(shell) ? shell : undefined;
  }

  /** Makes a script the command of a task, with what follows `--`. */
  setCommand(task: Exec, own: WorkspacePackage, script: string, line: string): void {
    const step = { script, line, isWhole: true };
    const [program, ...args] = this.#workspace.manager.commandFor?.(scriptOf(step)) ?? [];
    const shell = this.#shell;
    if (program !== undefined) task.command(program, args).forwardArgs();
    else if (!shell) task.shell(line).forwardArgs();
    else {
      // They belong inside the line, where forwardArgs() cannot put them.
      const extra = (): string[] => Task.stateOf(task).running.forwardedArgs.map(quoteForPosix);
      task.command(shell, "-c", () => [line, ...extra()].join(" "));
    }
    task.env(this.#variables(own, step)).env(this.#localVariables(task, own, script), { tracked: false });
  }

  /** Gives an action that runs a step, as a part of a task. */
  action(task: Task, own: WorkspacePackage, step: Step): (context: TaskContext) => Promise<unknown> {
    const { manager } = this.#workspace;
    const shell = this.#shell;
    const [program, ...args] = manager.commandFor?.(scriptOf(step)) ?? (shell ? [shell, "-c", step.line] : []);
    return (context) => {
      const local = Object.entries(this.#localVariables(task, own, task.name.replace(/^script:/, "")));
      const env = {
        ...Object.fromEntries(local.map(([name, value]) => [name, evaluate(value)])),
        ...this.#variables(own, step),
      };
      return program === undefined ? context.shell(step.line, { env }) : context.exec(program, args, { env });
    };
  }

  /** Whether this process was started, however indirectly, by that script. */
  isRunning({ dir }: WorkspacePackage, script: string): boolean {
    return this.#workspace.environment.runningScripts.includes(`${dir} ${script}`);
  }

  #variables({ manifest }: WorkspacePackage, { script, line }: Step): Record<string, string> {
    const { nodeOptions } = this.#workspace.manager;
    const variables = manifestVariables(manifest);
    if (nodeOptions) variables.NODE_OPTIONS = nodeOptions;
    return Object.assign(variables, {
      npm_command: "run-script",
      npm_lifecycle_event: script,
      npm_lifecycle_script: line,
    });
  }

  /** Those that differ between machines and checkouts, and so must be no task's input. */
  #localVariables({ project }: Task, { dir }: WorkspacePackage, script: string): Record<string, Lazy<string>> {
    const { manager, environment } = this.#workspace;
    return {
      [CHAIN_VARIABLE]: [...environment.runningScripts, `${dir} ${script}`].join("\n"),
      npm_package_json: `${dir}${path.sep}package.json`,
      npm_execpath: () => this.#identity().execPath,
      npm_config_user_agent: () => this.#identity().userAgent,
      npm_node_execpath: process.execPath,
      NODE: process.execPath,
      INIT_CWD: project.build.startDir,
      ...manager.variables?.(dir),
    };
  }
}

function scriptOf({ script, line, isWhole }: Step): Script {
  return { name: isWhole ? script : undefined, line };
}

function manifestVariables(manifest: Manifest): Record<string, string> {
  const variables: Record<string, string> = {};
  const flatten = (name: string, value: unknown): void => {
    if (typeof value === "object" && value !== null)
      for (const [key, each] of Object.entries(value)) flatten(`${name}_${key}`, each);
    else if (value !== undefined) variables[name] = value === null || value === false ? "" : String(value);
  };
  for (const field of ["name", "version", "config", "engines", "bin"]) flatten(`npm_package_${field}`, manifest[field]);
  return variables;
}
