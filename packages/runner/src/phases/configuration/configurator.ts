import { Project } from "../../model/project/project.ts";
import { inScope } from "../../model/scope.ts";
import type { Build } from "../../model/settings/build.ts";
import type { ProjectDescriptor } from "../../model/settings/descriptor.ts";
import type { ScriptLoader } from "../../scripts/script-loader.ts";
import { ContextError } from "../../support/errors.ts";
import { getOrCreate } from "../../support/lazy.ts";
import { displayPath } from "../../support/paths.ts";
import { isDirectory } from "../../system/files/reading.ts";
import { definitionIn } from "../initialization/definition.ts";
import { readScript } from "../initialization/locate.ts";

/** A build that has asked for this many is likely to ask for more, and scripts compile far faster together. */
const MANY_PROJECTS = 4;

/** Configures a project when it is first asked for, after its ancestors. */
export class Configurator {
  readonly #loader: ScriptLoader;
  readonly #projects = new Map<ProjectDescriptor, Promise<Project>>();
  readonly #configured = new Map<ProjectDescriptor, Project>();

  constructor(loader: ScriptLoader) {
    this.#loader = loader;
  }

  project(descriptor: ProjectDescriptor): Promise<Project> {
    return getOrCreate(this.#projects, descriptor, () => this.#configure(descriptor));
  }

  /** The project, if it is ready now. */
  configured(descriptor: ProjectDescriptor): Project | undefined {
    return this.#configured.get(descriptor);
  }

  /** One at a time, so that scripts never interleave. */
  async projects(descriptors: readonly ProjectDescriptor[]): Promise<Project[]> {
    this.#loader.expect(descriptors.map(({ buildFile }) => buildFile));
    const projects: Project[] = [];
    for (const descriptor of descriptors) projects.push(await this.project(descriptor));
    return projects;
  }

  async everything(build: Build): Promise<void> {
    await this.projects(build.projects);
    for (const included of build.included.values()) await this.everything(included);
  }

  async #configure(descriptor: ProjectDescriptor): Promise<Project> {
    const { build, parent } = descriptor;
    if (this.#configured.size === MANY_PROJECTS) this.#loader.expect(build.projects.map(({ buildFile }) => buildFile));
    const project = new Project(build, descriptor, parent && (this.configured(parent) ?? (await this.project(parent))));
    project.logger.info(`Configuring ${project}`);
    try {
      await inScope({ configuring: project, reads: project.outsideReads }, () => this.#evaluate(project));
      this.#configured.set(descriptor, project);
      return project;
    } catch (error) {
      throw new ContextError(`Could not configure ${project}.`, error);
    } finally {
      project.declarations.isFrozen = true;
    }
  }

  async #evaluate(project: Project): Promise<void> {
    const { build, declarations } = project;
    const { buildFile } = project.descriptor;
    // A broken properties file is an error whether or not a script reads from it.
    build.host.properties.filesIn(project.dir);
    for (const rule of build.settings.projectRules) rule(project);
    for (const ancestor of ancestorsOf(project)) for (const rule of ancestor.declarations.rules) rule(project);

    build.host.watch(buildFile);
    const source = readScript(buildFile, "build");
    if (source !== undefined) {
      declarations.script = buildFile;
      const result = definitionIn(await this.#loader.load(buildFile, source), buildFile, "build")(project);
      if (result !== undefined) await result;
    } else if (!isDirectory(project.dir)) {
      build.host.watch(project.dir);
      const dir = displayPath(build.rootDir, project.dir);
      project.logger.warn(
        "%s",
        `The folder of ${project}, ${dir}, does not exist. Create it, or correct settings.include().`,
      );
    }
    // A callback may add another, which this loop then reaches.
    for (const configure of declarations.afterEvaluate) await configure(project);
  }
}

/** Root first. */
export function ancestorsOf({ parentProject }: Project): Project[] {
  return parentProject ? [...ancestorsOf(parentProject), parentProject] : [];
}
