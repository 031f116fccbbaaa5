import path from "node:path";
import type { Project } from "../../model/project/project.ts";
import type { Build } from "../../model/settings/build.ts";
import type { ProjectDescriptor } from "../../model/settings/descriptor.ts";
import type { TaskHandle } from "../../model/task/handle.ts";
import type { ScriptLoader } from "../../scripts/script-loader.ts";
import { BuildError } from "../../support/errors.ts";
import { getOrCreate } from "../../support/lazy.ts";
import { isWithin, upwards } from "../../support/paths.ts";
import { LOCKFILES } from "../../system/files/lockfiles.ts";
import { compileQuery } from "../../system/files/query.ts";
import { isFile } from "../../system/files/reading.ts";
import { git, splitPaths } from "../../system/git.ts";
import { scriptsOf } from "../configuration/scripts.ts";
import { knownInputsOf } from "./footprint.ts";
import type { Graph } from "./graph.ts";
import type { TaskFinder } from "./task-finder.ts";
import { dependenciesOf } from "./upstream.ts";

const DEFAULT_REFS = ["origin/HEAD", "origin/main", "main", "origin/master", "master"];
const ROOT_FILES = [...LOCKFILES, "package.json", "pnpm-workspace.yaml", "settings.ts"];

/** The tasks of the graph that changes since `ref` can have affected. An empty `ref` means the main branch. */
export async function findAffected(
  graph: Graph,
  ref: string,
  finder: TaskFinder,
  loader: ScriptLoader,
): Promise<Set<TaskHandle>> {
  const { build } = finder.current;
  const changed = changedFiles(build.rootDir, ref);
  if (changed.some((file) => affectsEverything(file, build))) return new Set(graph.keys());

  const byDir = new Map(descriptorsOf(build).map((descriptor) => [descriptor.dir, descriptor]));
  const edited = new Set(changed.map((file) => byDir.get(upwards(file).find((dir) => byDir.has(dir)) ?? "")));
  const changedSet = new Set(changed);
  const propertyDirs = new Set(
    changed.filter((file) => /^(?:tsbuild|gradle).*\.properties$/.test(path.basename(file))).map(path.dirname),
  );
  const isChanged = (project: Project): boolean =>
    edited.has(project.descriptor) ||
    project.descriptor.lineage.some(({ dir, buildFile }) => propertyDirs.has(dir) || changedSet.has(buildFile)) ||
    project.properties.layers().some(({ file }) => file !== undefined && changedSet.has(file)) ||
    scriptsOf(project).some((script) => [...loader.contentsOf(script).keys()].some((file) => changedSet.has(file)));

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
    if (knownInputsOf(state).some((query) => changed.some(compileQuery(query).covers))) affected.add(handle);
  }
  for (const project of projects) {
    if (isChanged(project)) affected.add(project);
    for (const upstream of await dependenciesOf(project, finder)) {
      projects.add(upstream);
      link(upstream, project);
    }
  }
  for (const each of affected) for (const dependant of dependants.get(each) ?? []) affected.add(dependant);
  return new Set([...graph.keys()].filter((handle) => affected.has(handle)));
}

/** Root build logic does, and so does a project that has gone: nothing is left to say who depended on it. */
function affectsEverything(file: string, { rootDir }: Build): boolean {
  const name = path.basename(file);
  const isRootFile = ROOT_FILES.includes(name) || /^tsconfig\b.*\.json$/.test(name);
  if (isRootFile && isWithin(path.dirname(file), rootDir)) return true;
  return (name === "package.json" || name === "build.ts") && isWithin(rootDir, file) && !isFile(file);
}

function descriptorsOf(build: Build): ProjectDescriptor[] {
  return [...build.projects, ...[...build.included.values()].flatMap(descriptorsOf)];
}

/** Since the merge base: committed, uncommitted and untracked, with both ends of a rename. */
function changedFiles(dir: string, given: string): string[] {
  const toTop = git(dir, "rev-parse", "--show-cdup");
  if (toTop === undefined) {
    throw new BuildError(`--affected needs git, and ${dir} is not in a git repository.`, {
      remedy: "Run it in a clone, with git installed.",
    });
  }
  const top = path.resolve(dir, toTop.trim());
  const isShallow = git(top, "rev-parse", "--is-shallow-repository")?.trim() === "true";
  const deepen =
    "This is a shallow clone. Clone with fetch-depth: 0, or run: git fetch --unshallow origin '+refs/heads/*:refs/remotes/origin/*'";
  const ref = (given ? [given] : DEFAULT_REFS).find((each) =>
    git(top, "rev-parse", "--verify", "--quiet", "--end-of-options", `${each}^{commit}`),
  );
  if (ref === undefined) {
    const message = given
      ? `--affected: git does not know the ref '${given}'.`
      : `--affected found none of ${DEFAULT_REFS.join(", ")} to compare with.`;
    throw new BuildError(message, {
      remedy: isShallow
        ? deepen
        : "Name a branch, tag or commit with --affected=<ref>, and fetch it first if it is remote.",
    });
  }
  const base = git(top, "merge-base", "--end-of-options", ref, "HEAD")?.trim();
  if (!base) {
    throw new BuildError(`--affected: HEAD and '${ref}' have no commit in common here.`, {
      remedy: isShallow ? deepen : "Name a ref that shares history with HEAD.",
    });
  }
  const listings = [
    git(top, "diff", "--name-only", "--no-renames", "-z", base, "--"),
    git(top, "ls-files", "--others", "--exclude-standard", "-z"),
  ];
  if (listings.includes(undefined))
    throw new BuildError(`--affected: git could not list the changes since '${ref}'.`, {
      remedy: "Run 'git status' to see why.",
    });
  return listings.flatMap((listing) => splitPaths(listing ?? "")).map((file) => path.resolve(top, file));
}
