import type { TaskState } from "../../../model/task/state.ts";
import { BuildError } from "../../../support/errors.ts";
import { displayPath } from "../../../support/paths.ts";
import { type FileQuery, type FoundFile, findFiles } from "../../../system/files/query.ts";
import { statOptional } from "../../../system/files/reading.ts";
import type { Watch } from "../options.ts";
import type { Results } from "../results.ts";

/** Evaluates a task's file inputs, and checks that those which must exist do. */
export function resolveInputs(state: TaskState, rootDir: string, watch: Watch | undefined): FileQuery[] {
  const sources = state.inputSources.map(({ queries, mustBe }) => ({ queries: queries(), mustBe }));
  const all = sources.flatMap(({ queries }) => queries);
  watch?.reading(all);
  for (const { queries, mustBe } of sources) {
    for (const { root } of mustBe ? queries : []) {
      const stats = statOptional(root);
      if (stats && mustBe !== (stats.isDirectory() ? "file" : "folder")) continue;
      throw inputError(displayPath(rootDir, root), mustBe ?? "", stats !== undefined);
    }
  }
  return all;
}

export function inputError(name: string, mustBe: string, exists: boolean): BuildError {
  if (exists)
    return new BuildError(`The input ${name} is not a ${mustBe}.`, {
      remedy: `Declare it with inputs.${mustBe === "file" ? "dir" : "file"}().`,
    });
  const patterns =
    mustBe === "file or folder"
      ? "Patterns go in include()."
      : "Patterns, and paths that may be absent, go in inputs.files().";
  return new BuildError(`The input ${mustBe} ${name} does not exist.`, {
    remedy: `Check the path, or depend on the task that makes it. ${patterns}`,
  });
}

export function findInputs(state: TaskState, queries: readonly FileQuery[], results: Results): FoundFile[] {
  const produced = state.inputTasks
    .flatMap((handle) => results.outputsOf(handle.state))
    .filter(({ stats }) => !stats.isDirectory());
  return produced.concat(...queries.map((query) => findFiles(query, { followLinks: true })));
}
