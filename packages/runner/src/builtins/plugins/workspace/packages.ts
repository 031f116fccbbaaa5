import fs from "node:fs";
import path from "node:path";
import type picomatch from "picomatch";
import type * as Yaml from "yaml";
import { type Build, BuildError } from "../../../api.ts";
import { loadLibrary } from "../../../support/installation.ts";

export interface PackageJson {
  name?: string;
  version?: string;
  scripts?: Record<string, unknown>;
  workspaces?: string[] | { packages?: string[] };
  [field: string]: unknown;
}

export interface WorkspacePackage {
  /** Such as `:packages:app`. */
  projectPath: string;
  dir: string;
  manifest: PackageJson;
}

/** The root package, then the workspace's. */
export function findPackages(build: Build): WorkspacePackage[] {
  const root = readManifest(build, build.rootDir);
  const patterns = workspacePatterns(build, root).map((pattern) =>
    pattern.replace(/^(!?)\.\//, "$1").replace(/\/+$/, ""),
  );
  const negated = patterns.filter((pattern) => pattern.startsWith("!")).map((pattern) => pattern.slice(1));
  const isExcluded = negated.length === 0 ? () => false : matcher(negated);
  const folders = new Set(
    patterns.filter((pattern) => !pattern.startsWith("!")).flatMap((pattern) => expand(build, pattern)),
  );

  const packages = [...folders].sort().flatMap((folder) => {
    const dir = path.join(build.rootDir, folder);
    const manifest = folder === "" || isExcluded(folder) ? undefined : readManifest(build, dir);
    if (manifest && /(?:^|\/)\.\.(?:\/|$)|:/.test(folder)) {
      throw new BuildError(`The workspace package in ${folder} cannot be a project.`, {
        remedy: "Keep packages below settings.ts, in folders without colons.",
      });
    }
    return manifest ? [{ projectPath: `:${folder.replaceAll("/", ":")}`, dir, manifest }] : [];
  });
  return [{ projectPath: ":", dir: build.rootDir, manifest: root ?? {} }, ...packages];
}

function workspacePatterns(build: Build, root: PackageJson | undefined): string[] {
  const yaml = readWatched(build, path.join(build.rootDir, "pnpm-workspace.yaml"));
  if (yaml === undefined && !root) {
    throw new BuildError(`There is no package.json or pnpm-workspace.yaml in ${build.rootDir}.`, {
      remedy: "Put settings.ts in the root of the workspace.",
    });
  }
  const { workspaces } = root ?? {};
  const fromYaml = yaml === undefined ? undefined : packagesInYaml(yaml);
  const patterns =
    fromYaml ??
    (typeof workspaces === "object" && !Array.isArray(workspaces) ? workspaces?.packages : workspaces) ??
    [];
  if (Array.isArray(patterns) && patterns.every((pattern) => typeof pattern === "string")) return patterns;
  throw new BuildError(
    `${fromYaml ? "'packages' in pnpm-workspace.yaml" : "'workspaces' in package.json"} is not a list of patterns.`,
    {
      remedy: 'Write a list, such as ["packages/*"].',
    },
  );
}

function packagesInYaml(text: string): unknown {
  // Loading a YAML parser takes longer than a whole up-to-date build, and nearly every file is a plain list.
  const plain =
    /^packages:\r?\n((?: +- (?:"[^"\\\n]*"|'[^'\n]*'|[\w.][\w./*-]*)\r?\n)+)(?=(?:\r?\n)*(?:[a-z]|$(?![\s\S])))/m.exec(
      text,
    )?.[1];
  if (plain) return Array.from(plain.matchAll(/- ["']?(.*?)["']?\r?\n/g), ([, pattern]) => pattern);
  try {
    return loadLibrary<typeof Yaml>("yaml").parse(text)?.packages;
  } catch (error) {
    throw new BuildError(`pnpm-workspace.yaml is not valid YAML: ${(error as Error).message}`, {
      remedy: "Correct the file.",
    });
  }
}

function matcher(patterns: string | string[]): (folder: string) => boolean {
  const matches = loadLibrary<typeof picomatch>("picomatch")(patterns, { dot: true });
  return (folder) => matches(folder);
}

/** The folders that match, relative and with forward slashes. Only those that a pattern can reach are listed. */
function expand(build: Build, pattern: string): string[] {
  const join = (folder: string, name: string): string => (folder === "" ? name : `${folder}/${name}`);
  const childrenOf = (folder: string, followsLinks: boolean): string[] => {
    const dir = path.join(build.rootDir, folder);
    const isFolder = (file: string): boolean => fs.existsSync(file) && fs.statSync(file).isDirectory();
    build.watch(dir);
    return (isFolder(dir) ? fs.readdirSync(dir, { withFileTypes: true }) : [])
      .filter(
        (entry) =>
          entry.isDirectory() || (followsLinks && entry.isSymbolicLink() && isFolder(path.join(dir, entry.name))),
      )
      .filter(({ name }) => name !== "node_modules" && !name.startsWith("."))
      .map(({ name }) => join(folder, name));
  };
  const subtreeOf = (folder: string): string[] => [folder, ...childrenOf(folder, false).flatMap(subtreeOf)];
  if (/\{[^}]*\//.test(pattern)) return subtreeOf("").filter(matcher(pattern));

  return pattern.split("/").reduce<string[]>(
    (folders, segment) => {
      if (segment === "." || segment === "") return folders;
      if (segment === "**") return folders.flatMap(subtreeOf);
      if (!/[*?[{]|[+@!]\(/.test(segment)) return folders.map((folder) => join(folder, segment));
      const matches = segment === "*" ? () => true : matcher(segment);
      return folders
        .flatMap((folder) => childrenOf(folder, true))
        .filter((folder) => matches(path.posix.basename(folder)));
    },
    [""],
  );
}

function readManifest(build: Build, dir: string): PackageJson | undefined {
  const file = path.join(dir, "package.json");
  const text = readWatched(build, file);
  try {
    return text === undefined ? undefined : (JSON.parse(text) ?? {});
  } catch (error) {
    const position = /at position (\d+)/.exec((error as Error).message)?.[1];
    const line = position === undefined ? "" : `:${text?.slice(0, Number(position)).split("\n").length}`;
    throw new BuildError(
      `${path.relative(build.rootDir, file)}${line} is not valid JSON: ${(error as Error).message}`,
      { remedy: "Correct the file." },
    );
  }
}

function readWatched(build: Build, file: string): string | undefined {
  build.watch(file);
  return fs.existsSync(file) ? fs.readFileSync(file, "utf8").replace(/^\uFEFF/, "") : undefined;
}
