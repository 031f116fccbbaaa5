import fs from "node:fs";
import path from "node:path";
import { isWithin } from "../../../support/paths.ts";
import { isDirectory, isFile, listOptionalDirectory, readOptionalText } from "../../../system/files/reading.ts";
import type { TaskRun } from "../strategy.ts";
import { sweptRootsOf } from "./declared-outputs.ts";

/**
 * An incremental `tsc` believes its .tsbuildinfo file, never looks at its outputs, and keeps that file outside them by
 * default. Once the outputs have been cleared or replaced it would write only a part of them, and succeed.
 */
export function discardBuildInfo({ state, outputs, context: { owners } }: TaskRun): void {
  const roots = sweptRootsOf(outputs);
  if (roots.length === 0 || !(state.runsCommands || state.scriptCode.actions)) return;
  for (const dir of new Set([state.project.dir, ...roots.flatMap((root) => [root, path.dirname(root)])])) {
    if (!isWithin(state.project.dir, dir) || !isDirectory(dir)) continue;
    for (const name of listOptionalDirectory(dir).filter((each) => each.endsWith(".tsbuildinfo"))) {
      const file = path.join(dir, name);
      if (isCompilersOwn(file) && !owners.isAnothers(state.id, file)) fs.rmSync(file, { force: true });
    }
  }
}

/** No record shows who wrote it, so its content has to: an object that names the compiler's version. */
function isCompilersOwn(file: string): boolean {
  return isFile(file) && /^\{.*"version":\s*"\d/s.test(readOptionalText(file) ?? "");
}
