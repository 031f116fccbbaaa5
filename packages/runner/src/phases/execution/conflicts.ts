import { getOrCreate } from "../../support/lazy.ts";
import { isWithin, overlaps } from "../../support/paths.ts";
import { knownOutputsOf } from "../planning/declared-paths.ts";
import type { TaskNode } from "../planning/plan.ts";
import type { ExecutionContext } from "./context.ts";

/** Gives a test of whether two tasks must not run at the same time. */
export function conflictTest({ observer }: ExecutionContext): (a: TaskNode, b: TaskNode) => boolean {
  const roots = new Map<TaskNode, string[]>();
  const rootsOf = (node: TaskNode): string[] =>
    getOrCreate(roots, node, () => knownOutputsOf(node.state).map(({ query }) => query.root));
  const takesKeyboard = ({ state }: TaskNode): boolean =>
    state.flags.terminal === "interactive" && state.kind !== "service";
  // In package mode, every file that is written in a task's project while it runs is taken for its output.
  const wouldMistakeOutputs = ({ state }: TaskNode, other: TaskNode): boolean =>
    state.flags.observed &&
    other.state.kind !== "service" &&
    isWithin(state.project.dir, other.state.project.dir) &&
    !observer.modes.canTrace();
  // A task starts only when all its locks are free, and holds none while it waits, so locks cannot deadlock. For the
  // same reason a service gives its locks up once it is ready: it may stay up for a task that needs one of them.
  const shareLock = (a: TaskNode, b: TaskNode): boolean =>
    a.state.flags.locks.some((name) => b.state.flags.locks.includes(name));
  const interfere = (a: TaskNode, b: TaskNode): boolean =>
    wouldMistakeOutputs(a, b) ||
    wouldMistakeOutputs(b, a) ||
    (takesKeyboard(a) && takesKeyboard(b)) ||
    rootsOf(a).some((one) => rootsOf(b).some((other) => overlaps(one, other)));
  return (task, running) => shareLock(task, running) || (task.state.kind !== "service" && interfere(task, running));
}
