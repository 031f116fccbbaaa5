import { inScope } from "../../model/scope.ts";
import type { TaskState } from "../../model/task/state.ts";
import type { Problem } from "../../model/task/task.ts";
import { BuildError, ContextError } from "../../support/errors.ts";
import { getOrCreate } from "../../support/lazy.ts";
import { abridge, indent } from "../../support/text.ts";

const DEFAULT_HEADING = "These tasks cannot run:";

/** Runs every task's checks. Problems under one heading become one error, in which each is listed once. */
export async function validateTasks(tasks: Iterable<TaskState>): Promise<unknown[]> {
  const thrown: unknown[] = [];
  const groups = new Map<string, { tasksByMessage: Map<string, Set<string>>; remedies: Set<string> }>();
  for (const state of tasks) {
    for (const check of state.checks) {
      try {
        const result = inScope(state.scope, check);
        if (result === undefined) continue;
        for (const finding of [(await result) ?? []].flat()) {
          const {
            message,
            heading = DEFAULT_HEADING,
            remedy,
          }: Problem = typeof finding === "string" ? { message: finding } : finding;
          if (typeof message !== "string")
            throw new BuildError("A check must return a message, a problem, a list of them, or nothing.");
          const group = getOrCreate(groups, heading, () => ({
            tasksByMessage: new Map(),
            remedies: new Set<string>(),
          }));
          getOrCreate(group.tasksByMessage, message, () => new Set<string>()).add(state.id);
          if (remedy) group.remedies.add(remedy);
        }
      } catch (error) {
        thrown.push(new ContextError(`A check of task '${state.id}' failed.`, error));
      }
    }
  }
  const listed = Array.from(groups, ([heading, { tasksByMessage, remedies }]) => {
    const lines = Array.from(tasksByMessage, ([message, ids]) => indent(`${message} (for ${abridge([...ids], 10)})`));
    return new BuildError([heading, ...lines].join("\n"), {
      remedy: [...remedies].slice(0, 10).join("\n") || undefined,
    });
  });
  return [...listed, ...thrown];
}
