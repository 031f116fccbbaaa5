import path from "node:path";
import { memoize } from "../../../../support/lazy.ts";
import { findFolders, matcher, splitPatterns } from "../folders.ts";
import { readPackage, recordOf, workspacesOf } from "../manifest.ts";
import { isAnyVersion, satisfies } from "../ranges.ts";
import type { ManagerSetup, PackageManager } from "./manager.ts";
import { needsPortableShell } from "./portable-shell.ts";
import { fromCatalog, overridesOf } from "./settings-files.ts";

/** Runs a line in Bun's shell. `bun exec` would drop the arguments, and `bun run` would repeat `pre` and `post` scripts. */
const RUN_LINE = `const [raw, ...args] = process.argv.slice(1);
const line = [raw, ...args.map((arg) => Bun.$.escape(arg))].join(" ");
process.exit((await Bun.$(Object.assign([line], { raw: [line] })).nothrow()).exitCode);`.replaceAll("\n", " ");

export function bun(setup: ManagerSetup): PackageManager {
  const { rootDir, root, trackedFiles } = setup;
  const bunfig = trackedFiles.read(path.join(rootDir, "bunfig.toml")) ?? "";
  // Each of these keys has one meaning in the file, which spares loading a parser.
  const setting = (name: string): string | undefined =>
    new RegExp(`^[ \\t]*(?:\\w+\\.)?${name}[ \\t]*=[ \\t]*["']?(\\w+)`, "m").exec(bunfig)?.[1];
  const isWindows = process.platform === "win32";
  const usesOwnShell = (setting("shell") ?? (isWindows ? "bun" : "system")) === "bun";
  const inManifest = (key: string): unknown => recordOf(root.manifest.workspaces)[key] ?? root.manifest[key];
  const overrides = memoize(() => overridesOf(rootDir, root.manifest.resolutions, root.manifest.overrides));

  return {
    name: "bun",
    findPackages() {
      const { taking, excluding } = splitPatterns(workspacesOf(root));
      const isExcluded = matcher(excluding, { dot: true });
      return findFolders(setup, taking, { entersLinks: false })
        .filter((folder) => !isExcluded(folder))
        .flatMap((folder) => readPackage(setup, folder) ?? []);
    },
    effectiveRange: (name, range) => fromCatalog(inManifest, name, overrides().get(name) ?? range),
    links: ({ protocol = "npm", range }, { manifest }) =>
      setting("linkWorkspacePackages") !== "false" &&
      protocol === "npm" &&
      (isAnyVersion(range) || satisfies(manifest.version, range)),
    runsHook: () => true,
    // Bun prefers bash to sh, so scripts may rely on it.
    shell: !isWindows && trackedFiles.hasFile("/bin/bash") ? "/bin/bash" : undefined,
    variables: () => ({ npm_config_local_prefix: rootDir }),
    commandFor: ({ line }) =>
      usesOwnShell && needsPortableShell(line) ? ["bun", "--no-env-file", "-e", RUN_LINE, "--", line] : undefined,
  };
}
