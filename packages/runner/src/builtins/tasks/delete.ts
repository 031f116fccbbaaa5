import fs from "node:fs";
import type * as Os from "node:os";
import path from "node:path";
import type { Project } from "../../model/project/project.ts";
import { lazy } from "../../model/scope.ts";
import type { Build } from "../../model/settings/build.ts";
import { BUILT_IN, type TaskKind } from "../../model/task/state.ts";
import { Task } from "../../model/task/task.ts";
import { BuildError } from "../../support/errors.ts";
import { loadLibrary } from "../../support/installation.ts";
import type { Lazy } from "../../support/lazy.ts";
import { isWithin, relativePath } from "../../support/paths.ts";
import { changing } from "../../system/files/faults.ts";
import { lstatOptional, realPathOf } from "../../system/files/reading.ts";
import { assertRemovable } from "../../system/files/removal-guard.ts";

/** Deletes files and folders. A link is removed, never followed. */
export class Delete extends Task {
  /** @internal */
  static override readonly [BUILT_IN]: TaskKind = "delete";

  readonly #targets: Lazy<string>[] = [];
  readonly #swept: Lazy<string>[] = [];
  #deletesCreatedFiles = false;

  /** Paths, which may be absent and are never read as patterns. */
  delete(...paths: Lazy<string>[]): this {
    this.assertOpen("change the files of");
    this.#targets.push(...paths.flat().map(lazy));
    return this;
  }

  /** Also deletes the files that this project's tasks have created, wherever they are, except those that git tracks. */
  deleteCreatedFiles(): this {
    this.assertOpen("change the files of");
    this.#deletesCreatedFiles = true;
    return this;
  }

  /** @internal Unlike `delete`, this is tsbuild's own idea, so it spares or keeps what no task wrote. */
  static sweep(task: Delete, dir: Lazy<string>): void {
    task.#swept.push(dir);
  }

  override run(): void {
    const targets = this.#targets.map((target) => this.project.file(target));
    const folders = this.#swept.map((dir) => this.project.file(dir));
    for (const dir of folders) assertDeletable("delete", dir, this.project);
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
    for (const target of targets)
      changing("delete", target, () => fs.rmSync(target, { recursive: true, force: true, maxRetries: 3 }));
    if (this.#deletesCreatedFiles || folders.length > 0)
      Task.stateOf(this).acting.clean({ folders, createdFiles: this.#deletesCreatedFiles });
  }
}

/** Each by both of its names, if a link leads to it. */
function projectFoldersOf(build: Build): (readonly [what: string, dir: string])[] {
  return build.once("tsbuild.project folders", () => [
    ...build.projects.flatMap(({ id, dir }) =>
      [...new Set([dir, realPathOf(dir)])].map((each) => [`the folder of project '${id}'`, each] as const),
    ),
    ...[...build.included.values()].flatMap(projectFoldersOf),
  ]);
}

/** @internal */
export function assertDeletable(
  verb: string,
  target: string,
  project: Project,
  more: readonly (readonly [string, string])[] = [],
): void {
  const real = realPathOf(target);
  assertRemovable(verb, target, [
    ["the root of the build", project.rootDir],
    ["your home folder", loadLibrary<typeof Os>("node:os").homedir()],
    ["tsbuild's user home", project.build.userHome],
    [`the folder of ${project}`, project.dir],
    ["the git repository", path.join(project.rootDir, ".git")],
    ...projectFoldersOf(project.build).filter(([, dir]) => isWithin(target, dir) || isWithin(real, dir)),
    ...more,
  ]);
}
