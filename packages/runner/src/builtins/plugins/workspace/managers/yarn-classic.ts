import path from "node:path";
import { displayPath } from "../../../../support/paths.ts";
import { abridge } from "../../../../support/text.ts";
import { findFolders, splitPatterns } from "../folders.ts";
import { readPackage, type WorkspacePackage, workspacesOf } from "../manifest.ts";
import { satisfies } from "../ranges.ts";
import type { ManagerSetup, PackageManager } from "./manager.ts";
import { npmSettings } from "./settings-files.ts";

export function yarnClassic(setup: ManagerSetup): PackageManager {
  const { rootDir, trackedFiles } = setup;
  const yarnrc = trackedFiles.read(path.join(rootDir, ".yarnrc")) ?? "";
  const setting = (name: string): string | undefined =>
    new RegExp(`^"?${name}"? +"?(.*?)"?\\r?$`, "m").exec(yarnrc)?.[1];
  const yarnPath = setting("yarn-path");
  const isPnp = trackedFiles.hasFile(path.join(rootDir, ".pnp.js"));

  return {
    name: "yarn",
    findPackages() {
      // Yarn 1 has no exclusions: a pattern with `!` merely matches nothing.
      const { taking } = splitPatterns(workspacesOf(setup.root));
      const found = findFolders(setup, taking, { entersLinks: false }).flatMap(
        (folder) => readPackage(setup, folder) ?? [],
      );
      const skipped = found.filter((each) => !isComplete(each)).map(({ dir }) => displayPath(rootDir, dir));
      if (skipped.length > 0)
        setup.warn(
          `Yarn 1 leaves out a package that has no name or no version, and so does tsbuild: ${abridge(skipped)}.`,
        );
      return found.filter(isComplete);
    },
    links: ({ protocol, range }, { manifest }) => protocol === undefined && satisfies(manifest.version, range),
    // Under Plug'n'Play, Yarn runs them itself.
    runsHook: () => !isPnp,
    shell: setting("script-shell") ?? npmSettings(setup)("script-shell"),
    commandFor: ({ name }) => (isPnp && name !== undefined ? ["yarn", "--silent", "run", name] : undefined),
    execPath: yarnPath && path.resolve(rootDir, yarnPath),
  };
}

function isComplete({ manifest }: WorkspacePackage): boolean {
  return Boolean(manifest.name && manifest.version);
}
