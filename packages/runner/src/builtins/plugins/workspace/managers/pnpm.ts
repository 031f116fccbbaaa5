import path from "node:path";
import { memoize } from "../../../../support/lazy.ts";
import { findFolders, matcher, splitPatterns } from "../folders.ts";
import { expectPatterns, readPackage, recordOf, workspacesOf } from "../manifest.ts";
import { isAnyVersion, satisfies } from "../ranges.ts";
import type { ManagerSetup, PackageManager } from "./manager.ts";
import { needsPortableShell } from "./portable-shell.ts";
import { asText, fromCatalog, npmSettings, overridesOf, yamlSettings } from "./settings-files.ts";

export const PNPM_MANIFESTS: readonly string[] = ["package.json", "package.yaml"];

export function pnpm(setup: ManagerSetup): PackageManager {
  const { rootDir, root, trackedFiles } = setup;
  const inYaml = yamlSettings(setup, "pnpm-workspace.yaml");
  const inNpmrc = npmSettings(setup);
  const setting = (name: string): string | undefined =>
    asText(inYaml(name.replace(/-(\w)/g, (_, letter: string) => letter.toUpperCase()))) ?? inNpmrc(name);
  const isOn = (name: string, byDefault: boolean): boolean => (setting(name) ?? String(byDefault)) !== "false";

  // Version 9 turned both defaults round. If the version is unknown, rather wait or run too much than too little.
  const major = Number.parseInt(setup.version ?? "", 10);
  const linksByVersion = isOn("link-workspace-packages", !(major >= 9));
  const runsHooks = isOn("enable-pre-post-scripts", !(major < 9));
  const emulatesShell = isOn("shell-emulator", false);
  const isPnp = setting("node-linker") === "pnp" && trackedFiles.hasFile(path.join(rootDir, ".pnp.cjs"));
  const overrides = memoize(() =>
    overridesOf(rootDir, root.manifest.resolutions, recordOf(root.manifest.pnpm).overrides, inYaml("overrides")),
  );

  return {
    name: "pnpm",
    findPackages() {
      const patterns = expectPatterns(inYaml("packages") ?? workspacesOf(root), "'packages' in pnpm-workspace.yaml");
      const { taking, excluding } = splitPatterns(patterns);
      // pnpm looks for manifests, not for folders, so `!a` leaves what is below `a`.
      const isExcluded = matcher(
        excluding.map((pattern) => `${pattern}/manifest`),
        { dot: false },
      );
      return findFolders(setup, taking, { entersLinks: true, ignored: ["bower_components"] })
        .filter((folder) => !isExcluded(`${folder}/manifest`))
        .flatMap((folder) => readPackage(setup, folder, PNPM_MANIFESTS) ?? []);
    },
    allowsNamesakes: true,
    effectiveRange: (name, range) => fromCatalog(inYaml, name, overrides().get(name) ?? range),
    links: ({ protocol = "npm", range }, { manifest }) =>
      linksByVersion && protocol === "npm" && (isAnyVersion(range) || satisfies(manifest.version, range)),
    runsHook: (hook, line) => runsHooks && !line.includes(hook),
    shell: setting("script-shell"),
    nodeOptions: setting("node-options"),
    variables: (dir) => ({ PNPM_SCRIPT_SRC_DIR: dir }),
    commandFor: ({ name, line }) =>
      name !== undefined && (isPnp || (emulatesShell && needsPortableShell(line)))
        ? ["pnpm", "--config.enable-pre-post-scripts=false", "run", name]
        : undefined,
  };
}
