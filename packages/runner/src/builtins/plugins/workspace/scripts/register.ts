import { BuildError, Exec, type Project, Service, type Task } from "../../../../api.ts";
import { compileTaskPatterns } from "../../../../model/task/task-patterns.ts";
import { textsOf, type WorkspacePackage } from "../manifest.ts";
import type { Workspace } from "../workspace.ts";
import { differencesFrom } from "./caveats.ts";
import { type FanOut, fanOutOf, hookOf, type ScriptSet } from "./fan-out.ts";
import { Launcher, type Step } from "./launcher.ts";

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
    const { manager, root, environment } = this.#workspace;
    const set = { scripts: textsOf(own.manifest.scripts), isRoot: own === root, manager };
    for (const name of set.scripts.keys()) {
      if (!isScriptName(name) || this.#isExcluded(project.descriptor, name)) continue;
      const fanOut = fanOutOf(name, set);
      if (!fanOut) this.#registerScript(project, own, name, set);
      // If a package manager is running this very script, the rest of it is being done.
      else if (!fanOut.lines.includes(environment.outer.script ?? "")) this.#replaceFanOut(project, name, fanOut, set);
    }
  }

  #registerScript(project: Project, own: WorkspacePackage, name: string, set: ScriptSet): void {
    const line = set.scripts.get(name) ?? "";
    // Where a plugin has taken the name already, its task runs the script.
    const taskName = project.tasks.has(name) ? `script:${name}` : name;
    if (taskName !== name) project.tasks.named(name, (task) => task.dependsOn(taskName));

    const isService = this.#isService(project.descriptor, name);
    project.tasks.register(taskName, isService ? Service : Exec, (task) => {
      task.group = "scripts";
      task.description = line;
      this.#launcher.setCommand(task, own, name, line);
      if (this.#launcher.isRunning(own, name)) task.enabled = false;
      // wireit runs what a script needs by itself.
      if (name === "build" && line.trim() !== "wireit") task.dependsOn("^build");
      if (this.#prepared.has(name)) task.mustRunAfter(`:before:${name}`);

      // A service never finishes, so nothing can come after it.
      const hooks = { doFirst: hookOf("pre", name, set), doLast: isService ? undefined : hookOf("post", name, set) };
      for (const add of ["doFirst", "doLast"] as const) {
        const hook = hooks[add];
        if (!hook) continue;
        task.inputs.property(hook.script, hook.line);
        task[add](this.#launcher.action(task, own, hook));
      }
    });
  }

  /** The packages' own tasks take the place of the calls. What else the script does is run around them, if it can be. */
  #replaceFanOut(project: Project, name: string, fanOut: FanOut, { scripts, isRoot }: ScriptSet): void {
    const { before, after, calls, isTangled } = fanOut;
    const isService = this.#isService(project.descriptor, name);
    const canSplit =
      isRoot &&
      !isTangled &&
      !(isService && after.length > 0) &&
      !scripts.has(`before:${name}`) &&
      !scripts.has(`after:${name}`);
    const hasMore = isTangled || before.length + after.length > 0;
    if (hasMore && canSplit) this.#frame(project, name, fanOut);

    const steps = isTangled ? [scripts.get(name)] : [...before, ...after].map(({ line }) => line);
    const loss = `So this does not run: ${steps.map((line) => `'${line}'`).join(", ")}. Move its other commands into a script of their own.`;
    const { workspace: hints } = project.declarations;
    hints.caveats ??= new Map();
    hints.caveats.set(name, (typed) => {
      const sentences = hasMore && !canSplit ? [loss] : differencesFrom(calls, name, this.#workspace, typed);
      const opening = `The script '${name}' of ${project} is not a task, because it would start '${name}' again.`;
      return sentences.length > 0 ? [opening, ...sentences].join(" ") : undefined;
    });
  }

  #frame(project: Project, name: string, { before, after }: FanOut): void {
    const { root, members, manager } = this.#workspace;
    const part = (when: string, steps: readonly Step[], order?: (task: Task) => void): string[] => {
      if (steps.length === 0) return [];
      project.tasks.register(`${when}:${name}`, (task) => {
        task.description = steps.map(({ line }) => line).join(" && ");
        task.enabled = !this.#launcher.isRunning(root, task.name);
        for (const step of steps) task.doLast(this.#launcher.action(task, root, step));
        order?.(task);
      });
      return [`${when}:${name}`];
    };
    const hasTask = ({ manifest, projectPath }: WorkspacePackage): boolean => {
      const scripts = textsOf(manifest.scripts);
      const isExcluded = this.#isExcluded({ path: projectPath, alias: manifest.name }, name);
      return scripts.has(name) && !isExcluded && !fanOutOf(name, { scripts, isRoot: false, manager });
    };
    const first = part("before", before);
    const last = part("after", after, (task) =>
      task.mustRunAfter(...first, ...members.filter(hasTask).map(({ projectPath }) => `${projectPath}:${name}`)),
    );
    if (first.length > 0) this.#prepared.add(name);

    // The root's build.ts may have a task of this name.
    project.afterEvaluate(({ tasks, declarations: { workspace: hints } }) => {
      if (!tasks.has(name)) {
        tasks.register(name, (task) =>
          Object.assign(task, { group: "scripts", description: "What the script does around the packages' own." }),
        );
        hints.framingTasks = new Set([...(hints.framingTasks ?? []), name]);
      }
      tasks.named(name, (task) => task.dependsOn(...first, ...last));
    });
  }
}

function expectNames(option: string, names: unknown): string[] {
  if (Array.isArray(names) && names.every((name) => typeof name === "string")) return names;
  throw new BuildError(`'${option}' of workspacePlugin.with() is not a list of names.`, {
    remedy: `Write ${option}: ["storybook", "@shop/app#serve"].`,
  });
}
