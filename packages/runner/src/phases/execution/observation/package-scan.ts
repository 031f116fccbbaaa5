import path from "node:path";
import type { Project } from "../../../model/project/project.ts";
import type { Probe } from "../../../storage/history/observed-inputs.ts";
import { displayPath, relativePath } from "../../../support/paths.ts";
import { type FoundFile, findFiles } from "../../../system/files/query.ts";
import { isDirectory, listOptionalDirectory, statOptional } from "../../../system/files/reading.ts";
import { isNamedPipe } from "../../../system/files/stat.ts";
import { git } from "../../../system/git.ts";
import type { Git } from "../../../system/git-status.ts";
import type { ProjectSources } from "../fingerprint/project-sources.ts";
import { type Findings, noFindings } from "./findings.ts";
import { isToolState, type Places } from "./scratch-paths.ts";

/** Ignored files that other tools rewrite all the time, and that no build reads. */
const NOISE = /(?:^|\/)(?:coverage|\.idea|\.vscode|\.nyc_output)\/|\.log$/;
const USUAL_OUTPUTS = /^(?:dist|build|lib|out|esm?|cjs|types|coverage|\.next|\.nuxt|\.output|\.svelte-kit)\//;

/** A larger ignored file, such as a database, counts by its size and time. */
const LARGEST_HASHED = 1024 * 1024;

const isDotenv = (file: string): boolean => path.basename(file).startsWith(".env");

function dotenvFilesOf({ dir, rootDir }: Project): string[] {
  return [dir, rootDir].flatMap((each) =>
    listOptionalDirectory(each)
      .filter(isDotenv)
      .map((name) => path.join(each, name)),
  );
}

/** A project's own files, and the `.env` files of it and of the root, which are usually ignored. */
export function packageInputs(project: Project, sources: ProjectSources): FoundFile[] {
  return [...new Set([...sources.filesIn(project.dir), ...dotenvFilesOf(project)])].flatMap((root) =>
    findFiles({ root }, { followLinks: true }),
  );
}

/** What a task that is observed in package mode builds on, beside its own files and its dependencies' results. */
export function packageValues(project: Project, sources: ProjectSources): [label: string, digest: string][] {
  const values = (project.declarations.upstream ?? []).map((each): [string, string] => [
    `the content of ${each} or of what it depends on`,
    sources.digestWithUpstream(each),
  ]);
  let root = project;
  while (root.parentProject) root = root.parentProject;
  return root === project
    ? values
    : [...values, ["a file in the root, outside the projects,", sources.digestOfShared(root)]];
}

/** Everything in a project that a run may write: its files outside installed packages, and where tools keep their state. */
export function scanPackage({ dir, rootDir }: Project, places: Places, git: Git): FoundFile[] {
  const nested: string[] = [];
  const skips = (file: string): boolean => {
    const isModules = path.basename(file) === "node_modules";
    if (isModules && path.dirname(file) !== dir) nested.push(file);
    return isModules || places.isScratch(file);
  };
  const files = findFiles({ root: dir }, { followLinks: false, skips });
  // In an ignored folder, `node_modules` is part of an output, as in Next's standalone build.
  const inOutputs = git.ignored(nested.map((each) => path.join(each, "..", "file")));
  const bundled = nested.filter((each) => inOutputs.has(path.join(each, "..", "file")));
  const forState = [...new Set([dir, rootDir])].flatMap((each) =>
    [".cache", ".tmp"].map((name) => path.join(each, "node_modules", name)),
  );
  return files.concat(
    ...bundled.map((root) => findFiles({ root }, { followLinks: false, skips: (file) => places.isScratch(file) })),
    ...forState.map((root) => findFiles({ root }, { followLinks: false, skips: (file) => !places.mayHoldState(file) })),
  );
}

