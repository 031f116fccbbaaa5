import { History } from "../storage/history/history.ts";
import { StateDir } from "../storage/state-dir.ts";
import { BuildError } from "../support/errors.ts";
import { plural } from "../support/text.ts";
import { type Configured, type Configuring, configureWithCache } from "./configuration-cache/configure.ts";
import { execute } from "./execution/execute.ts";
import type { Supervision } from "./execution/options.ts";
import type { Invocation, RunOptions } from "./invocation.ts";
import { predecessorsOf } from "./planning/plan.ts";
import { earlierProducts } from "./planning/produced-layers.ts";

/** A whole build: initialize, configure what the words need, plan, execute. It throws whatever made it fail. */
export async function runPipeline(
  words: readonly string[],
  options: RunOptions,
  invocation: Invocation,
  supervision: Supervision,
): Promise<void> {
  const { emit, overhear, setup, location } = invocation;
  const stateDir = new StateDir(options.stateDir);
  const history = new History(stateDir, location.rootDir);
  invocation.isProduct = earlierProducts(history);
  const configuring: Configuring = {
    async open() {
      emit({ type: "phase", phase: "initialization" });
      const { openBuild } = await import("./open-build.ts");
      const { supervised } = await import("./configure-and-plan.ts");
      return supervised(openBuild(invocation, stateDir, options.initScripts), supervision);
    },
    async plan(opened) {
      emit({ type: "phase", phase: "configuration" });
      const { configureAndPlan, supervised } = await import("./configure-and-plan.ts");
      const planned = await supervised(configureAndPlan(words, options, opened, invocation, history), supervision);
      opened.loader.finishPlanning();
      return planned;
    },
  };

  {
    const configured = await configureWithCache(words, options, invocation, stateDir, configuring);
    const { plan, scripts, needsLock } = configured;
    announce(configured, options, invocation);
    if (!options.dryRun) {
      await execute(plan, scripts, {
        options,
        supervision,
        stateDir,
        history,
        overhear,
        needsLock,
        watch: setup.watcher,
      });
      configured.remember();
    }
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
