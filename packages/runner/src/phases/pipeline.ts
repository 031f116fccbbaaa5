import { History } from "../storage/history/history.ts";
import { StateDir } from "../storage/state-dir.ts";
import { BuildError } from "../support/errors.ts";
import { plural } from "../support/text.ts";
import { type Configured, configureWithCache, type PlanFromScripts } from "./configuration-cache/configure.ts";
import { distributedRunner, openAgent } from "./distribution/choose-runner.ts";
import { createContext } from "./execution/context.ts";
import { executePlan } from "./execution/execute-plan.ts";
import type { Supervision } from "./execution/options.ts";
import type { Invocation, RunOptions } from "./invocation.ts";
import { predecessorsOf } from "./planning/plan.ts";

/** A whole build: initialize, configure what the words need, plan, execute. It throws whatever made it fail. */
export async function runPipeline(
  words: readonly string[],
  options: RunOptions,
  invocation: Invocation,
  supervision: Supervision,
): Promise<void> {
  const { emit, listenToTask, files, location } = invocation;
  const stateDir = new StateDir(options.stateDir);
  const history = new History(stateDir, location.rootDir);
  invocation.useHistory(history);

  const planFromScripts: PlanFromScripts = async () => {
    const { openBuild } = await import("./open-build.ts");
    const { configureAndPlan, supervised } = await import("./configure-and-plan.ts");
    emit({ type: "phase", phase: "initialization" });
    const opened = await supervised(openBuild(invocation, stateDir, options.initScripts), supervision);
    emit({ type: "phase", phase: "configuration" });
    const planned = await supervised(configureAndPlan(words, options, opened, invocation, history), supervision);
    opened.loader.finishPlanning();
    return { opened, ...planned };
  };
  const configured = await configureWithCache(words, options, invocation, stateDir, planFromScripts);
  announce(configured, options, invocation);

  if (!options.dryRun) {
    const { plan, scripts } = configured;
    const context = createContext({
      ...{ plan, scripts, options, supervision, files, stateDir, history, listenToTask },
      openAgent: (build) => openAgent(build, options),
    });
    if (options.yielding.valuesOf("check").at(-1) === "true")
      await (await import("./checking/check.ts")).checkPlan(context);
    else
      await executePlan(
        context,
        (await distributedRunner(context)) ?? configured.runner(context),
        configured.needsLock,
      );
    configured.save(context);
  }
  if (options.failsOnWarnings && invocation.warnings > 0) {
    throw new BuildError(`The build gave ${plural(invocation.warnings, "warning")}, and the warning mode is 'fail'.`, {
      remedy: "Deal with what they say, or use --warning-mode=all.",
    });
  }
}

function announce(
  { plan, machineReadable }: Configured,
  { dryRun }: RunOptions,
  { emit, properties }: Invocation,
): void {
  emit({
    type: "planned",
    count: plan.length,
    machineReadable: machineReadable && !dryRun,
    tasks: () =>
      plan.map((node) => ({ path: node.state.id, after: predecessorsOf(node).map(({ state }) => state.id) })),
  });
  for (const text of properties.announcements) emit({ type: "log", level: "lifecycle", text });
  emit({ type: "phase", phase: "execution" });
  for (const { state } of dryRun ? plan : []) {
    emit({ type: "task-started", task: state.id, isService: false });
    emit({ type: "task-finished", task: state.id, outcome: "SKIPPED", reasons: [] });
  }
}