/** The tools' caches that a run in this project may use. */
export function cacheFoldersOf({ dir, rootDir }: Project): string[] {
  const shared = [...new Set([dir, rootDir])].map((each) => path.join(each, "node_modules", ".cache"));
  const inside = shared.flatMap((each) =>
    isDirectory(each) ? listOptionalDirectory(each).map((name) => path.join(each, name)) : [],
  );
  const own = ["node_modules/.vite", ".next/cache", ".parcel-cache"].map((name) => path.join(dir, name));
  return [...shared, ...inside, ...own].filter(isDirectory);
}

/** Without a trace, an ignored file that a run changed may be a database or someone's notes, unless it lies in one of these. */
export function isInUsualOutput({ dir }: Project, file: string): boolean {
  return USUAL_OUTPUTS.test(relativePath(dir, file));
}

export interface PackageRun {
  project: Project;
  files: readonly FoundFile[];
  /** The ignored files of the projects that it depends on, which a generator may have made. */
  upstreamFiles: readonly FoundFile[];
  /** The earlier output files that a warm run started with. */
  own: ReadonlySet<string>;
  wasThere(file: string): boolean;
  isWritten(file: FoundFile): boolean;
  isDeclaredOutput(file: string): boolean;
  isAnothers(file: string): boolean;
  isSettled(file: string): boolean;
}

/** Sorts a project's files after a run. */
export function interpretPackage(run: PackageRun, places: Places, git: Git): Findings {
  const { project, own, wasThere, isWritten, isDeclaredOutput, isAnothers, isSettled } = run;
  // Declared output files are collected already, but one that was written may be a tool's state.
  const files = run.files.filter((file) => !isDeclaredOutput(file.path) || isWritten(file));
  const findings = noFindings();
  const ignored = git.ignored([...files, ...run.upstreamFiles].map((file) => file.path));
  // An ignored file that the run left alone may have been read, or be an output that the tool found right.
  const addIgnored = ({ path: file, stats }: FoundFile): void => {
    if (NOISE.test(relativePath(project.rootDir, file)) || isToolState(file) || places.isScratch(file)) return;
    if (!isAnothers(file)) findings.probes.set(file, stats.size > LARGEST_HASHED ? "signature" : "path");
    else if (isSettled(file)) findings.probes.set(file, "path");
  };
  for (const file of files) {
    const mayBeOutputFile = ignored.has(file.path) && !isDotenv(file.path);
    if (places.isScratch(file.path)) {
      if (isWritten(file)) findings.scratchState.push(file.path);
    } else if (isWritten(file)) {
      if (mayBeOutputFile) findings.written.push({ ...file, wasThere: wasThere(file.path) });
      else if (!wasThere(file.path) && !isDeclaredOutput(file.path)) findings.rewritten.push(file.path);
    } else if (!mayBeOutputFile) {
      // Among the inputs, a link counts only by the content that it leads to.
      if (file.stats.isSymbolicLink()) findings.probes.set(file.path, "path");
    } else if (!own.has(file.path)) addIgnored(file);
  }
  for (const file of run.upstreamFiles) if (ignored.has(file.path) && !isDotenv(file.path)) addIgnored(file);
  for (const file of dotenvFilesOf(project)) {
    const stats = statOptional(file);
    if (stats && isNamedPipe(stats))
      findings.problems.push(`it may have read ${displayPath(project.rootDir, file)}, which is a named pipe`);
  }
  return findings;
}

/** The files in which git keeps the current commit, its branch and the tags, for a command that calls git. */
export function gitStateOf({ dir }: Project): [path: string, probe: Probe][] {
  const branch = git(dir, "symbolic-ref", "-q", "HEAD")?.trim() ?? "HEAD";
  const names = ["refs/tags", "HEAD", branch, "packed-refs", "reftable/tables.list"];
  const paths =
    git(dir, "rev-parse", ...names.flatMap((name) => ["--git-path", name]))
      ?.trim()
      .split("\n") ?? [];
  return paths.map((file, index) => [path.resolve(dir, file), index === 0 ? "listing" : "path"]);
}
