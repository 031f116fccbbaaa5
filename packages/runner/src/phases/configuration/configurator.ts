import { Project } from "../../model/project/project.ts";
import { inScope } from "../../model/scope.ts";
import type { Build } from "../../model/settings/build.ts";
import type { ProjectDescriptor } from "../../model/settings/descriptor.ts";
import type { LoadScript } from "../../scripts/script-loader.ts";
import { ContextError } from "../../support/errors.ts";
import { getOrCreate } from "../../support/lazy.ts";
import { displayPath } from "../../support/paths.ts";
import { isDirectory } from "../../system/files/reading.ts";
import { definitionIn } from "../initialization/definition.ts";
import { readScript } from "../initialization/locate.ts";

/** Configures a project when it is first asked for, after its ancestors. */
export class Configurator {
  readonly #load: LoadScript;
  readonly #projects = new Map<ProjectDescriptor, Promise<Project>>();
  readonly #configured = new Map<ProjectDescriptor, Project>();

  constructor(load: LoadScript) {
    this.#load = load;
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

    build.host.recordInput(buildFile);
    if (readScript(buildFile, "build") !== undefined) {
      declarations.script = buildFile;
      const result = definitionIn(await this.#load(buildFile), buildFile, "build")(project);
      if (result !== undefined) await result;
    } else if (!isDirectory(project.dir)) {
      build.host.recordInput(project.dir);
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
