import path from "node:path";
import { LOCKFILES } from "../../../system/files/lockfiles.ts";
import { statOptional } from "../../../system/files/reading.ts";
import type { FileSystemView } from "../../file-system/file-system-view.ts";
import type { ExecutionContext } from "../context.ts";

/** What stands for the installed packages of the project in `dir`, by a label for messages. */
export function lockfileValues(
  dir: string,
  use: "whole" | "part" | "none",
  { files }: ExecutionContext,
): Map<string, string> {
  if (use === "none") return new Map();
  const hashes = nearestLockfiles(dir, files).map(({ hash }) => hash);
  return new Map([["the lockfile", hashes.join()]]);
}

function nearestLockfiles(dir: string, files: FileSystemView): { file: string; hash: string }[] {
  const find = (): { file: string; hash: string }[] => {
    const found = LOCKFILES.flatMap((name) => {
      const file = dir + path.sep + name;
      files.watchList?.addFile(file);
      const stats = statOptional(file);
      return stats?.isFile() ? { file, hash: files.stateOf(file, stats).content } : [];
    });
    return found.length > 0 || path.dirname(dir) === dir ? found : nearestLockfiles(path.dirname(dir), files);
  };
  return files.remember(`lockfiles of ${dir}`, find, "sources");
}
