import path from "node:path";
import { BUILT_IN, type TaskKind } from "../../model/task/state.ts";
import { BuildError } from "../../support/errors.ts";

import { findFiles } from "../../system/files/query.ts";
import { lstatOptional } from "../../system/files/reading.ts";

import { Copy } from "./copy.ts";
import { CopyingTask } from "./copying-task.ts";
import { assertDeletable } from "./delete.ts";

/** A `Copy` that also removes everything else from its destination, keeping aside what no task wrote. It never follows a link out of it. */
export class Sync extends Copy {
  /** @internal */
  static override readonly [BUILT_IN]: TaskKind = "sync";

  /** @internal */
  override straysAmong(targets: ReadonlySet<string>): string[] {
    // With no source only the earlier output files go, so a pattern that matches nothing cannot empty the folder.
    const strays = this.#strays(targets);
    return targets.size > 0 ? strays : [];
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
