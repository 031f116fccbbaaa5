import path from "node:path";
import { BUILT_IN } from "../../model/task/state.ts";
import { Task } from "../../model/task/task.ts";
import { BuildError } from "../../support/errors.ts";
import { displayPath } from "../../support/paths.ts";
import { findFiles } from "../../system/files/query.ts";
import { lstatOptional } from "../../system/files/reading.ts";
import { removeAndPrune } from "../../system/files/writing.ts";
import { Copy } from "./copy.ts";
import { CopyingTask } from "./copying-task.ts";
import { assertDeletable } from "./delete.ts";

/** A `Copy` that also deletes everything else in its destination. It never follows a link out of it. */
export class Sync extends Copy {
  /** @internal */
  static override readonly [BUILT_IN] = true;

  constructor() {
    super();
    const state = Task.stateOf(this);
    state.reasonsToRun.push(() =>
      this.#strays(new Set(state.running.earlierProducts)).map(
        (file) => `${displayPath(this.project.rootDir, file)} does not belong in its destination`,
      ),
    );
  }

  /** @internal */
  override makeRoomFor(targets: ReadonlySet<string>): void {
    // With no source only the earlier products go, so a pattern that matches nothing cannot empty the folder.
    if (targets.size > 0) for (const file of this.#strays(targets)) removeAndPrune(file, this.outputPath());
  }

  #strays(wanted: ReadonlySet<string>): string[] {
    const dir = this.outputPath();
    const sources = CopyingTask.rulesOf(this).queries(dir);
    assertDeletable(
      "sync into",
      dir,
      this.project,
      sources.map(({ root }) => [`its own source, ${path.basename(root)}`, root]),
    );
    if (lstatOptional(dir)?.isSymbolicLink()) {
      throw new BuildError(`Refusing to sync into ${dir}: it is a link, and Sync deletes.`, {
        remedy: "Name the real folder.",
      });
    }
    return findFiles({ root: dir }, { followLinks: false, emptyFolders: true })
      .filter(({ path: file, stats }) => !wanted.has(file) || stats.isSymbolicLink())
      .map(({ path: file }) => file);
  }
}
