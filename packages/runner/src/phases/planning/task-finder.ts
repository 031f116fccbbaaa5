import path from "node:path";
import type { Project } from "../../model/project/project.ts";
import type { ProjectDescriptor } from "../../model/settings/descriptor.ts";
import type { TaskHandle } from "../../model/task/handle.ts";
import { BuildError, UsageError } from "../../support/errors.ts";
import { displayPath, isWithin, upwards } from "../../support/paths.ts";
import { didYouMean } from "../../support/suggest.ts";
import { enumerate } from "../../support/text.ts";
import { isFile } from "../../system/files/reading.ts";
import type { Configurator } from "../configuration/configurator.ts";
import { type BuildLocation, readScript } from "../initialization/locate.ts";
import { expandAbbreviation } from "./abbreviations.ts";

/** The built-in tasks, which any project has unless the build defines a task of the same name. */
export interface BuiltInTasks {
  readonly names: readonly string[];
  /** Those that came after the first release. They are never abbreviated, and yield even to an abbreviation. */
  readonly yielding: readonly string[];
  get(name: string, project: Project): TaskHandle;
  has(handle: TaskHandle): boolean;
}

/** Reaches a built-in task that the build has hidden. */
export const BUILT_IN_PREFIX = "tsbuild:";

/** Turns names and paths into tasks, configuring no more projects than that takes. */
export class TaskFinder {
  /** The project whose folder most closely encloses the start folder. */
  readonly current: ProjectDescriptor;
  readonly #configurator: Configurator;
  readonly #location: BuildLocation;
  readonly #builtIns: BuiltInTasks;

  constructor(configurator: Configurator, root: ProjectDescriptor, location: BuildLocation, builtIns: BuiltInTasks) {
    this.#configurator = configurator;
    this.#location = location;
    this.#builtIns = builtIns;
    this.current = root.build.projects.reduce((best, each) =>
      each.dir.length > best.dir.length && isWithin(each.dir, location.startDir) ? each : best,
    );
  }

