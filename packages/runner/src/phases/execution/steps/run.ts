import type { PrintEvent } from "../../../events/events.ts";
import type { Reads } from "../../../model/properties/reads.ts";
import type { TaskEffects } from "../../../model/task/effects.ts";
import type { History } from "../../../storage/history/history.ts";
import type { Git } from "../../../system/git-facts.ts";
import type { Trace } from "../../../system/tracing/trace.ts";
import { Actions, type ActionTools } from "../actions/actions.ts";
import type { Restarts } from "../actions/restarts.ts";
import type { Services } from "../actions/services.ts";
import { type Overhear, Transcript } from "../actions/transcript.ts";
import type { Observer } from "../observation/observer.ts";
import { Tracing } from "../observation/tracing.ts";
import { clean } from "../outputs/clean.ts";
import type { TaskOutputs } from "../outputs/task-outputs.ts";
import { addressOf } from "../results.ts";
import type { Examined } from "./fingerprint.ts";
import { Reuse } from "./reuse.ts";

/** What a task's actions did, apart from writing files. */
export interface Work {
  reads: Reads;
  /** The files that `context.copy` read. */
  copied: readonly string[];
  /** If it looked only at the files that had changed. */
  reuse: Reuse | undefined;
  log: PrintEvent[];
  warned: boolean;
  standingWarnings: string[];
  hasNoSource: boolean;
  failure: { error: unknown } | undefined;
  startedAt: number;
  trace: Trace | undefined;
}

export interface RunOptions {
  keepsLog: boolean;
  /** It may leave alone the products that follow from unchanged files. */
  mayReuse: boolean;
  /** Hears of an error from something that an action left running. */
  onLateFailure(error: unknown): void;
}

interface Tools {
  actionTools: ActionTools;
  services: Services;
  restarts: Restarts;
  overhear: Overhear;
  history: History;
  git: Git;
  observer: Observer;
  openAgent: TaskEffects["openAgent"];
}

/** Runs a task's actions here. A failure is part of the result, since what the task left must still be recorded. */
export function runStep({
  actionTools,
  services,
  restarts,
  overhear,
  history,
  git,
  observer,
  openAgent,
}: Tools): (task: Examined, outputs: TaskOutputs, options: RunOptions) => Promise<Work> {
  return async (task, outputs, { keepsLog, mayReuse, onLateFailure }) => {
    const { node, state } = task;
    const tracer = task.observing === "trace" ? observer.modes.tracer() : undefined;
    const tracing = tracer === undefined ? undefined : new Tracing(tracer, observer.places.temporary);
    if (task.observing === "package")
      state.project.logger.info("Observed by package, because %s.", observer.modes.whyByPackage);
    const actions = new Actions(state, actionTools, tracing);
    const transcript = new Transcript(keepsLog);
    const { reads, copied } = actions;
    const reuse = mayReuse ? Reuse.for(task) : undefined;
    const work: Work = {
      reads,
      copied,
      reuse,
      log: transcript.events,
      warned: false,
      standingWarnings: [],
      hasNoSource: false,
      failure: undefined,
      startedAt: Date.now(),
      trace: undefined,
    };
    // The files that are left alone still rest on what was read for them.
    if (reuse) for (const [key, value] of task.reads) reads.set(key, value);

    state.effects = {
      beginBatch: (root) => outputs.beginBatch(root, "copy"),
      productsOtherThan: (files) =>
        [...outputs.journal.products.keys()].filter((file) => !files.has(file) && outputs.mayRemove(file)),
      reuse: (source, target) => reuse?.take(source, target) ?? false,
      warnWhileUnchanged(warning) {
        work.standingWarnings.push(warning);
        state.project.logger.warn("%s", warning);
      },
      reportNoSource() {
        work.hasNoSource = true;
      },
      openAgent,
      clean: (cleaning) => clean(state.project, cleaning, outputs, history, git),
      startService: (command, options, readiness) =>
        services.start(
          node,
          { command, options, readiness, fingerprint: restarts.fingerprintOf(node, reads) },
          actions.adopt,
        ),
    };
    const stopListening = overhear(state.id, transcript.hear);
    try {
      await actions.run((error) => {
        const record = history.load(addressOf(state));
        if (record) history.save(addressOf(state), { ...record, status: "unfinished" });
        onLateFailure(error);
      });
    } catch (error) {
      work.failure = { error };
    } finally {
      stopListening();
      state.effects = undefined;
    }
    work.warned = transcript.warned;
    work.trace = tracing?.finish();
    return work;
  };
}
