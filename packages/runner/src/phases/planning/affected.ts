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
import { isWithin, relativePath, upwards } from "../../support/paths.ts";
import { compileQuery } from "../../system/files/query.ts";
import { isFile, readOptionalText, realPathOf } from "../../system/files/reading.ts";
import { FOLDER } from "../../system/files/snapshot.ts";
import { scriptsOf } from "../configuration/scripts.ts";
import { findBase } from "./change-base.ts";
import { changedDependencies } from "./changed-dependencies.ts";
import { changesSince, topOf } from "./changed-files.ts";
import { knownInputsOf } from "./declared-paths.ts";
import type { Graph } from "./graph.ts";
import type { TaskFinder } from "./task-finder.ts";
import { dependenciesOf, sharedDependenciesOf } from "./upstream.ts";

const MANIFESTS = ["package.json", "package.yaml"];
const LITERAL_IMPORT = /\b(?:import|require)\(\s*["'](\.[^"']*)["']/g;
const ROOT_FILES = [...MANIFESTS, "pnpm-workspace.yaml", ".npmrc", ".yarnrc", ".yarnrc.yml", "settings.ts"];

type Subject = Project | TaskHandle;

/**
 * The tasks of the graph, and the projects, that changes since `ref` can have affected, each with the reason.
 * The projects are those of the tasks, `others`, and what they depend on. An empty `ref` means the default base.
 */
export async function findAffected(
  graph: Graph,
  ref: string,
  { finder, loader, history }: { finder: TaskFinder; loader: ScriptLoader; history: History },
  others: readonly Project[] = [],
): Promise<Map<Subject, string>> {
  const { build } = finder.current;
  const projects = new Set([...others, ...Array.from(graph.values(), ({ state }) => state.project)]);
  const everything = (reason: string): Map<Subject, string> =>
    new Map([...projects, ...graph.keys()].map((each) => [each, reason]));
  const hasChanged = (file: string): string => `${relativePath(build.rootDir, file) || "."} changed`;

  const top = topOf(build.rootDir);
  const base = findBase(top, ref, process.env);
  if ("problem" in base) {
    build.logger.warn("%s", `--affected keeps everything, because ${base.problem}. ${base.remedy}`);
    return everything(base.problem);
  }
  build.logger.lifecycle("%s", `--affected compares with ${base.description}.`);
  const descriptors = descriptorsOf(build);
  const changes = changesSince(
    top,
    base.commit,
    descriptors.map(({ dir }) => dir),
  );
  const locked = changedDependencies(changes, build.rootDir);
  const changed = changes.files.filter((file) => !locked.files.includes(file));
  const rootFile = changed.find((file) => affectsEverything(file, build));
  if (rootFile) return everything(hasChanged(rootFile));

  const changeIn = changeFinder(changed, descriptors, loader);
  const packageDirs = new Set(
    descriptors.filter((each) => each.parent && !onlyHoldsOthers(each)).flatMap(({ dir }) => [dir, realPathOf(dir)]),
  );
  const outside = changed.find((file) => !upwards(file).some((dir) => packageDirs.has(dir)));

  // Changes spread along both kinds of dependency, and from a project to its tasks.
  const dependants = new Map<Subject, Subject[]>();
  const link = (from: Subject, to: Subject): unknown => getOrCreate(dependants, from, () => []).push(to);
  const affected = new Map<Subject, string>();
  for (const project of projects) {
    const file = changeIn(project);
    const lockfile = file ? undefined : locked.lockfileOf(project.dir);
    if (file) affected.set(project, hasChanged(file));
    if (lockfile) affected.set(project, `its part of ${hasChanged(lockfile)}`);
    for (const upstream of [
      ...(await dependenciesOf(project, finder)),
      ...(await sharedDependenciesOf(project, finder)),
    ]) {
      projects.add(upstream);
      link(upstream, project);
    }
  }
  for (const [handle, { state, dependencies }] of graph) {
    link(state.project, handle);
    for (const dependency of dependencies) link(dependency.state.handle, handle);
    const { file, isTraced } = changedInput(state, changes.files, history);
    if (file) affected.set(handle, `${hasChanged(file)}, which ${state.id} uses`);
    else if (outside && state.flags.observed && !isTraced)
      affected.set(handle, `${hasChanged(outside)}, and no trace says whether ${state.id} uses it`);
  }
  const causes = new Map(affected);
  for (const [each] of affected) {
    for (const dependant of dependants.get(each) ?? []) {
      if (affected.has(dependant)) continue;
      const cause = causes.get(each) ?? "";
      const isOwnTask = "project" in dependant && dependant.project === each;
      causes.set(dependant, cause);
      affected.set(dependant, isOwnTask ? (affected.get(each) ?? "") : `it depends on ${each.path}, where ${cause}`);
    }
  }
  return affected;
}

/** Gives a function that names a changed file of a project, or one that configures it. */
function changeFinder(
  changed: readonly string[],
  descriptors: readonly ProjectDescriptor[],
  loader: ScriptLoader,
): (project: Project) => string | undefined {
  const dirs = new Set(descriptors.map(({ dir }) => dir));
  const edited = new Map(changed.toReversed().map((file) => [upwards(file).find((dir) => dirs.has(dir)), file]));
  const changedSet = new Set(changed);
  const propertyFiles = new Map(
    changed
      .filter((file) => /^(?:tsbuild|gradle).*\.properties$/.test(path.basename(file)))
      .map((file) => [path.dirname(file), file]),
  );
  // What an action imports has not been loaded yet, so such imports are looked for in the text.
  const changedModules = new Map(
    changed.flatMap((file) =>
      [file, withoutExtension(file), withoutExtension(file).replace(/[\\/]index$/, "")].map((name) => [name, file]),
    ),
  );
  const answers = new Map<string, string[]>();
  const importedLater = (file: string): string[] =>
    getOrCreate(answers, file, () =>
      [...(readOptionalText(file) ?? "").matchAll(LITERAL_IMPORT)]
        .map(([, specifier = ""]) => path.resolve(file, "..", specifier))
        .flatMap((imported) => changedModules.get(imported) ?? changedModules.get(withoutExtension(imported)) ?? []),
    );
  return (project) =>
    edited.get(project.dir) ??
    [
      // A link or a submodule that the project lies in.
      ...upwards(project.dir),
      ...project.descriptor.lineage.flatMap(({ dir, buildFile }) => [propertyFiles.get(dir), buildFile]),
      ...project.properties.layers().map(({ file }) => file),
      ...[...loader.filesBehind(scriptsOf(project))].flatMap((file) => [file, ...importedLater(file)]),
    ].find((file) => file !== undefined && changedSet.has(file));
}

/** A changed file that the task declares, or that its last observed run read, looked for, or listed the folder of. */
function changedInput(
  state: TaskState,
  changed: readonly string[],
  history: History,
): { file: string | undefined; isTraced: boolean } {
  const record = state.flags.observed ? history.load({ project: state.project.ownerId, task: state.id }) : undefined;
  const useOf = (file: string): string | undefined => accessOf(record?.observedInputs.get(file)?.content ?? FOLDER);
  const wasUsed = (file: string): boolean =>
    Boolean(useOf(file)) ||
    useOf(path.dirname(file)) === "listed" ||
    upwards(file).some((dir) => useOf(dir) === "missed");
  const [declared] = knownInputsOf(state).flatMap((query) => changed.find(compileQuery(query).covers) ?? []);
  return {
    file: declared ?? (record && changed.find(wasUsed)),
    // A run that failed may have stopped before it read everything.
    isTraced: record?.status === "succeeded" && record.observation?.mode === "trace" && !record.observation.problem,
  };
}

/** Whether it is a mere folder on the way to other projects, as `packages` often is. */
export function onlyHoldsOthers({ parent, children, dir, buildFile }: ProjectDescriptor): boolean {
  const files = [buildFile, ...MANIFESTS.map((name) => path.join(dir, name))];
  return parent !== undefined && children.size > 0 && !files.some(isFile);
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
