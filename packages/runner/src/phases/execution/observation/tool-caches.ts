// People cure a tool's stale cache by deleting it. A result that was built with that cache must not come back afterwards.
import fs from "node:fs";
import type { Observation } from "../../../storage/history/record.ts";
import { orNothing } from "../../../system/watching/watch-list.ts";

export function identifyCaches(paths: Iterable<string>): NonNullable<Observation["caches"]> {
  return [...paths].flatMap((each): [string, string][] => {
    const identity = identityOf(each);
    return identity ? [[each, identity]] : [];
  });
}

export function findDeletedCache(observation: Observation | undefined): string | undefined {
  return observation?.caches?.find(([each, identity]) => identityOf(each) !== identity)?.[0];
}

/** A folder that was deleted may have been made again by another task. A file is replaced by its tool all the time. */
function identityOf(file: string): string | undefined {
  const stats = orNothing(() => fs.statSync(file, { throwIfNoEntry: false }));
  return stats && (stats.isDirectory() ? `${stats.ino}` : "file");
}
