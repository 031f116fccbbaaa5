import fs from "node:fs";
import path from "node:path";
import { UsageError } from "../../support/errors.ts";
import { upwards } from "../../support/paths.ts";
import { isDirectory, isFile, readOptionalText } from "../../system/files/reading.ts";

export interface BuildLocation {
  startDir: string;
  rootDir: string;
  /** Whether any script was found. Without one, only the built-in tasks exist. */
  isBuild: boolean;
}

const MARKS = { settings: /(?<![\w$])defineSettings(?![\w$])|^\s*$/, build: /(?<![\w$])defineBuild(?![\w$])/ };

/** The text of a script. An application's own `settings.ts` or `build.ts` is not one, and must never be run. */
export function readScript(file: string, kind: keyof typeof MARKS): string | undefined {
  const text = isFile(file) ? readOptionalText(file) : undefined;
  return text !== undefined && MARKS[kind].test(text) ? text : undefined;
}

export function locateBuild(start: string): BuildLocation {
  if (!isDirectory(start)) {
    throw new UsageError(`The project folder ${start} does not exist.`, {
      remedy: "Give -p the folder that holds settings.ts or build.ts.",
    });
  }
  const startDir = fs.realpathSync.native(start);
  const nearest = (kind: keyof typeof MARKS): string | undefined =>
    upwards(startDir).find((dir) => readScript(path.join(dir, `${kind}.ts`), kind) !== undefined);
  const rootDir = nearest("settings") ?? nearest("build");
  return { startDir, rootDir: rootDir ?? startDir, isBuild: rootDir !== undefined };
}
