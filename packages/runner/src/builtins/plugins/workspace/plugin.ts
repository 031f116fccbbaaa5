import { type Build, BuildError, definePlugin, type Plugin } from "../../../api.ts";
import { findPackages, type WorkspacePackage } from "./packages.ts";
import { registerScripts } from "./scripts.ts";

const ID = "tsbuild.workspace";
const DEPENDENCY_FIELDS = ["dependencies", "devDependencies", "optionalDependencies", "peerDependencies"];

interface Workspace {
  byPath: Map<string, WorkspacePackage>;
  byName: Map<string, WorkspacePackage>;
}

const workspaceOf = (build: Build): Workspace => build.once(ID, () => ({ byPath: new Map(), byName: new Map() }));

/**
 * Makes a project of each package in a pnpm, npm or Yarn workspace, and a task of each of its scripts.
 *
 * ```ts
 * export default defineSettings((settings) => settings.apply(workspacePlugin));
 * ```
 */
export const workspacePlugin: Plugin<void> = definePlugin({
  id: ID,

  settings(settings) {
    const { byPath, byName } = workspaceOf(settings.build);
    for (const found of findPackages(settings.build)) {
      const { projectPath, manifest } = found;
      if (projectPath !== ":") settings.include(projectPath);
      byPath.set(projectPath, found);
      if (typeof manifest.name !== "string") continue;
      const rival = byName.get(manifest.name);
      if (rival && rival.projectPath !== ":") {
        throw new BuildError(`Both ${rival.dir} and ${found.dir} are the package '${manifest.name}'.`, {
          remedy: "Rename one, or leave it out of the workspace with a '!' pattern.",
        });
      }
      byName.set(manifest.name, found);
      settings.project(projectPath).alias = manifest.name;
    }
  },

  project(project) {
    const { byPath, byName } = workspaceOf(project.build);
    if (byPath.size === 0) {
      throw new BuildError("workspacePlugin decides which projects there are, so it cannot be applied to one.", {
        remedy: "Apply it in settings.ts, with settings.apply(workspacePlugin).",
      });
    }
    const own = byPath.get(project.path);
    if (own && byPath.size === 1 && own.manifest.workspaces)
      project.logger.warn("No folder with a package.json matches 'workspaces' in package.json. Check its patterns.");
    if (!own) return;
    for (const [name, range] of DEPENDENCY_FIELDS.flatMap((field) => Object.entries(own.manifest[field] ?? {}))) {
      const aliased = /^workspace:(@?[^@]+)@/.exec(String(range))?.[1];
      const target = String(range).startsWith("npm:") ? undefined : byName.get(aliased ?? name);
      if (target && target !== own && !isOtherMajor(String(range), target)) project.dependsOn(target.projectPath);
    }
    registerScripts(project, own.manifest);
  },
});

/** Such a dependency is installed from the registry, although the workspace has a package of that name. */
function isOtherMajor(range: string, { manifest: { version } }: WorkspacePackage): boolean {
  const major = /^[~^=]?(\d+)(?:\.[\w.*-]+)?$/.exec(range)?.[1];
  return major !== undefined && typeof version === "string" && version.split(".")[0] !== major;
}
