import fs from "node:fs";
import path from "node:path";
import type { TaskState } from "../../../model/task/state.ts";
import { isWithin } from "../../../support/paths.ts";
import { isDirectory, isFile, listOptionalDirectory } from "../../../system/files/reading.ts";
import type { Owners } from "./owners.ts";

/**
 * An incremental `tsc` believes its .tsbuildinfo file, never looks at its outputs, and keeps that file outside them by
 * default. Once the outputs have been cleared or replaced it would write only a part of them, and succeed.
 */
export function discardBuildInfo(state: TaskState, roots: readonly string[], owners: Owners): void {
  if (roots.length === 0 || !(state.runsCommands || state.hasScriptedActions)) return;
  const dirs = new Set([state.project.dir, ...roots.flatMap((root) => [root, path.dirname(root)])]);
  const found = [...dirs]
    .filter((dir) => isWithin(state.project.dir, dir) && isDirectory(dir))
    .flatMap((dir) =>
      listOptionalDirectory(dir)
        .filter((name) => name.endsWith(".tsbuildinfo"))
        .map((name) => ({ path: path.join(dir, name) })),
    )
    .filter((file) => isFile(file.path));
  for (const file of found) if (!owners.isAnothers(state.id, file.path)) fs.rmSync(file.path, { force: true });
}
