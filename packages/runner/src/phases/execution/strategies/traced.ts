import { displayPath } from "../../../support/paths.ts";
import { HAS_OWN_TRACER } from "../../../system/tracing/trace.ts";
import { changedDuringRun, interpretTrace } from "../observation/trace-analysis.ts";
import { Tracing } from "../observation/tracing.ts";
import { collectOutputs } from "../outputs/after-run.ts";
import { scanOutputs } from "../outputs/declared-outputs.ts";
import { runActions } from "../steps/run-actions.ts";
import type { Strategy, TaskRun } from "../strategy.ts";
import { observedStrategy, prepareObservedRun, takeObservedFingerprint } from "./observed.ts";
import { collectObserved } from "./observed-outputs.ts";
import { judgeByTrace } from "./warm-run.ts";

/** For an observed task whose commands run under the tracer, which reports every path that they use. */
export const tracedStrategy: Strategy = {
  ...observedStrategy,
  mode: "trace",
  // The trace has the installed files that a command read, but not those that a script's action did.
  lockfileUse: (state) => (state.runsScriptCode ? "part" : "none"),
  // A dependency's result counts only as far as the command read it.
  fingerprint: (task) => takeObservedFingerprint(task, "trace", []),
  // We assumed that tracing works, because the last run was traced.
  canRun: ({ context }) => context.observer.modes.tracer() !== undefined,

  prepareRun: prepareObservedRun,
  async runActions(task, options) {
    const { modes, places } = task.context.observer;
    const tracing = new Tracing(modes.tracer() ?? "", places.temporary, mayListen(task));
    const work = await runActions(task, options, { tracing });
    return { ...work, trace: await tracing.finish(task.state.flags.ignoredConnections, task.state.project.dir) };
  },
  collectOutputs(task, before, work) {
    const { state, context } = task;
    const { observer, files, git, rootDir } = context;
    const { trace = { paths: new Map(), whyIncomplete: [] } } = work;
    // The trace tells what a command wrote from what someone saved meanwhile, but it does not see a script's actions.
    const declared = collectOutputs(task, before, work, state.scriptCode.actions ? scanOutputs(task.outputs) : []);
    const bounds = {
      isInBuild: (file: string) => observer.isInBuild(state.project, file),
      top: git.topOf(rootDir) ?? rootDir,
      own: before.warmWith ?? new Set<string>(),
    };
    const findings = interpretTrace(trace, bounds, observer.places, files);
    const lackedListener = work.failure && mayListen(task) && findings.problems.includes(HAS_OWN_TRACER);
    return collectObserved(task, {
      coldRerun: lackedListener ? { reason: HAS_OWN_TRACER, isLasting: false } : undefined,
      before,
      work,
      declared,
      findings,
      judge: (untouched) => judgeByTrace(task, work, trace, findings, untouched),
      findChangedInput(observedInputs, view) {
        const file = changedDuringRun(
          trace,
          [task.fingerprint.observedInputs, observedInputs],
          work.startedAt,
          view,
          files,
        );
        return file && displayPath(rootDir, file);
      },
    });
  },
};

function mayListen({ earlier }: TaskRun): boolean {
  return earlier?.observation?.problem !== HAS_OWN_TRACER;
}
