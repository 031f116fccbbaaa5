import { randomUUID } from "node:crypto";
import os from "node:os";
import path from "node:path";
import type { Host } from "../model/host.ts";
import { Project } from "../model/project/project.ts";
import { Build } from "../model/settings/build.ts";
import { BuildError } from "../support/errors.ts";
import { copyEnvironment } from "../system/processes/variables.ts";
import { PropertySources } from "../text/properties/property-sources.ts";
import { Secrets } from "../text/secrets/secrets.ts";

export interface CreateProjectOptions {
  name?: string;
  /** Its folder, whose properties files are read. The default is one that does not exist. */
  dir?: string;
  /** As if given with `-P`. */
  properties?: Readonly<Record<string, string>>;
  /** What `project.env` sees. The real environment is not used. */
  env?: Readonly<Record<string, string>>;
}

/**
 * A root project in memory, for unit tests of a plugin: apply it, then look at `project.tasks.named(name).get()`.
 * It is never frozen, runs no task, and prints and writes nothing. `evaluateProject` runs its `afterEvaluate` callbacks.
 */
export function createProject({ name = "test", dir, properties = {}, env = {} }: CreateProjectOptions = {}): Project {
  const nowhere = path.join(os.tmpdir(), `tsbuild-${randomUUID()}`);
  const rootDir = path.resolve(dir ?? nowhere);
  const secrets = new Secrets();
  const ignore = (): undefined => undefined;
  const inputs = {
    env: copyEnvironment(env),
    userHome: path.join(nowhere, "home"),
    projectProperties: new Map(Object.entries(properties)),
    systemProperties: new Map(),
  };
  const host: Host = {
    inputs,
    secrets,
    startDir: rootDir,
    properties: new PropertySources(rootDir, inputs, { secrets, warn: ignore, recordInput: ignore, pipes: new Map() }),
    reservedOptions: new Set(),
    readers: new Map(),
    emit: ignore,
    recordInput: ignore,
    variable: (variable) => inputs.env[variable],
    pluginFor: ignore,
    configureWith: () =>
      Promise.reject(new BuildError("A project in memory has no scripts to run again.", { remedy: "Use runBuild()." })),
  };
  const build = new Build(host, rootDir, "");
  build.root.name = name;
  build.isSettled = true;
  return new Project(build, build.root, undefined);
}

/** Runs the `afterEvaluate` callbacks of a project from `createProject`, and freezes it, as a real build would. */
export async function evaluateProject(project: Project): Promise<void> {
  for (const configure of project.declarations.afterEvaluate) await configure(project);
  project.declarations.isFrozen = true;
}
