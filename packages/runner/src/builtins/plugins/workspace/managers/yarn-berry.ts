import path from "node:path";
import { memoize } from "../../../../support/lazy.ts";
import { relativePath } from "../../../../support/paths.ts";
import { findFolders, matcher, splitPatterns } from "../folders.ts";
import { readPackage, type WorkspacePackage, workspacesOf } from "../manifest.ts";
import { satisfies } from "../ranges.ts";
import type { ManagerSetup, PackageManager } from "./manager.ts";
import { hasGlobstar, needsPortableShell } from "./portable-shell.ts";
import { asText, fromCatalog, overridesOf, yamlSettings } from "./settings-files.ts";

/** Yarn puts a program called `run` on a script's path. */
const CALLS_RUN = /(?:^|[&|;])\s*(?:\w+=\S*\s+)*run\s/;

/** Yarn 2 and later. */
export function yarnBerry(setup: ManagerSetup): PackageManager {
  const { rootDir, root, trackedFiles } = setup;
  const setting = yamlSettings(setup, ".yarnrc.yml");
  const has = (name: string): boolean => trackedFiles.hasFile(path.join(rootDir, name));
  const yarnPath = asText(setting("yarnPath"));
  const execPath = yarnPath && path.resolve(rootDir, yarnPath);
  const linksByVersion = asText(setting("enableTransparentWorkspaces")) !== "false";
  const overrides = memoize(() => overridesOf(rootDir, root.manifest.resolutions));

  const isPnp = has(".pnp.cjs") || has(".pnp.js");
  const isInstalled = isPnp || has("node_modules/.yarn-state.yml") || has(".yarn/install-state.gz");
  const setsUpScripts = isPnp || has(".env.yarn") || setting("injectEnvironmentFiles") !== undefined;

  return {
    name: "yarn",
    findPackages() {
      const found = new Map([[root.dir, root]]);
      // Any package may have workspaces of its own, and the loop also reaches those that it adds.
      for (const parent of found.values()) {
        for (const folder of foldersOf(parent, setup)) {
          const dir = path.join(parent.dir, folder);
          const child = found.has(dir) ? undefined : readPackage(setup, relativePath(rootDir, dir));
          if (child) found.set(dir, child);
        }
      }
      return [...found.values()].slice(1);
    },
    effectiveRange: (name, range) => fromCatalog(setting, name, overrides().get(name) ?? range),
    links: ({ protocol = "npm", range }, { manifest }) =>
      linksByVersion && protocol === "npm" && satisfies(manifest.version, range),
    runsHook: () => false,
    variables: () => ({ PROJECT_CWD: rootDir }),
    commandFor({ name, line }) {
      if (!isInstalled && hasGlobstar(line))
        setup.warn(
          "A script needs Yarn's shell to expand '**', but Yarn runs nothing until 'yarn install' has been run.",
        );
      if (!isInstalled || !(setsUpScripts || needsPortableShell(line) || CALLS_RUN.test(line))) return undefined;
      return [...(execPath ? ["node", execPath] : ["yarn"]), ...(name === undefined ? ["exec", line] : ["run", name])];
    },
    execPath,
  };
}

function foldersOf(parent: WorkspacePackage, { trackedFiles }: ManagerSetup): string[] {
  if (parent.manifest.workspaces === undefined) return [];
  const { taking, excluding } = splitPatterns(workspacesOf(parent));
  const isExcluded = matcher(excluding, { dot: true });
  // Here `a/**` does not match `a` itself.
  const patterns = taking.map((pattern) => pattern.replace(/\*\*$/, "**/*"));
  return findFolders({ rootDir: parent.dir, trackedFiles }, patterns, {
    entersLinks: true,
    ignored: [".git", ".yarn"],
  }).filter((folder) => !isExcluded(folder));
}
