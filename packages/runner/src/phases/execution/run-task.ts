// The steps of one task, in order. What differs between kinds of task is in strategies/.

import type { TaskOutcome } from "../../events/events.ts";
import type { TaskRecord } from "../../storage/history/record.ts";
import type { TaskNode } from "../planning/plan.ts";
import { warnOfWithheldVariables } from "./actions/withheld-warning.ts";
import { explainMiss } from "./caching/explain-miss.ts";
import { taskCacheFor } from "./caching/task-cache.ts";
import type { ExecutionContext } from "./context.ts";
import { accountForMovedFiles } from "./outputs/moved-files.ts";
import { wasRunByHand } from "./outputs/warnings.ts";
import { keepRunningService } from "./services/restarts.ts";
import { inspect, withStrategy } from "./steps/inspect.ts";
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
  return runInspected(inspect(node, context), hooks);
}

function runInspected<Outcome>(task: TaskRun, hooks: TaskHooks<Outcome>): TaskOutcome | Promise<Outcome> {
  const { node, context } = task;
  if (keepRunningService(task)) return "UP_TO_DATE";
  const { reasons, isForced } = reasonsToRun(task, hooks.forceRun);
  if (task.earlier && reasons.length === 0) {
    skipUpToDate(task, task.earlier);
    hooks.onRecorded?.(task, task.earlier);
    return "UP_TO_DATE";
  }
  if (task.strategy.canRun?.(task) === false) return runInspected(inspect(node, context, true), hooks);
  context.results.reportReasons(task.state, reasons);
  return hooks
    .work(task, isForced)
    .then((outcome) => {
      const saved = context.results.recordOf(task.state);
      if (saved) hooks.onRecorded?.(task, saved);
      return outcome;
    })
    .finally(() => task.outputManager().close(wasRunByHand(task)));
}

/** The usual `work`. */
export async function restoreOrRun(task: TaskRun, isForced: boolean): Promise<TaskOutcome> {
  return !isForced && (await restoreFromCache(task)) ? "FROM_CACHE" : runHere(task, isForced);
}

export async function restoreFromCache(task: TaskRun): Promise<boolean> {
  const { alsoRestoresFrom: other } = task.strategy;
  for (const each of other && task.state.flags.cacheable ? [withStrategy(task, other), task] : [task]) {
    const cache = taskCacheFor(each);
    const restored = cache && (await restore(each, cache));
    if (restored) record(each, ...restored);
    if (restored) return true;
  }
  await explainMiss(task);
  return false;
}

export async function runHere(task: TaskRun, isForced: boolean, mayRerun = true): Promise<TaskOutcome> {
  const { strategy } = task;
  const cache = taskCacheFor(task);
  const before = strategy.prepareRun(task, cache !== undefined);
  const work = await strategy.runActions(task, { keepsLog: cache !== undefined, isForced });
  if (mayRerun) warnOfWithheldVariables(task, work);
  const collected = strategy.collectOutputs(task, before, work);
  accountForMovedFiles(task, before, work, collected);
  if (collected.coldRerun && mayRerun) {
    record(task, { ...work, failure: undefined }, { ...collected, status: "unstable" });
    task.state.project.logger.lifecycle("Running it again from a clean state, because %s.", collected.coldRerun.reason);
    const again = inspect(task.node, task.context, true);
    return runHere(again, true, false).finally(() => again.outputManager().close(true));
  }
  const saved = record(task, work, collected);
  if (cache && saved.status === "succeeded") store(task, cache, work, collected, saved);
  return work.hasNoSource ? "NO_SOURCE" : "SUCCESS";
}
