import path from "node:path";
import { recordOf } from "../manifest.ts";
import { bun } from "./bun.ts";
import type { ManagerSetup, PackageManager } from "./manager.ts";
import { npm } from "./npm.ts";
import { pnpm } from "./pnpm.ts";
import { yarnBerry } from "./yarn-berry.ts";
import { yarnClassic } from "./yarn-classic.ts";

type Known = Omit<ManagerSetup, "version">;

const MARKS = [
  ["pnpm-workspace.yaml", "pnpm"],
  ["pnpm-lock.yaml", "pnpm"],
  ["bun.lock", "bun"],
  ["bun.lockb", "bun"],
  [".yarnrc.yml", "yarn"],
  ["package-lock.json", "npm"],
  ["yarn.lock", "yarn"],
  ["bunfig.toml", "bun"],
] as const;

/** The package manager that the root's manifest names, or else the one whose files are there. npm is the default. */
export function detectManager(known: Known): { manager: PackageManager; version: string | undefined } {
  const { rootDir, trackedFiles } = known;
  const has = (name: string): boolean => trackedFiles.hasFile(path.join(rootDir, name));
  const declared = declaredManager(known);
  // No other manager would find any package in such a workspace.
  const isOnlyPnpms = has("pnpm-workspace.yaml") && known.root.manifest.workspaces === undefined;
  const name = isOnlyPnpms ? "pnpm" : (declared.name ?? MARKS.find(([file]) => has(file))?.[1] ?? "npm");
  const declaredVersion = name === declared.name ? declared.version : undefined;
  const made = (
    create: (setup: ManagerSetup) => PackageManager,
    version = declaredVersion,
  ): ReturnType<typeof detectManager> => ({
    manager: create({ ...known, version }),
    version,
  });

  if (name === "pnpm") {
    const format = /^lockfileVersion: ['"]?(\d+)/m.exec(
      trackedFiles.readHead(path.join(rootDir, "pnpm-lock.yaml")) ?? "",
    )?.[1];
    // Formats 5, 6 and 9 came with pnpm 7 or earlier, 8 and 9.
    return made(pnpm, declaredVersion ?? (format && (Number(format) >= 9 ? format : "8")));
  }
  if (name === "npm") return made(npm);
  if (name === "bun") return made(bun);

  if (declaredVersion !== undefined) return made(Number.parseInt(declaredVersion, 10) < 2 ? yarnClassic : yarnBerry);
  const yarnLock = trackedFiles.readHead(path.join(rootDir, "yarn.lock"));
  if (yarnLock?.includes("yarn lockfile v1")) return made(yarnClassic, "1");
  if (yarnLock?.includes("__metadata") || has(".yarnrc.yml")) return made(yarnBerry, "4");
  // An empty lockfile does not tell which Yarn it is, so nothing rests on the oddities of either.
  return made((setup) => ({ ...npm(setup), name: "yarn" }));
}

function declaredManager({ root: { manifest } }: Known): { name: string | undefined; version: string | undefined } {
  const engine = recordOf([recordOf(manifest.devEngines).packageManager].flat()[0]);
  const text = String(manifest.packageManager ?? `${engine.name}@${engine.version}`);
  const [, name, version] = /^\^?(npm|pnpm|yarn|bun)(?:@[>=^~]*(\d[^+\s]*)?|$)/.exec(text) ?? [];
  return { name, version };
}
