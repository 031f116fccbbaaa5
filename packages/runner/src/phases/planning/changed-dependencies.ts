import path from "node:path";
import { isWithin } from "../../support/paths.ts";
import { LOCKFILES } from "../../system/files/lockfiles.ts";
import { readOptionalText, realPathOf } from "../../system/files/reading.ts";
import { lockfilePart } from "../../system/lockfiles/lockfile.ts";
import { parseYaml } from "../../system/lockfiles/parsers.ts";
import type { Changes } from "./changed-files.ts";

/** The settings in pnpm-workspace.yaml whose whole effect shows in the lockfile. */
const LOCKED_SETTINGS = ["catalog", "catalogs", "overrides", "patchedDependencies"];

export interface ChangedDependencies {
  /** The changed files that count only through each package's part of the lockfile. */
  files: string[];
  /** The lockfile in which the part of the package in this folder has changed. */
  lockfileOf(dir: string): string | undefined;
}

export function changedDependencies({ files, textBefore }: Changes, rootDir: string): ChangedDependencies {
  const lockfiles = files
    .filter((file) => LOCKFILES.includes(path.basename(file)) && isWithin(path.dirname(file), rootDir))
    .map((file) => ({ file, before: textBefore(file) }));
  const settings = lockfiles
    .filter(({ file }) => path.basename(file) === "pnpm-lock.yaml")
    .map(({ file }) => path.join(file, "..", "pnpm-workspace.yaml"))
    .filter((file) => files.includes(file) && hasSameOtherSettings(textBefore(file), readOptionalText(file)));
  return {
    files: [...lockfiles.map(({ file }) => file), ...settings],
    lockfileOf: (dir) =>
      lockfiles.find(
        ({ file, before }) =>
          before === undefined ||
          // A package that is a link may be locked under either path.
          [...new Set([dir, realPathOf(dir)])].some(
            (each) => lockfilePart(file, each, before) !== lockfilePart(file, each),
          ),
      )?.file,
  };
}

function hasSameOtherSettings(before = "", after = ""): boolean {
  const others = (text: string): string =>
    JSON.stringify(Object.entries(parseYaml(text) ?? {}).filter(([name]) => !LOCKED_SETTINGS.includes(name)));
  try {
    return others(before) === others(after);
  } catch {
    return false;
  }
}
