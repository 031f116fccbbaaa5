import path from "node:path";
import type { Project } from "../../../model/project/project.ts";
import { relativePath } from "../../../support/paths.ts";
import { type FoundFile, findFiles } from "../../../system/files/query.ts";
import { listOptionalDirectory } from "../../../system/files/reading.ts";
import type { Git } from "../../../system/git-status.ts";
import type { ProjectSources } from "../fingerprint/project-sources.ts";
import type { Findings } from "./findings.ts";
import { isToolState, type Places } from "./scratch-paths.ts";

/** Ignored files that other tools rewrite all the time, and that no build reads. */
const NOISE = /(?:^|\/)(?:coverage|\.idea|\.vscode|\.nyc_output)\/|\.log$/;
const USUAL_OUTPUTS = /^(?:dist|build|lib|out|esm?|cjs|types|coverage|\.next|\.nuxt|\.output|\.svelte-kit)\//;

const isDotenv = (file: string): boolean => path.basename(file).startsWith(".env");

/** A project's own files, and the `.env` files of it and of the root, which are usually ignored. */
export function packageInputs({ dir, rootDir }: Project, sources: ProjectSources): FoundFile[] {
  const dotenvs = [dir, rootDir].flatMap((each) =>
    listOptionalDirectory(each)
      .filter(isDotenv)
      .map((name) => path.join(each, name)),
  );
  return [...new Set([...sources.filesIn(dir), ...dotenvs])].flatMap((root) =>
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

/** Everything in a project that a run may write. */
export function scanPackage({ dir }: Project, places: Places): FoundFile[] {
  const skips = (file: string): boolean => file.endsWith(`${path.sep}node_modules`) || places.isScratch(file);
  return findFiles({ root: dir }, { followLinks: false, skips });
}

/** Without a trace, an ignored file that a run changed may be a database or someone's notes, unless it lies in one of these. */
export function isInUsualOutput({ dir }: Project, file: string): boolean {
  return USUAL_OUTPUTS.test(relativePath(dir, file));
}

export interface PackageRun {
  project: Project;
  /** Less the output files among its declared outputs. */
  files: readonly FoundFile[];
  wasThere(file: string): boolean;
  isWritten(file: FoundFile): boolean;
  isAnothers(file: string): boolean;
  isSettled(file: string): boolean;
}

/** Sorts a project's files after a run. */
export function interpretPackage(run: PackageRun, git: Git): Findings {
  const { project, files, wasThere, isWritten, isAnothers, isSettled } = run;
  const findings: Findings = { written: [], rewritten: [], probes: new Map(), problems: [] };
  const ignored = git.ignored(files.map((file) => file.path));
  for (const file of files) {
    const mayBeOutputFile = ignored.has(file.path) && !isDotenv(file.path);
    if (isWritten(file)) {
      if (mayBeOutputFile) findings.written.push({ ...file, wasThere: wasThere(file.path) });
      else if (!wasThere(file.path)) findings.rewritten.push(file.path);
    } else if (!mayBeOutputFile) {
      // Among the inputs, a link counts only by the content that it leads to.
      if (file.stats.isSymbolicLink()) findings.probes.set(file.path, "path");
    } else if (!NOISE.test(relativePath(project.dir, file.path))) {
      // It may have been read, or be an output that the tool found right and did not write.
      if (!isAnothers(file.path)) findings.probes.set(file.path, "signature");
      else if (isSettled(file.path) && !isToolState(file.path)) findings.probes.set(file.path, "path");
    }
  }
  return findings;
}
