import type { ExecutionContext } from "../execution/context.ts";
import { restoreOrRun, runTask } from "../execution/run-task.ts";
import type { TaskRunner } from "../execution/task-runner.ts";
import type { Invocation } from "../invocation.ts";
import { type EvaluatedTask, serializeTask } from "./serialize-task.ts";

/** Runs tasks from their scripts, and collects what the configuration cache stores about each. */
export class EvaluatedTasks {
  readonly byPath = new Map<string, EvaluatedTask | undefined>();
  /** Whether a lazy value prints something, which a cached task would not. */
  hasPrinted = false;
  #hasRunScriptCode = false;

  runner(context: ExecutionContext, invocation: Invocation): TaskRunner {
    const onPrint = (): void => {
      this.hasPrinted = true;
    };
    return {
      run: (node) =>
        runTask(node, context, {
          work: restoreOrRun,
          onRecorded: (task, record) => {
            const { state } = task;
            // A lazy value may read what an action has left in a variable, and differ in a build without that action.
            const isUnreliable = this.#hasRunScriptCode && state.scriptCode.lazyValues;
            const serialize = (): EvaluatedTask | undefined => serializeTask(task, record);
            this.byPath.set(state.id, isUnreliable ? undefined : invocation.silently(serialize, onPrint));
            this.#hasRunScriptCode ||= state.runsScriptCode && record !== task.earlier;
          },
        }),
    };
  }
}
