import { type Build, BuildError, definePlugin, type Plugin } from "../../../api.ts";
import { Dependencies } from "./dependencies.ts";
import type { WorkspacePackage } from "./manifest.ts";
import { ScriptTasks } from "./scripts/register.ts";
import { readWorkspace } from "./workspace.ts";

const ID = "tsbuild.workspace";

/** Scripts are named as in `settings.configureTasks`: `"test"`, `"test:*"`, `"@shop/app#test"`, or `"//#test"` for the root's. */
export interface WorkspaceOptions {
  /** The scripts that stay up. The default is `["dev", "start", "watch"]`. */
  services?: readonly string[];
  /** The scripts that do not become tasks. */
  exclude?: readonly string[];
}

export interface WorkspacePlugin extends Plugin<void> {
  /** The same plugin with other options, to be applied in its place. */
  with(options: WorkspaceOptions): Plugin<void>;
}

interface Adopted {
  byPath: ReadonlyMap<string, WorkspacePackage>;
  dependencies: Dependencies;
  scripts: ScriptTasks;
}

/**
 * Makes a project of each package in a pnpm, npm, Yarn or Bun workspace, and a task of each of its scripts.
 *
 * ```ts
 * export default defineSettings((settings) => settings.apply(workspacePlugin));
 * ```
 */
export const workspacePlugin: WorkspacePlugin = { ...pluginWith({}), with: pluginWith };

function pluginWith(options: WorkspaceOptions): Plugin<void> {
  return definePlugin({
    id: ID,

    settings(settings) {
      const { build, logger } = settings;
      const workspace = readWorkspace(build.rootDir, {
        recordInput: (file) => build.watch(file),
        variable: build.host.variable,
        warn: (message) => build.once(`${ID} ${message}`, () => logger.warn("%s", message)),
      });
      const packages = [workspace.root, ...workspace.members];
      for (const { projectPath, manifest } of packages) {
        if (projectPath !== ":") settings.include(projectPath);
        if (typeof manifest.name === "string") settings.project(projectPath).alias = manifest.name;
      }
      build.once<Adopted>(ID, () => ({
        byPath: new Map(packages.map((each) => [each.projectPath, each])),
        dependencies: new Dependencies(workspace),
        scripts: new ScriptTasks(workspace, options),
      }));
    },

    project(project) {
      const { byPath, dependencies, scripts } = adoptedBy(project.build);
      const own = byPath.get(project.path);
      if (!own) return;
      const { workspace: hints } = project.declarations;
      const needed = dependencies.of(own);
      if (needed.length > 0) project.dependsOn(...needed.map(({ target }) => target.projectPath));
      hints.devDependencies = needed.filter((each) => each.isForDevelopment).map(({ target }) => target.projectPath);
      if (project.path === ":") hints.sharedDependencies = needed.map(({ target }) => target.projectPath);
      scripts.register(project, own);
    },
  });
}

function adoptedBy(build: Build): Adopted {
  return build.once(ID, () => {
    throw new BuildError("workspacePlugin decides which projects there are, so it cannot be applied to one.", {
      remedy: "Apply it in settings.ts, with settings.apply(workspacePlugin).",
    });
  });
}
