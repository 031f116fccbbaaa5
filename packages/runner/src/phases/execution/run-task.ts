// The steps of one task, in order. What differs between kinds of task is in strategies/.
import type { TaskOutcome } from "../../events/events.ts";
import type { TaskRecord } from "../../storage/history/record.ts";
import type { TaskNode } from "../planning/plan.ts";
import { taskCacheFor } from "./caching/task-cache.ts";
import type { ExecutionContext } from "./context.ts";
import { accountForMovedFiles } from "./outputs/moved-files.ts";
import { keepRunningService } from "./services/restarts.ts";
import { inspect } from "./steps/inspect.ts";
import { reasonsToRun } from "./steps/reasons.ts";
import { record } from "./steps/record.ts";
import { restore } from "./steps/restore.ts";
import { skipUpToDate, skipWithoutWork } from "./steps/skip.ts";
import { store } from "./steps/store.ts";
import type { TaskRun } from "./strategy.ts";

export interface TaskHooks<Outcome> {
  /** Deals with a task that is not up to date. If `isForced`, no cached result will do. */
  work(task: TaskRun, isForced: boolean): Promise<Outcome>;
  /** Hears of a task that is up to date, or that `work` has restored or run. */
  onRecorded?(task: TaskRun, record: TaskRecord): void;
  /** A reason to run the task even if it is up to date. */
  forceRun?: string;
}

/** Finds out whether a task has work to do, and has `hooks.work` do it. Most tasks have none, and need no promise. */
export function runTask<Outcome>(
  node: TaskNode,
  context: ExecutionContext,
  hooks: TaskHooks<Outcome>,
): TaskOutcome | Promise<Outcome> {
  const skipped = skipWithoutWork(node, context);
  if (skipped) return skipped;
  const task = inspect(node, context);
  if (keepRunningService(task)) return "UP_TO_DATE";
  const { reasons, isForced } = reasonsToRun(task, hooks.forceRun);
  if (task.earlier && reasons.length === 0) {
    skipUpToDate(task, task.earlier);
    hooks.onRecorded?.(task, task.earlier);
    return "UP_TO_DATE";
  }
  if (task.strategy.canRun?.(task) === false) return runTask(node, context, hooks);
  context.results.reportReasons(task.state, reasons);
  return hooks
    .work(task, isForced)
    .then((outcome) => {
      const saved = context.results.recordOf(task.state);
      if (saved) hooks.onRecorded?.(task, saved);
      return outcome;
    })
    .finally(() => task.outputManager().close());
}

/** The usual `work`. */
export async function restoreOrRun(task: TaskRun, isForced: boolean): Promise<TaskOutcome> {
  return !isForced && (await restoreFromCache(task)) ? "FROM_CACHE" : runHere(task, isForced);
}

export async function restoreFromCache(task: TaskRun): Promise<boolean> {
  const cache = taskCacheFor(task);
  const restored = cache && (await restore(task, cache));
  if (restored) record(task, ...restored);
  return restored !== undefined;
}

export async function runHere(task: TaskRun, isForced: boolean): Promise<TaskOutcome> {
  const { strategy } = task;
  const cache = taskCacheFor(task);
  const before = strategy.prepareRun(task, cache !== undefined);
  const work = await strategy.runActions(task, { keepsLog: cache !== undefined, isForced });
  const collected = strategy.collectOutputs(task, before, work);
  accountForMovedFiles(task, before, work, collected);
  const saved = record(task, work, collected);
  if (cache && saved.status === "succeeded") store(task, cache, work, collected, saved);
  return work.hasNoSource ? "NO_SOURCE" : "SUCCESS";
}
