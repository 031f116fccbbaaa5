import path from "node:path";
import { displayPath, isWithin } from "../../support/paths.ts";
import { LOCKFILES } from "../../system/files/lockfiles.ts";
import { isFile, readOptionalText } from "../../system/files/reading.ts";
import { PNPM_MANIFESTS } from "../plugins/workspace/managers/pnpm.ts";
import { type Manifest, parseYaml, recordOf, type WorkspacePackage } from "../plugins/workspace/manifest.ts";
import { folderOf, parseRequest } from "../plugins/workspace/ranges.ts";
import type { Workspace } from "../plugins/workspace/workspace.ts";

const SETTINGS = [".npmrc", ".yarnrc", ".yarnrc.yml", "pnpm-workspace.yaml", "bunfig.toml"];
/** What a package manager or patch-package finds in the root without being told. */
const BY_CONVENTION = [
  ".pnpmfile.cjs",
  ".pnpmfile.mjs",
  "patches",
  ".yarn/releases",
  ".yarn/plugins",
  ".yarn/patches",
  ".yarn/cache",
];
const RANGE_FIELDS = [
  "dependencies",
  "devDependencies",
  "optionalDependencies",
  "overrides",
  "resolutions",
  "pnpm",
  "catalog",
  "catalogs",
  "patchedDependencies",
];
const ARCHIVE_OR_PATCH = /\.(?:tgz|tar|tar\.gz|patch|diff)$/;

interface Selection {
  /** The packages whose sources go into the image. */
  kept: readonly WorkspacePackage[];
  /** All that git does not ignore. */
  sources: readonly string[];
  warn(message: string): void;
}

/** The files that a frozen install of the whole workspace reads. */
export function installFiles({ rootDir, root, members }: Workspace, { kept, sources, warn }: Selection): string[] {
  const files = new Set<string>();
  const isSource = new Set(sources);
  const addSources = (place: string): void => {
    for (const file of sources) if (isWithin(place, file)) files.add(file);
  };

  const manifestDirs = new Set([root, ...members].map(({ dir }) => dir));
  function addManifest(dir: string, manifest: Manifest): void {
    for (const name of PNPM_MANIFESTS) files.add(path.join(dir, name));
    // Bun's catalogs are among the workspaces.
    const { catalog, catalogs } = recordOf(manifest.workspaces);
    for (const range of textsIn([catalog, catalogs, RANGE_FIELDS.map((field) => manifest[field])]))
      addRange(dir, range);
  }

  function addRange(dir: string, range: string): void {
    const request = parseRequest("", range);
    if (request.protocol === "patch") {
      // Yarn lists the patches after a `#`, and `~/` stands for the root.
      for (const patch of range.replace(/^.*#|::.*$/g, "").split("&")) {
        const name = patch.replace(/^optional!/, "");
        files.add(name.startsWith("~/") ? path.join(rootDir, name.slice(2)) : path.resolve(dir, name));
      }
      return;
    }
    const local =
      folderOf(request) ?? (request.protocol === undefined && ARCHIVE_OR_PATCH.test(range) ? range : undefined);
    if (local === undefined) return;
    const target = path.resolve(dir, local);
    if (!isWithin(rootDir, target)) {
      warn(
        `'${range}' in ${displayPath(rootDir, dir) || "the root"} lies outside the workspace, so the install will not find it. Move it inside.`,
      );
      return;
    }
    files.add(target);
    // Such a folder is installed as a copy, and Yarn checks its content against the lockfile.
    if (request.protocol === "file" && target !== rootDir) addSources(target);
    const text =
      manifestDirs.has(target) || isFile(target) ? undefined : readOptionalText(path.join(target, "package.json"));
    manifestDirs.add(target);
    if (text !== undefined) addManifest(target, recordOf(parseYaml(text, `${local}/package.json`)));
  }

  function addSettings(file: string): void {
    const text = readOptionalText(file);
    if (text === undefined) return;
    const name = displayPath(rootDir, file);
    if (!isSource.has(file)) {
      warn(
        `${name} is left out, since git ignores it and it may hold a token. If the install needs it, mount it as a secret.`,
      );
      return;
    }
    files.add(file);
    const dir = path.dirname(file);
    const isYaml = /\.ya?ml$/.test(file);
    const values = isYaml ? textsIn({ ...recordOf(parseYaml(text, name)), packages: [] }) : text.split(/[\s="']+/);
    // Any value may name a file, such as Yarn itself, a plugin or a certificate.
    for (const value of values) {
      if (isSource.has(path.resolve(dir, value))) files.add(path.resolve(dir, value));
      else if (isYaml && (/^(?:file|link|portal|patch):/.test(value) || ARCHIVE_OR_PATCH.test(value)))
        addRange(dir, value);
    }
    const [, mirror] = /^"?(?:yarn-offline-mirror"?|cacheFolder:) +["']?([^"'\r\n]+)/m.exec(text) ?? [];
    if (mirror !== undefined && !isWithin(path.resolve(dir, mirror), rootDir)) addSources(path.resolve(dir, mirror));
  }

  for (const { dir, manifest } of [root, ...members]) {
    addManifest(dir, manifest);
    for (const name of LOCKFILES) files.add(path.join(dir, name));
    for (const name of SETTINGS) addSettings(path.join(dir, name));
  }
  for (const name of BY_CONVENTION) addSources(path.join(rootDir, name));
  // An install links a package's programs only if they are there.
  for (const { dir, manifest } of kept)
    for (const program of textsIn(manifest.bin)) addSources(path.resolve(dir, program));
  if (!LOCKFILES.some((name) => isFile(path.join(rootDir, name))))
    warn("The workspace has no lockfile, so a frozen install will fail. Install the packages first.");
  return [...files].filter((file) => isWithin(rootDir, file) && isFile(file));
}

/** Every string in a value, however deep. */
function textsIn(value: unknown): string[] {
  return typeof value === "string" ? [value] : Object.values(recordOf(value)).flatMap(textsIn);
}
