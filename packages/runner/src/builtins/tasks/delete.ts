import fs from "node:fs";
import type * as Os from "node:os";
import path from "node:path";
import type { Project } from "../../model/project/project.ts";
import { lazy } from "../../model/scope.ts";
import { BUILT_IN } from "../../model/task/state.ts";
import { Task } from "../../model/task/task.ts";
import { BuildError } from "../../support/errors.ts";
import { loadLibrary } from "../../support/installation.ts";
import type { Lazy } from "../../support/lazy.ts";
import { isWithin, relativePath } from "../../support/paths.ts";
import { lstatOptional } from "../../system/files/reading.ts";
import { assertRemovable } from "../../system/files/removal-guard.ts";

/** Deletes files and folders. A link is removed, never followed. */
export class Delete extends Task {
  /** @internal */
  static override readonly [BUILT_IN] = true;

  readonly #targets: Lazy<string>[] = [];
  #deletesCreatedFiles = false;

  constructor() {
    super();
    Task.stateOf(this).role = "delete";
  }

  /** Paths, which may be absent and are never read as patterns. */
  delete(...paths: Lazy<string>[]): this {
    this.assertOpen("change the files of");
    this.#targets.push(...paths.flat().map(lazy));
    return this;
  }

  /** Also deletes the files that this project's tasks have created, wherever they are. */
  deleteCreatedFiles(): this {
    this.assertOpen("change the files of");
    this.#deletesCreatedFiles = true;
    return this;
  }

  override run(): void {
    const targets = this.#targets.map((target) => this.project.file(target));
    for (const target of targets) {
      assertDeletable("delete", target, this.project);
      if (!relativePath(this.project.dir, target).includes("*") || lstatOptional(target)) continue;
      throw new BuildError(
        `delete() takes paths, and ${relativePath(this.project.dir, target)} looks like a pattern.`,
        {
          remedy: "Name each file, or the folder that holds them.",
        },
      );
    }
    for (const target of targets) {
      const stats = lstatOptional(target);
      if (stats?.isDirectory()) fs.rmSync(target, { recursive: true, maxRetries: 3 });
      else if (stats) fs.unlinkSync(target);
    }
    if (this.#deletesCreatedFiles) Task.stateOf(this).running.removeCreatedFiles();
  }
}

/** @internal */
export function assertDeletable(
  verb: string,
  target: string,
  project: Project,
  more: readonly (readonly [string, string])[] = [],
): void {
  assertRemovable(verb, target, [
    ["the root of the build", project.rootDir],
    ["your home folder", loadLibrary<typeof Os>("node:os").homedir()],
    ["tsbuild's user home", project.build.userHome],
    [`the folder of ${project}`, project.dir],
    ["the git repository", path.join(project.rootDir, ".git")],
    ...project.build.projects
      .filter(({ dir, buildFile }) => isWithin(target, dir) && lstatOptional(buildFile))
      .map(({ dir, path }) => [`the folder of project '${path}'`, dir] as const),
    ...more,
  ]);
}