  /** The finder of a command that was started in the root. */
  atRoot(): TaskFinder {
    const location = { ...this.#location, startDir: this.#location.rootDir };
    return new TaskFinder(this.#configurator, this.current.build.root, location, this.#builtIns);
  }

  /** The project, if it has been configured. */
  configured(descriptor: ProjectDescriptor): Project | undefined {
    return this.#configurator.configured(descriptor);
  }

  /** Configures every project of the main build. */
  allProjects(): Promise<Project[]> {
    return this.#configurator.projects(this.current.build.projects);
  }

  /** The tasks that a word on the command line stands for. */
  async select(word: string): Promise<TaskHandle[]> {
    const { root } = this.current.build;
    if (word.startsWith(":")) return [await this.#follow(root, word.slice(1).split(":"), true)];
    const builtIn = this.#builtIns.names.find((name) => word === BUILT_IN_PREFIX + name);
    if (builtIn) return [this.#builtIns.get(builtIn, await this.#configurator.project(this.current))];

    // The value may be a secret, which nothing knows to mask yet.
    const [, property] = /^([\w.-]+)=/.exec(word) ?? [];
    if (property)
      throw new UsageError(`${property}=… is not a task.`, {
        remedy: `To set a property, write -P${property}=<value>.`,
      });

    const [first = "", ...rest] = word.split(":");
    const aliased = rest.length > 0 ? root.build.projects.find(({ alias }) => alias === first) : undefined;
    if (aliased && first.startsWith("@")) return [await this.#follow(aliased, rest, true)];

    const projects = await this.#configurator.projects(this.current.subtree);
    const exact = tasksNamed(word, projects);
    if (exact.length > 0) return exact;
    const names = [...new Set(projects.flatMap(({ tasks }) => tasks.names))];
    if (rest.length > 0) {
      if (aliased && !this.current.children.has(first)) return [await this.#follow(aliased, rest, true)];
      const isProject = expandAbbreviation(first, [...childrenOf(this.current).keys()]).length > 0;
      if (isProject || first.startsWith("@") || !names.some((name) => name.includes(":")))
        return [await this.#follow(this.current, [first, ...rest], true)];
    }
    const name = this.#expandTaskName(word, names, projects);
    return names.includes(name)
      ? tasksNamed(name, projects)
      : [this.#builtIns.get(name, await this.#configurator.project(this.current))];
  }

  /** The task that a script means by `"name"` or `":project:name"`. Nothing is abbreviated. */
  find(reference: string, from: Project): TaskHandle | Promise<TaskHandle> {
    const [first = "", ...rest] = reference.split(":");
    if (first === "") return this.#follow(from.build.root, rest, false);
    const isOwn = rest.length === 0 || from.tasks.has(reference) || childrenOf(from.descriptor).has(first);
    const aliased = isOwn ? undefined : from.build.projects.find(({ alias }) => alias === first);
    return this.#follow(aliased ?? from.descriptor, aliased ? rest : [first, ...rest], false);
  }

  /** The project that a script means by a path. */
  findProject(reference: string, from: Project): Promise<Project> {
    const start = reference.startsWith(":") ? from.build.root : from.descriptor;
    const names = reference.split(":").filter((name) => name !== "");
    return this.#configurator.project(names.reduce((parent, name) => this.#child(parent, name, false), start));
  }

  /** A task's own name may hold colons, so each project on the way is asked for the whole of the rest. */
  #follow(
    descriptor: ProjectDescriptor,
    segments: readonly string[],
    isTyped: boolean,
  ): TaskHandle | Promise<TaskHandle> {
    const project = this.#configurator.configured(descriptor);
    if (!project) return this.#configurator.project(descriptor).then(() => this.#follow(descriptor, segments, isTyped));
    const whole = segments.join(":");
    const exact = project.tasks.find(whole);
    if (exact) return exact;
    const [first = "", ...rest] = segments;
    const isTaskPrefix =
      !childrenOf(descriptor).has(first) && project.tasks.names.some((name) => name.startsWith(`${first}:`));
    if (rest.length > 0 && !isTaskPrefix) return this.#follow(this.#child(descriptor, first, isTyped), rest, isTyped);

    if (!isTyped && !this.#builtIns.names.includes(whole)) throw this.#notFound(whole, project.tasks.names, [project]);
    const name = this.#expandTaskName(whole, project.tasks.names, [project]);
    return project.tasks.find(name) ?? this.#builtIns.get(name, project);
  }

  #child(parent: ProjectDescriptor, name: string, isTyped: boolean): ProjectDescriptor {
    const exact = parent.children.get(name);
    if (exact) return exact;
    const children = childrenOf(parent);
    const matches = isTyped ? expandAbbreviation(name, [...children.keys()]) : [name];
    if (matches.length > 1) throw ambiguous("project", name, matches);
    const child = children.get(matches[0] ?? name);
    if (child) return child;
    const aliases = parent.build.projects.flatMap(({ alias }) => alias ?? []);
    throw new BuildError(
      `There is no project '${name}' in project '${parent.id}'.${didYouMean(name, [...children.keys(), ...aliases])}`,
      {
        remedy: "Run 'tsbuild projects' to list them. A project has to be included in settings.ts.",
      },
    );
  }

  #expandTaskName(word: string, names: readonly string[], projects: readonly Project[]): string {
    const { yielding } = this.#builtIns;
    const own = expandAbbreviation(word, names);
    if (this.#builtIns.names.includes(word) && !(yielding.includes(word) && own.length === 1)) return word;
    // `init` writes files, so no slip of the finger may select it.
    const matches =
      own.length > 0
        ? own
        : expandAbbreviation(
            word,
            this.#builtIns.names.filter((name) => name !== "init" && !yielding.includes(name)),
          );
    if (matches.length > 1) throw ambiguous("task", word, matches);
    if (matches[0] === undefined) throw this.#notFound(word, [...names, ...this.#builtIns.names], projects);
    return matches[0];
  }

  #notFound(name: string, names: readonly string[], projects: readonly Project[]): BuildError {
    const { rootDir, startDir, isBuild } = this.#location;
    const unused = [
      ...upwards(startDir)
        .filter((dir) => isWithin(rootDir, dir))
        .flatMap((dir) => [path.join(dir, "settings.ts"), path.join(dir, "build.ts")]),
      ...projects.filter(({ declarations }) => !declarations.script).map(({ descriptor }) => descriptor.buildFile),
    ];
    const notes = [...new Set(unused)].filter(isFile).flatMap((file) => this.#whyUnused(file) ?? []);
    const child = projects[0]?.descriptor.children.get(name);
    if (child) notes.unshift(`It is a project. Name one of its tasks, as in ${child.id}:tasks.`);
    const where = isBuild
      ? `in ${projects[0]}${projects.length > 1 ? " or its subprojects" : ""}`
      : `here: ${startDir} is not in a build`;
    const remedy = isBuild
      ? "Run 'tsbuild tasks --all' to list the tasks."
      : "Go to a folder that has a settings.ts or build.ts, or run 'tsbuild init'.";
    return new BuildError(
      [`There is no task '${name}' ${where}.${didYouMean(name, names)}`, ...notes.slice(0, 5)].join("\n"),
      { remedy },
    );
  }

  #whyUnused(file: string): string | undefined {
    const kind = path.basename(file) === "settings.ts" ? "settings" : "build";
    const name = displayPath(this.#location.rootDir, file);
    if (readScript(file, kind) === undefined) {
      return `${name} was not run, because it does not mention ${kind === "build" ? "defineBuild" : "defineSettings"}.`;
    }
    const isUsed = kind === "settings" || this.current.build.projects.some(({ buildFile }) => buildFile === file);
    return isUsed ? undefined : `${name} was not run, because settings.ts does not include its project.`;
  }
}

/** Included builds hang below the root like projects. */
export function childrenOf(descriptor: ProjectDescriptor): ReadonlyMap<string, ProjectDescriptor> {
  const { included } = descriptor.build;
  if (descriptor.parent || included.size === 0) return descriptor.children;
  return new Map([...descriptor.children, ...Array.from(included, ([name, build]) => [name, build.root] as const)]);
}

function tasksNamed(name: string, projects: readonly Project[]): TaskHandle[] {
  const covered = new Set<Project | undefined>();
  return projects.flatMap((project) => {
    const isCovered = covered.has(project.parentProject);
    const handle = isCovered ? undefined : project.tasks.find(name);
    if (isCovered || (project.descriptor.children.size > 0 && handle?.get().coversSubprojects)) covered.add(project);
    return handle ?? [];
  });
}

function ambiguous(what: string, word: string, matches: readonly string[]): BuildError {
  const names = matches.toSorted().map((name) => `'${name}'`);
  return new BuildError(`The ${what} '${word}' is ambiguous: it could be ${enumerate(names, "or")}.`, {
    remedy: "Type more of the name.",
  });
}
