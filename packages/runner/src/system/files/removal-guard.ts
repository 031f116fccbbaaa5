import fs from "node:fs";
import path from "node:path";
import { BuildError } from "../../support/errors.ts";
import { isWithin } from "../../support/paths.ts";
import { lstatOptional, realPathOf } from "./reading.ts";

/** Refuses a target that is, or holds, one of the named folders. A link is judged as itself, not by where it leads. */
export function assertRemovable(verb: string, target: string, precious: Iterable<readonly [string, string]>): void {
  const isLink = lstatOptional(target)?.isSymbolicLink();
  const real = isLink
    ? path.join(fs.realpathSync.native(path.dirname(target)), path.basename(target))
    : realPathOf(target);
  for (const [what, dir] of precious) {
    const realDir = realPathOf(dir);
    if (isWithin(real, realDir) || isWithin(target, dir)) {
      throw new BuildError(`Refusing to ${verb} ${target}: it ${real === realDir ? "is" : "holds"} ${what}.`, {
        remedy: "Name a folder that holds only generated files.",
      });
    }
  }
}
