import type { History } from "../storage/history/history.ts";
import { BuildError } from "../support/errors.ts";
import { warnOfUnusedRemoteCache } from "./execution/caching/unused-remote.ts";
import type { Supervision } from "./execution/options.ts";
import type { Invocation, RunOptions } from "./invocation.ts";
import type { OpenBuild } from "./open-build.ts";
import type { Plan } from "./planning/plan.ts";
import { announcePlan, type Planner, planTasks } from "./planning/planner.ts";
import { REST_OPTION } from "./planning/selection.ts";
import { BUILT_IN_PREFIX, type BuiltInTasks, TaskFinder } from "./planning/task-finder.ts";

/** Configures the projects that the words need, and turns the words into a plan. */
export async function configureAndPlan(
  words: readonly string[],
  options: RunOptions,
  { build, loader, configurator }: OpenBuild,
  { location, setup }: Invocation,
  history: History,
): Promise<{ plan: Plan; builtIns: BuiltInTasks }> {
  const builtIns: BuiltInTasks = await setup.createBuiltIns({ configurator, planner: () => planner, history });
  const finder = new TaskFinder(configurator, build.root, location, builtIns);
  const planner: Planner = {
    finder,
    loader,
    history,
    options,
    isGreedy: (handle) => builtIns.has(handle) && handle.state.options.has(REST_OPTION),
    isListing: (handle) => builtIns.has(handle) && ["projects", "tasks"].includes(handle.name),
  };
  if (!options.configureOnDemand) await configurator.everything(build);

  const defaults = words.length > 0 ? words : (await configurator.project(finder.current)).declarations.defaultTasks;
  const plan = await planTasks(defaults.length > 0 ? defaults : [`${BUILT_IN_PREFIX}help`], planner, true);
  const isNarrowed = options.affected !== undefined || options.shard || options.yielding.valuesOf("filter").length > 0;
  if (plan.length === 0 && isNarrowed) build.logger.lifecycle("No selected task is left to run.");
  if (options.yielding.valuesOf("interactive").at(-1) === "true")
    for (const { isNamed, state } of plan) if (isNamed) state.flags.terminal = "interactive";
  await announcePlan(plan);
  warnOfUnusedRemoteCache(plan, build, loader);
  return { plan, builtIns };
}

/** Scripts cannot be cancelled. After an interrupt, or if they await a promise that can never settle, we stop waiting for them. */
export function supervised<T>(work: Promise<T>, { interrupt, onStall }: Supervision): Promise<T> {
  return new Promise((resolve, reject) => {
    const stalled = (): void =>
      reject(
        new BuildError("A script is waiting for a promise that can never settle.", {
          remedy: "Run with --info to see which project was being configured.",
        }),
      );
    onStall.add(stalled);
    interrupt.addEventListener("abort", () => reject(interrupt.reason));
    work.finally(() => onStall.delete(stalled)).then(resolve, reject);
  });
}
