import { inScope } from "../../model/scope.ts";
import type { TaskState } from "../../model/task/state.ts";
import type { History } from "../../storage/history/history.ts";
import { memoize } from "../../support/lazy.ts";
import { isWithin } from "../../support/paths.ts";

/** Whether an earlier build produced a file. One that an observed command merely changed is still a person's. */
export function earlierOutputFiles(history: History): (file: string) => boolean {
  const records = memoize(() => history.loadAll());
  return (file) =>
    records().some(
      ({ outputFiles, observation, rewritten }) => outputFiles.has(file) && !(observation && rewritten.includes(file)),
    );
}

/** A properties file that one of these tasks writes is no source of properties. The history may not know, if it was deleted. */
export function withdrawGeneratedPropertyFiles(states: readonly TaskState[]): void {
  const sources = states[0]?.project.build.host.properties;
  for (const file of sources?.possibleOutputFiles ?? [])
    if (states.some((state) => writes(state, file))) sources?.withdraw(file);
}

function writes(state: TaskState, file: string): boolean {
  try {
    return inScope({ task: state }, () =>
      state.outputs
        .flatMap((resolve) => resolve())
        .some(({ query: { root } }) =>
          state.isWrittenByTsbuild ? isWithin(root, file) && state.task.plannedFiles().includes(file) : root === file,
        ),
    );
  } catch {
    return false; // The task reports this when it is checked or run.
  }
}
