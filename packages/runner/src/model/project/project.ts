import { BuildError, type CallSite, captureCallSite } from "../../support/errors.ts";
import { evaluate, type Lazy } from "../../support/lazy.ts";
import { absolutePath } from "../../support/paths.ts";
import { readOptionalJson } from "../../system/files/reading.ts";
import type { Plugin } from "../definitions.ts";
import type { Extensions } from "../extensions.ts";
import { PropertyOwner } from "../properties/property-owner.ts";
import { callback, currentScope, expectString, syncCallback } from "../scope.ts";
import type { Build } from "../settings/build.ts";
import type { ProjectDescriptor } from "../settings/descriptor.ts";
import type { Task } from "../task/task.ts";
import { Plugins } from "./plugins.ts";
import { TaskContainer } from "./task-container.ts";
import type { WorkspaceHints } from "./workspace-hints.ts";

/** The tasks that are about to run. */
export interface TaskGraph {
  /** In the order in which `--no-parallel` would run them. */
  readonly tasks: readonly Task[];
  /** Whether the task with this full path, such as `:app:build`, is among them. */
  hasTask(path: string): boolean;
}

/** @internal What a project's scripts have declared, for the later stages to read. */
export interface Declarations {
  defaultTasks: string[];
  dependencies: { path: string; site: CallSite }[];
  /** Those projects, once planning has had a reason to find them. */
  upstream?: Project[];
  /** For its descendants. */
  rules: ((project: Project) => void)[];
  afterEvaluate: ((project: Project) => unknown)[];
  whenReady: ((graph: TaskGraph) => unknown)[];
  workspace: WorkspaceHints;
  script: string | undefined;
  isFrozen: boolean;
}

/** What a `build.ts` configures. */
export class Project extends PropertyOwner {
  /** Where the project is; also the way to its ancestors' and descendants' descriptors. */
  readonly descriptor: ProjectDescriptor;
  /** Registers and finds tasks. */
  readonly tasks: TaskContainer = new TaskContainer(this);
  /** Tells which plugins are applied. */
  readonly plugins: Plugins = new Plugins(this);
  /** @internal */
  readonly parentProject: Project | undefined;
  /** @internal */
  readonly declarations: Declarations = {
    defaultTasks: [],
    dependencies: [],
    rules: [],
    afterEvaluate: [],
    whenReady: [],
    workspace: {},
    script: undefined,
    isFrozen: false,
  };
  #buildDir = "build";

  /** @internal */
  constructor(build: Build, descriptor: ProjectDescriptor, parent: Project | undefined) {
    super(build, descriptor.id, descriptor, parent ?? build.settings);
    this.descriptor = descriptor;
    this.parentProject = parent;
  }

  /** The name of its folder, unless the settings gave it another. */
  get name(): string {
    return this.trackedRead("project's", "name") ?? "";
  }

  /** `:` for the root, `:libs:core` for `libs/core`. */
  get path(): string {
    return this.descriptor.path;
  }

  /** The absolute path of its folder, where every relative path starts. */
  get dir(): string {
    return this.descriptor.dir;
  }

  /** The absolute path of the folder for generated files: `build`, unless you assign another. */
  get buildDir(): string {
    return this.file(this.#buildDir);
  }

  set buildDir(dir: string) {
    this.assertOpen("change the buildDir of");
    this.#buildDir = expectString("buildDir", dir);
  }

  /** The property `version`, else the version in the project's package.json, else `"unspecified"`. */
  get version(): string {
    return this.findProperty("version") ?? this.trackedRead("project's", "version") ?? "unspecified";
  }

  set version(version: string) {
    this.setProperty("version", version);
  }

  /** Adds members to this project. */
  get extensions(): Extensions<Project> {
    return { add: (name, value) => this.addExtension(name, value) };
  }

  /** Lets a project look at the plan. */
  get taskGraph(): {
    /** Runs `inspect` before any task, if this project or one below it has a scheduled task. It may only read. */
    whenReady(inspect: (graph: TaskGraph) => unknown): void;
  } {
    return {
      whenReady: (inspect) => {
        this.assertOpen("add a whenReady callback to");
        this.declarations.whenReady.push(callback("whenReady", inspect));
      },
    };
  }

  /** The absolute form of a path that starts at `dir`. */
  file(file: Lazy<string>): string {
    return absolutePath(this.dir, expectString("A path", evaluate(file)));
  }

  /** Gives a property a value that overrides every layer, here and in descendants. It does not become a filter token. */
  setProperty(name: string, value: string): void {
    this.properties.set(expectString("A property's name", name), expectString(`The value of '${name}'`, value));
  }

  /** Names the tasks that a bare `tsbuild` runs in this project. */
  defaultTasks(...names: string[]): void {
    this.assertOpen("set the default tasks of");
    this.declarations.defaultTasks = names.flat().map((name) => expectString("A default task", name));
  }

  /** Names the projects that this one depends on, which is where a `"^name"` dependency looks. */
  dependsOn(...projectPaths: string[]): void {
    this.assertOpen("add a dependency to");
    const site = captureCallSite(this.dependsOn);
    for (const each of projectPaths.flat())
      this.declarations.dependencies.push({ path: expectString("A project's path", each), site });
  }

  /** Applies a plugin, once, and returns its extension, which is also passed to `configure`. */
  apply<Extension>(plugin: Plugin<Extension>, configure?: (extension: Extension) => void): Extension {
    const extension = this.plugins.apply(plugin);
    if (configure) {
      this.assertOpen("configure a plugin of");
      syncCallback("apply", configure)(extension);
    }
    return extension;
  }

  /** Runs `configure` for this project now, and for each project below it just before that project's script. */
  allProjects(configure: (project: Project) => void): void {
    this.subprojects(configure);
    syncCallback("allProjects", configure)(this);
  }

  /** Runs `configure` for each project below this one, just before that project's script. */
  subprojects(configure: (project: Project) => void): void {
    this.assertOpen("configure the subprojects of");
    this.declarations.rules.push(syncCallback("subprojects", configure));
  }

  /** Runs `configure` after the project's script. It may be async. After that, the project is frozen. */
  afterEvaluate(configure: (project: Project) => unknown): void {
    this.assertOpen("add an afterEvaluate callback to");
    this.declarations.afterEvaluate.push(callback("afterEvaluate", configure));
  }

  /** @internal */
  assertOpen(change: string): void {
    const { configuring, task } = currentScope();
    if (task) {
      throw new BuildError(
        `Cannot ${change} ${this} from a callback of task '${task.id}', which may change only that task.`,
        {
          remedy: "Move this call out of the callback, into the script itself or afterEvaluate().",
        },
      );
    }
    if (!this.declarations.isFrozen && (configuring === this || configuring === undefined)) return;
    throw new BuildError(`Cannot ${change} ${this}: it has already been configured, and is frozen.`, {
      remedy:
        "A project configures only itself, in its script or afterEvaluate(). Share logic through subprojects() or a plugin.",
    });
  }

  /** @internal */
  override lookupValue(kind: string, name: string): string | undefined {
    if (kind !== "project's") return super.lookupValue(kind, name);
    if (name === "name") return this.descriptor.name;
    this.build.watch(this.file("package.json"));
    return readOptionalJson<{ version?: string }>(this.file("package.json"))?.version;
  }

  override toString(): string {
    return `project '${this.ownerId}'`;
  }
}
