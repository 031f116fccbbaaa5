import type { InputSource, TaskState } from "../../../model/task/state.ts";
import { BuildError } from "../../../support/errors.ts";
import { displayPath, relativePath } from "../../../support/paths.ts";
import { type FileQuery, type FoundFile, findFiles } from "../../../system/files/query.ts";
import { statOptional } from "../../../system/files/reading.ts";
import type { Watch } from "../options.ts";
import type { Results } from "../results.ts";

export interface ResolvedInput {
  queries: FileQuery[];
  mustBe?: InputSource["mustBe"];
}

/** Evaluates a task's file inputs, and checks that those which must exist do. */
export function resolveInputs(state: TaskState, rootDir: string, watch: Watch | undefined): ResolvedInput[] {
  const sources = state.inputSources.map(({ queries, mustBe }) => ({ queries: queries(), mustBe }));
  watch?.reading(sources.flatMap(({ queries }) => queries));
  for (const { queries, mustBe } of sources) {
    for (const { root } of mustBe ? queries : []) {
      const stats = statOptional(root);
      if (stats && mustBe !== (stats.isDirectory() ? "file" : "folder")) continue;
      throw inputError(displayPath(rootDir, root), mustBe ?? "", stats !== undefined);
    }
  }
  return sources;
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

export function findInputs(
  state: TaskState,
  queries: readonly FileQuery[],
  results: Results,
  list = (query: FileQuery): FoundFile[] => findFiles(query, { followLinks: true }),
): FoundFile[] {
  const produced = state.inputTasks.flatMap((handle) => results.outputsOf(handle.state));
  return produced.concat(...queries.map((query) => list(query)));
}

/** What a copy carries over beside the content of its sources. */
export function shapeOf(sources: readonly FoundFile[], rootDir: string): string {
  return sources
    .map(({ path, stats }) => `${relativePath(rootDir, path)} ${stats.isFile() ? stats.mode & 0o777 : ""}`)
    .join("\0");
}
