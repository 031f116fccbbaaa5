import type { TaskOutcome } from "../../events/events.ts";
import { inScope } from "../../model/scope.ts";
import type { OnRecorded } from "../daemon/daemon-runner.ts";
import type { ExecutionContext } from "../execution/context.ts";
import { restoreFromCache, restoreOrRun, runTask } from "../execution/run-task.ts";
import type { TaskRun } from "../execution/strategy.ts";
import type { TaskRunner } from "../execution/task-runner.ts";
import type { TaskNode } from "../planning/plan.ts";
import type { Entry } from "./configuration-cache.ts";

export interface ScriptsOnDemand {
  /** Runs the scripts, once, and puts their tasks in the place of the cached ones. */
  load(): Promise<void>;
  /** Runs the tasks that come from the scripts. */
  runner: TaskRunner;
}

/** Does as much as it can with the tasks of a cached plan, and loads the scripts for the first task that needs them. */
export function cachedPlanRunner(
  entry: Entry,
  context: ExecutionContext,
  scripts: ScriptsOnDemand,
  onRecorded: OnRecorded = () => {},
): TaskRunner {
  const { options } = context;

  /** Gives nothing if the task needs its scripts. */
  async function work(task: TaskRun, isForced: boolean): Promise<TaskOutcome | undefined> {
    const { state, node } = task;
    const needsRemoteCache = entry.hasRemoteCache && state.flags.cacheable && options.buildCache && !options.offline;
    const hasCommand = entry.plan.tasks[node.index]?.evaluated?.command !== undefined;
    if (hasCommand && !needsRemoteCache) return restoreOrRun(task, isForced);
    // Only its scripts know which files a copy's cache entry may hold.
    return !isForced && !state.isWrittenByTsbuild && (await restoreFromCache(task)) ? "FROM_CACHE" : undefined;
  }

  function withoutScripts(node: TaskNode): TaskOutcome | Promise<TaskOutcome | undefined> {
    const { hasWork, evaluated } = entry.plan.tasks[node.index] ?? {};
    return hasWork && !evaluated ? Promise.resolve(undefined) : runTask(node, context, { work, onRecorded });
  }

  return {
    run(node, lease) {
      if (context.scripts.loader) return scripts.runner.run(node, lease);
      const attempt = withoutScripts(node);
      if (typeof attempt === "string") return attempt;
      return attempt.then(async (outcome) => {
        if (outcome) return outcome;
        await scripts.load();
        context.supervision.interrupt.throwIfAborted();
        return inScope({ task: node.state }, () => scripts.runner.run(node, lease));
      });
    },
  };
}
