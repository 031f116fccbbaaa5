import type { TaskOutcome } from "../../events/events.ts";
import type { TaskRecord } from "../../storage/history/record.ts";
import type { TaskNode } from "../planning/plan.ts";
import { accountForMoves } from "./outputs/moves.ts";
import type { Turn } from "./steps/distribute.ts";
import type { Examined } from "./steps/fingerprint.ts";
import type { Steps } from "./steps.ts";

/** A stand-in gets as far as the cache. Beyond that, the task has to be taken up again with its scripts. */
export type Verdict = TaskOutcome | "NEEDS_SCRIPTS";

export interface TaskListener {
  onSettled(task: Examined, record: TaskRecord): void;
  /** Hears why the task is not up to date. */
  onReasons(reasons: readonly string[]): void;
  /** Hears of an error from something that an action left running. */
  onLateFailure(error: unknown): void;
  turn: Turn;
}

/** Takes one task from "is there a reason to run it?" to a saved record. Only one with work to do gives a promise. */
export function runTask(
  node: TaskNode,
  upstream: Examined["upstream"],
  steps: Steps,
  listener: TaskListener,
): Verdict | Promise<Verdict> {
  const task = steps.fingerprint(node, upstream);
  if (steps.keepService(task)) return "UP_TO_DATE";
  const { reasons, insists } = steps.reasons(task);
  if (task.earlier && reasons.length === 0) {
    steps.skip(task, task.earlier);
    listener.onSettled(task, task.earlier);
    return "UP_TO_DATE";
  }
  // Its last trace was checked on trust. If there is no tracer now, it has to be looked at by package.
  if (task.observing === "trace" && !steps.canTrace()) return runTask(node, upstream, steps, listener);
  if (task.state.standIn && task.state.expectedProducts) return "NEEDS_SCRIPTS";
  listener.onReasons(reasons);
  return restoreOrRun(task, insists, steps, listener);
}

async function restoreOrRun(
  task: Examined,
  mustRun: boolean,
  steps: Steps,
  { onSettled, onLateFailure, turn }: TaskListener,
): Promise<Verdict> {
  const cache = steps.cacheFor(task);
  const outputs = steps.outputsOf(task);
  try {
    const restored = cache && !mustRun && (await steps.restore(task, outputs, cache));
    if (restored) {
      onSettled(task, steps.record(task, outputs.journal, ...restored));
      return "FROM_CACHE";
    }
    if (task.state.standIn) return "NEEDS_SCRIPTS";
    const delivered = steps.distribute && (await steps.distribute(task, outputs, turn));
    if (delivered === "withdrawn") return "SKIPPED";
    if (delivered) {
      onSettled(task, steps.record(task, outputs.journal, ...delivered));
      return "SUCCESS";
    }
    const cleared = steps.clear(task, outputs, cache !== undefined);
    const work = await steps.run(task, outputs, { keepsLog: cache !== undefined, mayReuse: !mustRun, onLateFailure });
    const collected = steps.observe(task, outputs, cleared, work, steps.collect(task, outputs, cleared, work));
    accountForMoves(collected, cleared.before, work.startedAt, outputs.journal);
    const record = steps.record(task, outputs.journal, work, collected);
    onSettled(task, record);
    if (cache && record.status === "succeeded") steps.store(task, cache, work, collected, record);
    return work.hasNoSource ? "NO_SOURCE" : "SUCCESS";
  } finally {
    const warning = outputs.disposal.close(task.state.id);
    if (warning) task.state.project.logger.warn("%s", warning);
  }
}
