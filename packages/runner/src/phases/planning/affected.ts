import path from "node:path";
import type { Project } from "../../model/project/project.ts";
import type { Build } from "../../model/settings/build.ts";
import type { ProjectDescriptor } from "../../model/settings/descriptor.ts";
import type { TaskHandle } from "../../model/task/handle.ts";
import type { TaskState } from "../../model/task/state.ts";
import type { ScriptLoader } from "../../scripts/script-loader.ts";
import type { History } from "../../storage/history/history.ts";
import { accessOf } from "../../storage/history/observed-inputs.ts";
import { getOrCreate } from "../../support/lazy.ts";
import { isWithin, upwards } from "../../support/paths.ts";
import { LOCKFILES } from "../../system/files/lockfiles.ts";
import { compileQuery } from "../../system/files/query.ts";
import { isFile, readOptionalText } from "../../system/files/reading.ts";
import { FOLDER } from "../../system/files/snapshot.ts";
import { scriptsOf } from "../configuration/scripts.ts";
import { changedFiles } from "./changed-files.ts";
import { knownInputsOf } from "./declared-paths.ts";
import type { Graph } from "./graph.ts";
import type { TaskFinder } from "./task-finder.ts";
import { dependenciesOf, sharedDependenciesOf } from "./upstream.ts";

const MANIFESTS = ["package.json", "package.yaml"];
const LITERAL_IMPORT = /\b(?:import|require)\(\s*["'](\.[^"']*)["']/g;
const ROOT_FILES = [
  ...LOCKFILES,
  ...MANIFESTS,
  "pnpm-workspace.yaml",
  ".npmrc",
  ".yarnrc",
  ".yarnrc.yml",
  "bunfig.toml",
  "settings.ts",
];

/** The tasks of the graph that changes since `ref` can have affected. An empty `ref` means the main branch. */
export async function findAffected(
  graph: Graph,
  ref: string,
  { finder, loader, history }: { finder: TaskFinder; loader: ScriptLoader; history: History },
): Promise<Set<TaskHandle>> {
  const { build } = finder.current;
  const byDir = new Map(descriptorsOf(build).map((descriptor) => [descriptor.dir, descriptor]));
  const changed = changedFiles(build.rootDir, ref, [...byDir.keys()]);
  if (changed.some((file) => affectsEverything(file, build))) return new Set(graph.keys());

  const edited = new Set(changed.map((file) => byDir.get(upwards(file).find((dir) => byDir.has(dir)) ?? "")));
  const changedSet = new Set(changed);
  const propertyDirs = new Set(
    changed.filter((file) => /^(?:tsbuild|gradle).*\.properties$/.test(path.basename(file))).map(path.dirname),
  );
  // What an action imports has not been loaded yet, so such imports are looked for in the text.
  const changedModules = new Set(
    changed.flatMap((file) => [file, withoutExtension(file), withoutExtension(file).replace(/[\\/]index$/, "")]),
  );
  const answers = new Map<string, boolean>();
  const mayImportLater = (file: string): boolean =>
    getOrCreate(answers, file, () =>
      [...(readOptionalText(file) ?? "").matchAll(LITERAL_IMPORT)]
        .map(([, specifier = ""]) => path.resolve(file, "..", specifier))
        .some((imported) => changedModules.has(imported) || changedModules.has(withoutExtension(imported))),
    );
  const isChanged = (project: Project): boolean =>
    edited.has(project.descriptor) ||
    // A link or a submodule that the project lies in.
    upwards(project.dir).some((dir) => changedSet.has(dir)) ||
    project.descriptor.lineage.some(({ dir, buildFile }) => propertyDirs.has(dir) || changedSet.has(buildFile)) ||
    project.properties.layers().some(({ file }) => file !== undefined && changedSet.has(file)) ||
    [...loader.filesBehind(scriptsOf(project))].some((file) => changedSet.has(file) || mayImportLater(file));

  // Changes spread along both kinds of dependency, and from a project to its tasks.
  const dependants = new Map<Project | TaskHandle, (Project | TaskHandle)[]>();
  const link = (from: Project | TaskHandle, to: Project | TaskHandle): unknown =>
    getOrCreate(dependants, from, () => []).push(to);
  const affected = new Set<Project | TaskHandle>();
  const projects = new Set<Project>();
  for (const [handle, { state, dependencies }] of graph) {
    projects.add(state.project);
    link(state.project, handle);
    for (const dependency of dependencies) link(dependency.state.handle, handle);
    const isDeclared = knownInputsOf(state).some((query) => changed.some(compileQuery(query).covers));
    if (isDeclared || wasSeenToUse(state, changed, history)) affected.add(handle);
  }
  for (const project of projects) {
    if (isChanged(project)) affected.add(project);
    for (const upstream of [
      ...(await dependenciesOf(project, finder)),
      ...(await sharedDependenciesOf(project, finder)),
    ]) {
      projects.add(upstream);
      link(upstream, project);
    }
  }
  for (const each of affected) for (const dependant of dependants.get(each) ?? []) affected.add(dependant);
  return new Set([...graph.keys()].filter((handle) => affected.has(handle)));
}

/** Whether its last observed run read one of these files, looked for it, or listed its folder. */
function wasSeenToUse({ flags, project, id }: TaskState, changed: readonly string[], history: History): boolean {
  const observedInputs = flags.observed
    ? history.load({ project: project.ownerId, task: id })?.observedInputs
    : undefined;
  if (!observedInputs) return false;
  const useOf = (file: string): string | undefined => accessOf(observedInputs.get(file)?.content ?? FOLDER);
  return changed.some(
    (file) =>
      useOf(file) || useOf(path.dirname(file)) === "listed" || upwards(file).some((dir) => useOf(dir) === "missed"),
  );
}

/** Root build logic does, and so does a project that has gone: nothing is left to say who depended on it. */
function affectsEverything(file: string, { rootDir }: Build): boolean {
  const name = path.basename(file);
  const isRootFile = ROOT_FILES.includes(name) || /^tsconfig\b.*\.json$/.test(name);
  if (isRootFile && isWithin(path.dirname(file), rootDir)) return true;
  return (MANIFESTS.includes(name) || name === "build.ts") && isWithin(rootDir, file) && !isFile(file);
}

function withoutExtension(file: string): string {
  return file.replace(/\.[cm]?[jt]sx?$/, "");
}

function descriptorsOf(build: Build): ProjectDescriptor[] {
  return [...build.projects, ...[...build.included.values()].flatMap(descriptorsOf)];
}
