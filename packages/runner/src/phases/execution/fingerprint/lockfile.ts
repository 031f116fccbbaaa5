import path from "node:path";
import { LOCKFILES } from "../../../system/files/lockfiles.ts";
import { statOptional } from "../../../system/files/reading.ts";
import type { FileSystemView } from "../../file-system/file-system-view.ts";

/** The hashes of the lockfiles in the nearest folder that has any. They stand for the packages that are installed. */
export function lockfileFor(dir: string, files: FileSystemView): string {
  const compute = (): string => {
    const hashes = LOCKFILES.flatMap((name) => {
      const file = dir + path.sep + name;
      files.watchList?.addFile(file);
      const stats = statOptional(file);
      return stats?.isFile() ? files.stateOf(file, stats).content : [];
    });
    const parent = path.dirname(dir);
    return hashes.length > 0 || parent === dir ? hashes.join() : lockfileFor(parent, files);
  };
  return files.remember(`lockfile of ${dir}`, compute, "sources");
}
