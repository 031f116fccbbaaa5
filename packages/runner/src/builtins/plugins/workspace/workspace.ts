import path from "node:path";
import { BuildError } from "../../../api.ts";
import { getOrCreate } from "../../../support/lazy.ts";
import { compareText } from "../../../support/text.ts";
import { type Environment, readEnvironment } from "./environment.ts";
import { detectManager } from "./managers/detect.ts";
import type { PackageManager } from "./managers/manager.ts";
import { PNPM_MANIFESTS } from "./managers/pnpm.ts";
import { readPackage, type Site, type WorkspacePackage } from "./manifest.ts";
import { TrackedFiles } from "./tracked-files.ts";

/** A workspace as its package manager sees it. */
export interface Workspace extends Site {
  manager: PackageManager;
  managerVersion: string | undefined;
  environment: Environment;
  root: WorkspacePackage;
  /** The packages beside the root, by folder. */
  members: readonly WorkspacePackage[];
  /** With the root, which comes after a member of its name. */
  byName: ReadonlyMap<string, readonly WorkspacePackage[]>;
}

export interface Listener {
  /** Hears of every path that decided anything. */
  recordInput(file: string): void;
  variable(name: string): string | undefined;
  warn(message: string): void;
}

export function readWorkspace(rootDir: string, { recordInput, variable, warn }: Listener): Workspace {
  const site = { rootDir, trackedFiles: new TrackedFiles(recordInput) };
  const root = readRoot(site);
  const environment = readEnvironment(variable);
  const { manager, version } = detectManager({ ...site, root, environment, warn });
  const members = manager.findPackages().sort((a, b) => compareText(a.dir, b.dir));
  if (members.length === 0 && root.manifest.workspaces)
    warn("No folder with a package.json matches 'workspaces' in package.json. Check its patterns.");

  const byName = new Map<string, WorkspacePackage[]>();
  for (const each of [...members, root]) {
    const { name } = each.manifest;
    if (typeof name !== "string") continue;
    const namesakes = getOrCreate(byName, name, () => []);
    if (namesakes[0] && each !== root && !manager.allowsNamesakes) {
      throw new BuildError(`Both ${namesakes[0].dir} and ${each.dir} are the package '${name}'.`, {
        remedy: "Rename one, or leave it out of the workspace with a '!' pattern.",
      });
    }
    namesakes.push(each);
  }
  return { ...site, manager, managerVersion: version, environment, root, members, byName };
}

function readRoot(site: Site): WorkspacePackage {
  const { rootDir, trackedFiles } = site;
  const isPnpm = trackedFiles.hasFile(path.join(rootDir, "pnpm-workspace.yaml"));
  const root = readPackage(site, "", isPnpm ? PNPM_MANIFESTS : undefined);
  if (root || isPnpm) return root ?? { projectPath: ":", dir: rootDir, manifest: {} };
  throw new BuildError(`There is no package.json or pnpm-workspace.yaml in ${rootDir}.`, {
    remedy: "Put settings.ts in the root of the workspace.",
  });
}
