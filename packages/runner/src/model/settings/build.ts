import path from "node:path";
import { BuildError } from "../../support/errors.ts";
import { getOrCreate } from "../../support/lazy.ts";
import type { Host } from "../host.ts";
import { createLogger, type Logger } from "../logger.ts";
import type { Project } from "../project/project.ts";
import { currentScope } from "../scope.ts";
import { ProjectDescriptor } from "./descriptor.ts";
import type { Agent } from "./distribution.ts";
import { Settings } from "./settings.ts";

/** A whole build: one settings script and its projects. It is mostly of use to plugins. */
export class Build {
  /** The folder of the settings script. */
  readonly rootDir: string;
  /** @internal */
  readonly host: Host;
  /** @internal Goes before the paths of its projects and tasks: empty for the main build, `:license` for an included one. */
  readonly prefix: string;
  /** @internal */
  readonly root: ProjectDescriptor;
  /** @internal */
  readonly settings: Settings;
  /** @internal */
  readonly logger: Logger;
  /** @internal */
  readonly included = new Map<string, Build>();
  /** @internal */
  isSettled = false;
  readonly #once = new Map<string, unknown>();

  /** @internal */
  constructor(host: Host, rootDir: string, prefix: string) {
    this.host = host;
    this.rootDir = rootDir;
    this.prefix = prefix;
    this.logger = createLogger(host.emit);
    this.root = new ProjectDescriptor(this, undefined, path.basename(rootDir));
    this.settings = new Settings(this);
  }

  /** The folder of the user's own properties, init script and build cache. */
  get userHome(): string {
    return this.host.inputs.userHome;
  }

  /** The folder that the command was started in, or that `-p` named. */
  get startDir(): string {
    return this.host.startDir;
  }

  /** Every project, by depth and then by path. */
  get projects(): readonly ProjectDescriptor[] {
    return this.isSettled ? this.once("tsbuild.projects", () => this.root.subtree) : this.root.subtree;
  }

  /** Computes something once for the whole build, however many projects ask for it under this key. */
  once<T>(key: string, compute: () => T): T {
    return getOrCreate(this.#once, key, compute) as T;
  }

  /** Has `--continuous` and the configuration cache notice a change to this file, or to this folder's list of entries. */
  watch(file: string): void {
    this.host.recordInput(path.resolve(this.rootDir, file));
  }

  /**
   * Prints a line once, after planning and before any task, also when the configuration cache serves the build. It is
   * left out with `-q`, and goes to standard error if standard output carries a report.
   */
  announce(line: string): void {
    this.host.properties.announcements.add(line);
  }

  /** Keeps this build out of the configuration cache. `--info` shows the reason after "because". */
  skipConfigurationCache(reason: string): void {
    this.host.properties.uncacheableReason = reason;
  }

  /** Configures every project afresh, as if these were also given with `-P`, and runs nothing. It prints nothing. */
  configureWith(properties: Readonly<Record<string, string>>): Promise<readonly Project[]> {
    return this.host.configureWith(this.rootDir, properties);
  }

  /** Lets a task's action run, in this checkout, the tasks that other machines hand out with `--distribute`. */
  async openAgent(): Promise<Agent> {
    const effects = currentScope().task?.effects?.others;
    if (!effects) throw new BuildError("openAgent() can be called only by a task's action.");
    return effects.openAgent(this);
  }

  /** @internal The path of a project or task as the command line knows it. */
  qualify(localPath: string): string {
    return localPath === ":" ? this.prefix || ":" : this.prefix + localPath;
  }

  /** @internal */
  assertUnsettled(): void {
    if (this.isSettled) {
      throw new BuildError("The settings cannot be changed after the settings script has finished.", {
        remedy: "Make this change in settings.ts, outside allProjects().",
      });
    }
  }
}
