import { inScope } from "../../../model/scope.ts";
import { memoize } from "../../../support/lazy.ts";
import type { TaskNode } from "../../planning/plan.ts";
import type { ExecutionContext } from "../context.ts";
import { emptyFingerprint } from "../fingerprint/fingerprint.ts";
import { resolveInputs } from "../fingerprint/inputs.ts";
import { OutputManager } from "../outputs/output-manager.ts";
import { addressOf } from "../results.ts";
import { chooseStrategy } from "../strategies/choose.ts";
import type { Strategy, TaskRun } from "../strategy.ts";

/**
 * Evaluates a task's declarations, loads the record of its last run, and takes its fingerprint. It changes no file.
 * With `willRun`, the strategy is one that can run here, and not merely check the last run.
 */
export function inspect(node: TaskNode, context: ExecutionContext, willRun = false): TaskRun {
  const { state } = node;
  const { history, results, options, rootDir, files } = context;
  const outputs = inScope(state.scope, () =>
    state.kind === "service" ? [] : state.outputs.flatMap((resolve) => resolve()),
  );
  const hasRecord = state.outputs.length > 0 || state.flags.observed || state.scriptCode.actions;
  const earlier = hasRecord ? history.load(addressOf(state)) : undefined;
  const strategy = chooseStrategy(state, willRun ? undefined : earlier, context);
  const task: TaskRun = {
    context,
    node,
    state,
    strategy,
    inputs: resolveInputs(state, rootDir, files.watchList),
    outputs,
    earlier,
    upstream: results.upstreamOf(node),
    alwaysRuns: strategy.whyAlwaysRuns(state),
    fingerprint: emptyFingerprint(),
    outputManager: memoize(() => new OutputManager(state, outputs, earlier, context)),
  };
  state.runtime = {
    forwardedArgs: node.isNamed ? options.args : [],
    outputsOf: (other) => results.outputsOf(other),
    listSources: (query) => strategy.listSources(task, query),
  };
  if (!task.alwaysRuns) task.fingerprint = strategy.fingerprint(task);
  return task;
}

/** The same task as another strategy sees it. */
export function withStrategy(task: TaskRun, strategy: Strategy): TaskRun {
  const other = { ...task, strategy };
  other.fingerprint = strategy.fingerprint(other);
  return other;
}
