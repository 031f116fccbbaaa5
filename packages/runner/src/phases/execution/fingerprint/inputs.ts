import { inScope } from "../../../model/scope.ts";
import type { InputSource, TaskState } from "../../../model/task/state.ts";
import { BuildError } from "../../../support/errors.ts";
import { displayPath } from "../../../support/paths.ts";
import { type FileQuery, type FoundFile, findFiles } from "../../../system/files/query.ts";
import { statOptional } from "../../../system/files/reading.ts";
import type { WatchList } from "../../../system/watching/watch-list.ts";
import type { Results } from "../results.ts";

export interface ResolvedInput {
  queries: FileQuery[];
  mustBe?: InputSource["mustBe"];
}

/** Evaluates a task's file inputs, and checks that those which must exist do. */
export function resolveInputs(state: TaskState, rootDir: string, watchList?: WatchList): ResolvedInput[] {
  const sources = state.inputSources.map(({ queries, mustBe }) => ({ queries: inScope(state.scope, queries), mustBe }));
  watchList?.addInputs(sources.flatMap(({ queries }) => queries));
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

/** The files of a task's declared inputs, and those of the tasks among them. */
export function findDeclaredInputs(
  { state, inputs }: { state: TaskState; inputs: readonly ResolvedInput[] },
  results: Results,
  list = (query: FileQuery): FoundFile[] => findFiles(query, { followLinks: true }),
): FoundFile[] {
  const produced = state.inputTasks.flatMap((handle) => results.outputsOf(handle.state));
  return produced.concat(...inputs.flatMap(({ queries }) => queries).map((query) => list(query)));
}
