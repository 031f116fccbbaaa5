import path from "node:path";
import { BuildError, type CallSite, captureCallSite } from "../../support/errors.ts";
import type { Lazy } from "../../support/lazy.ts";
import { didYouMean } from "../../support/suggest.ts";
import { assertPlugin, type Plugin, warnIfNamesake } from "../definitions.ts";
import type { Extensions } from "../extensions.ts";
import type { Project } from "../project/project.ts";
import { PropertyOwner } from "../properties/property-owner.ts";
import { asPlugin, assertNotPromise, expectString, syncCallback } from "../scope.ts";
import type { Configure } from "../task/handle.ts";
import { Task } from "../task/task.ts";
import { compileTaskPatterns } from "../task/task-patterns.ts";
import type { Build } from "./build.ts";
import { ProjectDescriptor } from "./descriptor.ts";
import type { Distributor } from "./distribution.ts";

/**
 * A cache that machines share. Each field can also be given as the property `tsbuild.cache.remote.<field>`, which wins.
 * Pass credentials as functions, so that reading them does not count as a read by every task of the build.
 */
export interface RemoteCacheSettings {
  url: Lazy<string | undefined>;
  /** `"http"` (the default) is Gradle's: GET and PUT below `url`. `"turborepo"` is Turborepo's API. */
  protocol?: "http" | "turborepo";
  /** Whether to store results there. Whoever can push can poison a cache, so it is off by default. */
  push?: Lazy<boolean>;
  /** For Basic authentication. */
  username?: Lazy<string | undefined>;
  password?: Lazy<string | undefined>;
  /** For Bearer authentication. */
  token?: Lazy<string | undefined>;
  /** Turborepo's team: an id that starts with `team_`, or a slug. */
  team?: Lazy<string | undefined>;
  /**
   * Signs what is pushed, and refuses what is not signed with it. Only for `"turborepo"`, where the default is the
   * variable `TURBO_REMOTE_CACHE_SIGNATURE_KEY`.
   */
  signatureKey?: Lazy<string | undefined>;
  /** How many milliseconds the server may stay silent. The default is 10,000. */
  timeout?: number;
}

/** What `settings.ts` configures: which projects the build has, and what they share. */
export class Settings extends PropertyOwner {
  /** Set `remote` to share task results between machines. */
  readonly buildCache: { remote?: RemoteCacheSettings | undefined } = {};
  /** @internal */
  readonly projectRules: ((project: Project) => void)[] = [];
  /** @internal */
  readonly includedBuilds: { dir: string; site: CallSite }[] = [];
  /** @internal */
  readonly scripts: string[] = [];
  /** @internal */
  distributor: Distributor | undefined;
  readonly #applied = new Map<string, Plugin>();

  /** @internal */
  constructor(build: Build) {
    super(build, `settings${build.prefix}`, build.root, undefined);
  }

  /** The project in the folder of `settings.ts`. */
  get rootProject(): ProjectDescriptor {
    return this.build.root;
  }

  /** Every project included so far, by depth and then by path. */
  get projects(): readonly ProjectDescriptor[] {
    return this.build.projects;
  }

  /** Adds members to the settings. */
  get extensions(): Extensions<Settings> {
    return { add: (name, value) => this.addExtension(name, value) };
  }

  /** The descriptor of an included project, through which its `dir` or `buildFile` can be changed. */
  project(projectPath: string): ProjectDescriptor {
    let found: ProjectDescriptor | undefined = this.rootProject;
    for (const name of expectString("A project's path", projectPath).split(":")) {
      if (name !== "") found = found?.children.get(name);
    }
    if (found) return found;
    const similar = didYouMean(
      projectPath,
      this.projects.map((each) => each.path),
    );
    throw new BuildError(`There is no project '${projectPath}'.${similar}`, {
      remedy: "Call settings.include() for it first.",
    });
  }

  /** Adds projects, and their parents. `"libs:core"` is in the folder `libs/core`. */
  include(...projectPaths: string[]): void {
    this.assertOpen();
    for (const projectPath of projectPaths.flat()) {
      const names = expectString("A project's path", projectPath).replace(/^:/, "").split(":");
      if (names.some((name) => /^\.{0,2}$|[/\\]/.test(name))) {
        throw new BuildError(`'${projectPath}' is not a project path.`, {
          remedy:
            'Join folder names with colons, as in "libs:core". For any other folder, set settings.project(path).dir.',
        });
      }
      let parent = this.rootProject;
      for (const name of names) parent = parent.children.get(name) ?? new ProjectDescriptor(this.build, parent, name);
    }
  }

  /** Adds another build. Its tasks are addressed as `:<folder name>:…`, and scripts can import its packages by name. */
  includeBuild(dir: string): void {
    this.assertOpen();
    const site = captureCallSite(this.includeBuild);
    this.includedBuilds.push({
      dir: path.resolve(this.rootDir, expectString("An included build's folder", dir)),
      site,
    });
  }

  /** Applies a plugin to the settings now, and to every project before its script. */
  apply(plugin: Plugin): void {
    this.assertOpen();
    assertPlugin(plugin);
    const earlier = this.#applied.get(plugin.id);
    warnIfNamesake(earlier ?? plugin, plugin, this.build);
    if (earlier) return;
    this.#applied.set(plugin.id, plugin);
    if (plugin.project) this.projectRules.push((project) => project.apply(plugin));
    asPlugin(plugin.id, () => assertNotPromise("Its settings() hook", plugin.settings?.(this)));
  }

  /** Runs `configure` for every project, just before its own script. */
  allProjects(configure: (project: Project) => void): void {
    this.assertOpen();
    this.projectRules.push(syncCallback("allProjects", configure));
  }

  /**
   * Configures the tasks of this name in every project that has one. In a name, `*` matches any text and a leading
   * `!` excludes. `@shop/app#test` is one package's task, and `//#test` the root's.
   *
   * ```ts
   * settings.configureTasks("test", (task) => task.dependsOn("^build"));
   * ```
   */
  configureTasks(names: string | readonly string[], configure: Configure<Task>): void {
    this.#addTaskRule([names].flat(), syncCallback("configureTasks", configure));
  }

  /**
   * Sets `observed` on the commands of these names in every project, so that they are skipped and cached by what they
   * really read and write. In a name, `*` matches any text and a leading `!` excludes.
   */
  observe(...names: string[]): void {
    this.#addTaskRule(names.flat(), (task) => {
      const state = Task.stateOf(task);
      if (state.kind === "command") state.flags.observed = true;
    });
  }

  /** Says how `--distribute` reaches other machines. It is for plugins, such as `@tsbuild/temporal-plugin`. */
  distributeWith(distributor: Distributor): void {
    this.assertOpen();
    if (typeof distributor?.connect !== "function")
      throw new BuildError("distributeWith() takes an object with a method connect().");
    this.distributor = distributor;
  }

  #addTaskRule(names: readonly string[], configure: Configure<Task>): void {
    this.assertOpen();
    const matches = compileTaskPatterns(names.map((name) => expectString("A task's name", name)));
    this.projectRules.push(({ tasks, descriptor }) =>
      tasks.configureEach((task) => {
        // A script whose name a plugin has taken is the task `script:<name>`.
        if (matches(descriptor, task.name.replace(/^script:/, "")) || matches(descriptor, task.name)) configure(task);
      }),
    );
  }

  /** @internal */
  assertOpen(): void {
    this.build.assertUnsettled();
  }

  override toString(): string {
    return "the settings";
  }
}
