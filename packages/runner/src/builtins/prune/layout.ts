import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import type { Project } from "../../model/project/project.ts";
import { filterProjects } from "../../phases/planning/filter.ts";
import { type Planner, planTasks } from "../../phases/planning/planner.ts";
import { closureOf, dependenciesOf } from "../../phases/planning/upstream.ts";
import { BuildError } from "../../support/errors.ts";
import { isWithin, relativePath, upwards } from "../../support/paths.ts";
import { lstatOptional, realPathOf } from "../../system/files/reading.ts";
import { Git } from "../../system/git-status.ts";
import { readWorkspace } from "../plugins/workspace/workspace.ts";
import { installFiles } from "./install-files.ts";

export interface Layout {
  /** The names of the packages whose sources it has. */
  packages: string[];
  /** For each path in the output folder, the file or link to copy there. */
  files: Map<string, string>;
}

/** What goes into `json` and `full` for the packages that these words select. */
export async function layoutFor(
  words: readonly string[],
  outDir: string,
  planner: Planner,
  warn: (message: string) => void,
): Promise<Layout> {
  const { rootDir } = planner.finder.current.build;
  // The plugin has given the workspace's warnings already.
  const workspace = readWorkspace(rootDir, { recordInput() {}, variable: (name) => process.env[name], warn() {} });
  const needed = new Set(Array.from(await neededProjects(words, planner), ({ dir }) => dir));
  const kept = workspace.members.filter(({ dir }) => needed.has(dir));
  const sources = sourcesIn(rootDir).filter((file) => !isWithin(outDir, file));

  const packageDirs = new Set(workspace.members.map(({ dir }) => dir));
  const full = new Set(
    sources.filter((file) => needed.has(upwards(file).find((dir) => packageDirs.has(dir)) ?? rootDir)),
  );
  // A link may lead into a package that is otherwise left out.
  for (const file of full) {
    if (!lstatOptional(file)?.isSymbolicLink()) continue;
    const target = path.resolve(file, "..", fs.readlinkSync(file));
    if (!isWithin(target, rootDir)) for (const each of sources) if (isWithin(target, each)) full.add(each);
  }
  const json = installFiles(workspace, { kept, sources, warn });
  return {
    packages: (kept.length > 0 ? kept : [workspace.root]).map(
      ({ manifest, projectPath }) => manifest.name ?? projectPath,
    ),
    files: new Map([
      // The install must not depend on where a link leads.
      ...json.map((file) => [`json/${relativePath(rootDir, file)}`, realPathOf(file)] as const),
      ...Array.from(full, (file) => [`full/${relativePath(rootDir, file)}`, file] as const),
    ]),
  };
}

/** The root and the named projects, with those that they depend on and those in which their `build` runs a task. */
async function neededProjects(words: readonly string[], planner: Planner): Promise<Set<Project>> {
  const { finder } = planner;
  const named = await filterProjects(words, finder);
  const root = (await finder.allProjects()).filter(({ path }) => path === ":");
  let needed = new Set([...named, ...root]);
  for (let size = 0; size < needed.size; ) {
    needed = await closureOf(needed, (project) => dependenciesOf(project, finder));
    size = needed.size;
    const builds = [...needed].flatMap((project) =>
      root.includes(project) ? [] : (project.tasks.find("build")?.id ?? []),
    );
    if (builds.length > 0) for (const { state } of await planTasks(builds, planner, false)) needed.add(state.project);
  }
  return needed;
}

/** The files and links that git does not ignore. Installed packages and tsbuild's state never count. */
function sourcesIn(rootDir: string): string[] {
  const scratchDir = fs.mkdtempSync(path.join(os.tmpdir(), "tsbuild-prune-"));
  try {
    const files = new Git(rootDir, () => scratchDir).sourcesIn(rootDir);
    if (!files) {
      throw new BuildError("prune needs git to tell which files are ignored, and git did not answer.", {
        remedy: `Install git, and check that 'git ls-files' is not refused in ${rootDir}.`,
      });
    }
    return files.filter(
      (file) =>
        !/(?:^|\/)(?:node_modules|\.tsbuild)(?:\/|$)/.test(relativePath(rootDir, file)) &&
        lstatOptional(file)?.isDirectory() === false,
    );
  } finally {
    fs.rmSync(scratchDir, { recursive: true, force: true });
  }
}
