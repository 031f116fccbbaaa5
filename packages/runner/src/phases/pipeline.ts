import { ScriptStore } from "../scripts/script-store.ts";
import { History } from "../storage/history/history.ts";
import { StateDir } from "../storage/state-dir.ts";
import { BuildError } from "../support/errors.ts";
import { plural } from "../support/text.ts";
import { execute } from "./execution/execute.ts";
import type { Supervision } from "./execution/options.ts";
import type { Invocation, RunOptions } from "./invocation.ts";
import { type OpenBuild, openBuild } from "./open-build.ts";
import { type Plan, predecessorsOf } from "./planning/plan.ts";
import { announcePlan, type Planner, planTasks } from "./planning/planner.ts";
import { REST_OPTION } from "./planning/selection.ts";
import { BUILT_IN_PREFIX, type BuiltInTasks, TaskFinder } from "./planning/task-finder.ts";

/** A whole build: initialize, configure what the words need, plan, execute. It throws whatever made it fail. */
export async function runPipeline(
  words: readonly string[],
  options: RunOptions,
  invocation: Invocation,
  supervision: Supervision,
): Promise<void> {
  const stateDir = new StateDir(options.stateDir);
  const scripts = new ScriptStore(stateDir.scripts, stateDir);
  try {
    await runStages(words, options, invocation, supervision, { stateDir, scripts });
  } finally {
    scripts.save();
  }
  if (options.failsOnWarnings && invocation.warnings > 0) {
    throw new BuildError(`The build gave ${plural(invocation.warnings, "warning")}, and the warning mode is 'fail'.`, {
      remedy: "Deal with what they say, or use --warning-mode=all.",
    });
  }
}

async function runStages(
  words: readonly string[],
  options: RunOptions,
  invocation: Invocation,
  supervision: Supervision,
  { stateDir, scripts }: { stateDir: StateDir; scripts: ScriptStore },
): Promise<void> {
  const { emit, overhear, setup } = invocation;
  const history = new History(stateDir, invocation.location.rootDir);

  emit({ type: "phase", phase: "initialization" });
  const opened = await supervised(openBuild(invocation, scripts, options.initScripts), supervision);

  emit({ type: "phase", phase: "configuration" });
  const { plan, builtIns } = await supervised(
    configureAndPlan(words, options, opened, invocation, history),
    supervision,
  );
  if (options.yielding.valuesOf("interactive").at(-1) === "true")
    for (const { isNamed, state } of plan) if (isNamed) state.terminal = "interactive";
  // Tasks may run for hours, or start another build here.
  scripts.save();
  emit({
    type: "planned",
    count: plan.length,
    machineReadable: !options.dryRun && plan.some(({ isNamed, state }) => isNamed && state.task.machineReadable?.()),
    tasks: () =>
      plan.map((node) => ({ path: node.state.id, after: predecessorsOf(node).map(({ state }) => state.id) })),
  });

  emit({ type: "phase", phase: "execution" });
  if (options.dryRun) {
    for (const { state } of plan) {
      emit({ type: "task-started", task: state.id, isService: false });
      emit({ type: "task-finished", task: state.id, outcome: "SKIPPED", reasons: [] });
    }
  } else {
    await execute(plan, opened.build, {
      options,
      supervision,
      stateDir,
      history,
      overhear,
      loader: opened.loader,
      watch: setup.watcher,
      needsLock: plan.some(({ state }) => !builtIns.has(state.handle)),
    });
  }
}

async function configureAndPlan(
  words: readonly string[],
  options: RunOptions,
  { build, loader, configurator }: OpenBuild,
  { location, setup }: Invocation,
  history: History,
): Promise<{ plan: Plan; builtIns: BuiltInTasks }> {
  const builtIns: BuiltInTasks = setup.createBuiltIns({ configurator, planner: () => planner, history });
  const finder = new TaskFinder(configurator, build.root, location, builtIns);
  const planner: Planner = {
    finder,
    loader,
    options,
    isGreedy: (handle) => builtIns.has(handle) && handle.state.options.has(REST_OPTION),
  };
  if (!options.configureOnDemand) await configurator.everything(build);

  const defaults = words.length > 0 ? words : (await configurator.project(finder.current)).declarations.defaultTasks;
  const plan = await planTasks(defaults.length > 0 ? defaults : [`${BUILT_IN_PREFIX}help`], planner, true);
  if (plan.length === 0 && (options.affected !== undefined || options.shard))
    build.logger.lifecycle("No selected task is left to run.");
  await announcePlan(plan);
  return { plan, builtIns };
}

/** Scripts have no signal to watch, so an interrupt or a promise that can never settle simply leaves them behind. */
function supervised<T>(work: Promise<T>, { interrupt, onStall }: Supervision): Promise<T> {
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
