import type { FileEffects, TaskEffects } from "../../../model/task/effects.ts";
import type { Actions } from "../actions/actions.ts";
import { CapturedLog } from "../actions/captured-log.ts";
import { addImportsOfActions, describeRead } from "../fingerprint/reads.ts";
import type { Tracing } from "../observation/tracing.ts";
import { clean } from "../outputs/clean.ts";
import { addressOf } from "../results.ts";
import { serviceFingerprintOf } from "../services/restarts.ts";
import type { RunOptions, TaskRun, Work } from "../strategy.ts";

/** What a strategy can add to a run. */
interface Additions {
  tracing?: Tracing;
  reuse?: FileEffects["reuse"];
}

/** Runs a task's actions. A failure is part of the result, because the files that the task left must still be recorded. */
export async function runActions(task: TaskRun, { keepsLog }: RunOptions, additions: Additions = {}): Promise<Work> {
  const { state, context } = task;
  const { Actions } = await import("../actions/actions.ts");
  const actions = new Actions(state, context, additions.tracing);
  const log = new CapturedLog(keepsLog);
  const work: Work = {
    reads: actions.reads,
    copied: actions.copied,
    commands: actions.commands,
    ownVariables: actions.ownVariables,
    log: log.events,
    warned: false,
    standingWarnings: [],
    hasNoSource: false,
    failure: undefined,
    startedAt: Date.now(),
  };
  state.effects = { files: fileEffects(task, work, additions), others: otherEffects(task, actions) };
  const stopListening = context.listenToTask(state.id, log.hear);
  try {
    await actions.run((error) => failLate(task, error));
  } catch (error) {
    work.failure = { error };
  } finally {
    stopListening();
    state.effects = undefined;
    context.files.invalidate();
  }
  work.warned = log.warned;
  // A lazy setting is evaluated for the fingerprint and again for the run. What it reads needs recording only once.
  for (const key of work.reads.keys())
    if (state.reads.has(key) && task.fingerprint.configured[describeRead(key, state.project.ownerId)])
      work.reads.delete(key);
  addImportsOfActions(state, work.reads, context);
  return work;
}

function fileEffects(task: TaskRun, work: Work, { reuse = () => false }: Additions): FileEffects {
  const manager = task.outputManager();
  return {
    beginBatch: (root) => manager.beginBatch(root, "copy"),
    outputFilesOtherThan: (files) =>
      [...manager.journal.outputFiles.keys()].filter((file) => !files.has(file) && manager.mayRemove(file)),
    reuse,
    warnWhileUnchanged(warning) {
      work.standingWarnings.push(warning);
      task.state.project.logger.warn("%s", warning);
    },
    reportNoSource() {
      work.hasNoSource = true;
    },
  };
}

function otherEffects(task: TaskRun, actions: Actions): TaskEffects {
  const { node, state, context } = task;
  return {
    openAgent: context.openAgent,
    clean: (cleaning) => clean(state.project, cleaning, task.outputManager(), context.history, context.git),
    startService(command, options, readiness) {
      const fingerprint = serviceFingerprintOf(task, actions.reads);
      return context.services.start(node, { command, options, readiness, fingerprint }, actions.adopt);
    },
  };
}

/** Something that an action left running has failed, after the task was recorded as a success. */
function failLate({ state, context: { history, results } }: TaskRun, error: unknown): void {
  const record = history.load(addressOf(state));
  if (record) history.save(addressOf(state), { ...record, status: "unfinished" });
  results.onLateFailure(state, error);
}
