import fs from "node:fs";
import path from "node:path";
import { RUNNER_DIR } from "../support/installation.ts";
import { upwards } from "../support/paths.ts";
import { isDirectory, isFile, listOptionalDirectory, readOptionalJson } from "../system/files/reading.ts";
import { findWithPlugNPlay } from "./plug-n-play.ts";

export interface Manifest {
  name?: string;
  type?: string;
  main?: string;
  exports?: unknown;
  dependencies?: Record<string, string>;
  devDependencies?: Record<string, string>;
  peerDependencies?: Record<string, string>;
  /** Lets an error name the plugin that would provide a missing member. */
  tsbuild?: { plugin?: string; members?: string[] };
}

export const RUNNER = "@tsbuild/runner";
const FIRST_PARTY = "@tsbuild/";

/** Hears of a path that loading depends on: a file, something absent, or a folder whose entries matter. */
type RecordInput = (path: string) => void;

const PACKAGE_DIR = /^.*[\\/]node_modules[\\/]((?:@[^\\/]+[\\/])?[^\\/]+)/;

/** The folder of the installed package that holds a file. */
export function packageDirOf(file: string): string | undefined {
  return PACKAGE_DIR.exec(file)?.[0];
}

export function packageNameOf(file: string): string {
  return PACKAGE_DIR.exec(file)?.[1]?.replace("\\", "/") ?? path.basename(file);
}

export function readManifest(dir: string): Manifest | undefined {
  return readOptionalJson<Manifest>(path.join(dir, "package.json"));
}

/** The real folder of an installed package. First-party ones are also found beside the running runner. */
export function findInstalledPackage(name: string, fromDir: string, recordInput?: RecordInput): string | undefined {
  const mapped = findWithPlugNPlay(name, fromDir);
  if (mapped) {
    recordInput?.(mapped.mapFile);
    return mapped.dir;
  }
  const inModules = (start: string): string[] => upwards(start).map((dir) => path.join(dir, "node_modules", name));
  const besideRunner = name.startsWith(FIRST_PARTY)
    ? [path.join(RUNNER_DIR, "..", path.basename(name)), ...inModules(RUNNER_DIR)]
    : [];
  for (const dir of [...inModules(fromDir), ...besideRunner]) {
    if (!isDirectory(dir)) recordInput?.(dir);
    else {
      // By this path, which may be a link that comes to lead elsewhere.
      const manifest = path.join(dir, "package.json");
      recordInput?.(isFile(manifest) ? manifest : dir);
      return fs.realpathSync.native(dir);
    }
  }
  return undefined;
}

/** The packages of a build, by name: those in its root and up to three folders down. */
export function findSourcePackages(
  rootDir: string,
  recordInput: RecordInput,
  depth = 3,
): [name: string, dir: string][] {
  recordInput(path.join(rootDir, "package.json"));
  if (depth > 0) recordInput(rootDir);
  const name = readManifest(rootDir)?.name;
  const children = (depth === 0 ? [] : listOptionalDirectory(rootDir))
    .filter((child) => !/^(?:\..*|node_modules|dist|build)$/.test(child))
    .map((child) => path.join(rootDir, child));
  const below = children.filter(isDirectory).flatMap((dir) => findSourcePackages(dir, recordInput, depth - 1));
  return name ? [...below, [name, rootDir]] : below;
}

/** Which installed plugin adds which member, among the build's dependencies and the first-party packages. */
export function findPluginMembers(rootDir: string): Map<string, { packageName: string; exportName: string }> {
  const manifestOrNothing = (dir: string | undefined): Manifest | undefined => {
    try {
      return dir === undefined ? undefined : readManifest(dir);
    } catch {
      return undefined;
    }
  };
  const root = manifestOrNothing(rootDir);
  const firstParty = listOptionalDirectory(path.dirname(RUNNER_DIR)).map((name) => `@tsbuild/${name}`);
  const members = new Map<string, { packageName: string; exportName: string }>();
  for (const packageName of [...firstParty, ...Object.keys({ ...root?.dependencies, ...root?.devDependencies })]) {
    const { plugin, members: names = [] } =
      manifestOrNothing(findInstalledPackage(packageName, rootDir))?.tsbuild ?? {};
    if (plugin) for (const name of names) members.set(name, { packageName, exportName: plugin });
  }
  return members;
}
