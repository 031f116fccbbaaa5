import { BuildError, Exec, type Project, Service } from "../../../../api.ts";
import { compileTaskPatterns } from "../../../../model/task/task-patterns.ts";
import type { WorkspacePackage } from "../manifest.ts";
import type { Workspace } from "../workspace.ts";
import { canSplit, registerBeforeAndAfter } from "./before-after-tasks.ts";
import { type FanOut, fanOutOf, hookOf, type ScriptSet, scriptSetOf } from "./fan-out.ts";
import { addFanOutWarning } from "./fan-out-warnings.ts";
import { addFrameworkVariables, frameworkVariables } from "./frameworks.ts";
import { Launcher } from "./launcher.ts";

export const DEFAULT_SERVICES: readonly string[] = ["dev", "start", "watch"];

type Patterns = readonly string[] | undefined;

/** Others are notes, which people put among scripts since JSON has no comments. */
export function isScriptName(name: string): boolean {
  return /^[^\s:^-](?:.*[^\s:])?$/.test(name) && !name.startsWith("//");
}

/** Makes tasks of the scripts of a workspace's packages. */
export class ScriptTasks {
  readonly #workspace: Workspace;
  readonly #launcher: Launcher;
  readonly #isService: ReturnType<typeof compileTaskPatterns>;
  readonly #isExcluded: ReturnType<typeof compileTaskPatterns>;
  /** The names for which the root has a task that must come first. */
  readonly #prepared = new Set<string>();

  constructor(workspace: Workspace, { services, exclude }: { services?: Patterns; exclude?: Patterns }) {
    this.#workspace = workspace;
    this.#launcher = new Launcher(workspace);
    this.#isService = compileTaskPatterns(expectNames("services", services ?? DEFAULT_SERVICES));
    this.#isExcluded = compileTaskPatterns(expectNames("exclude", exclude ?? []));
  }

  /** The root must come first, as it does in configuration. */
  register(project: Project, own: WorkspacePackage): void {
    const { environment } = this.#workspace;
    const set = scriptSetOf(own, this.#workspace);
    const inferred = frameworkVariables(own.manifest, environment);
    for (const name of set.scripts.keys()) {
      if (!isScriptName(name) || this.#isExcluded(project.descriptor, name)) continue;
      const fanOut = fanOutOf(name, set);
      if (!fanOut) this.#registerScript(project, own, name, set, inferred);
      // If a package manager is running this very script, the rest of it is being done.
      else if (!fanOut.lines.includes(environment.outer.script ?? "")) this.#replaceFanOut(project, name, fanOut, set);
    }
  }

  #registerScript(project: Project, own: WorkspacePackage, name: string, set: ScriptSet, inferred: string[]): void {
    const line = set.scripts.get(name) ?? "";
    // Where a plugin has taken the name already, its task runs the script.
    const taskName = project.tasks.has(name) ? `script:${name}` : name;
    if (taskName !== name) project.tasks.named(name, (task) => task.dependsOn(taskName));

    const isService = this.#isService(project.descriptor, name);
    project.tasks.register(taskName, isService ? Service : Exec, (task) => {
      task.group = "scripts";
      task.description = line;
      if (!isService) task.terminal = "output";
      this.#launcher.setCommand(task, own, name, line);
      if (this.#launcher.isRunning(own, name)) task.enabled = false;
      // wireit runs what a script needs by itself.
      if (name === "build" && line.trim() !== "wireit") task.dependsOn("^build");
      if (this.#prepared.has(name)) task.mustRunAfter(`:before:${name}`);

      const pre = hookOf("pre", name, set);
      // A service never finishes, so nothing can come after it.
      const post = isService ? undefined : hookOf("post", name, set);
      if (pre) task.doFirst(this.#launcher.action(task, own, pre)).inputs.property(pre.script, pre.line);
      if (post) task.doLast(this.#launcher.action(task, own, post)).inputs.property(post.script, post.line);
    });

    const { environment } = this.#workspace;
    if (isService || inferred.length === 0) return;
    project.afterEvaluate(({ tasks }) => {
      tasks.named(taskName, (task) => addFrameworkVariables(task, inferred, environment));
    });
  }

  #hasTask(own: WorkspacePackage, name: string): boolean {
    const set = scriptSetOf(own, this.#workspace);
    const isExcluded = this.#isExcluded({ path: own.projectPath, alias: own.manifest.name }, name);
    return set.scripts.has(name) && !isExcluded && !fanOutOf(name, set);
  }

  /** The packages' own tasks take the place of the calls. What else the script does is run around them, if it can be. */
  #replaceFanOut(project: Project, name: string, fanOut: FanOut, set: ScriptSet): void {
    const { root, members } = this.#workspace;
    const { before, after, isTooComplex } = fanOut;
    const hasMore = isTooComplex || before.length + after.length > 0;
    const isSplit = hasMore && canSplit(name, fanOut, set, this.#isService(project.descriptor, name));
    if (isSplit) {
      const inner = (): string[] =>
        members.filter((each) => this.#hasTask(each, name)).map(({ projectPath }) => `${projectPath}:${name}`);
      registerBeforeAndAfter(project, { name, before, after, inner, root, launcher: this.#launcher });
      if (before.length > 0) this.#prepared.add(name);
    }
    const lost = isTooComplex ? [set.scripts.get(name) ?? ""] : [...before, ...after].map(({ line }) => line);
    addFanOutWarning(project, this.#workspace, { name, calls: fanOut.calls, lost: isSplit ? [] : lost });
  }
}

function expectNames(option: string, names: unknown): string[] {
  if (Array.isArray(names) && names.every((name) => typeof name === "string")) return names;
  throw new BuildError(`'${option}' of workspacePlugin.with() is not a list of names.`, {
    remedy: `Write ${option}: ["storybook", "@shop/app#serve"].`,
  });
}
