import type { TaskOutcome } from "../../../events/events.ts";
import { inScope } from "../../../model/scope.ts";
import type { TaskRecord } from "../../../storage/history/record.ts";
import { hashOfEntries } from "../../../support/hash.ts";
import { hasFresherSignatures } from "../../../system/files/snapshot.ts";
import { onlyGathers, type TaskNode } from "../../planning/plan.ts";
import { holdsSecret } from "../caching/secrecy.ts";
import type { ExecutionContext } from "../context.ts";
import { addressOf } from "../results.ts";
import type { TaskRun } from "../strategy.ts";
import { addToWatchList } from "./record.ts";

/** Ends a task that is disabled, that `onlyIf` rules out, or that only gathers others. For any other it gives nothing. */
export function skipWithoutWork(node: TaskNode, context: ExecutionContext): TaskOutcome | undefined {
  const { state } = node;
  const { results, projectSources, files } = context;
  // Listing a project's files puts them on the watch list.
  for (const { project, task } of files.watchList && !state.flags.observed ? node.upstreamProjects : [])
    if (!task || (task.state.outputs.length === 0 && !task.state.flags.observed)) projectSources.filesIn(project.dir);
  const isSkipped =
    !state.flags.enabled || state.conditions.some((holds) => !inScope(state.scope, () => holds(state.task)));
  if (!isSkipped && !onlyGathers(state)) return undefined;

  const earlier = state.outputs.length > 0 || state.flags.observed ? results.resultOf(state.handle) : undefined;
  const outputFiles = earlier?.outputFiles ?? new Map();
  results.enter(state.handle, {
    digest: results.digestOf(outputFiles, hashOfEntries(results.upstreamOf(node))),
    outputFiles,
    holdsSecret:
      earlier?.holdsSecret === true ||
      node.dependencies.some((each) => results.resultOf(each.state.handle).holdsSecret),
  });
  if (isSkipped) return "SKIPPED";
  // As in Gradle, a task that only gathers others is up to date if none of them ran.
  return node.dependencies.some((each) => results.executed.has(each.state.id)) ? "SUCCESS" : "UP_TO_DATE";
}

/** Hands the last result of a task that is up to date to its dependants. */
export function skipUpToDate(task: TaskRun, record: TaskRecord): void {
  const { state, context } = task;
  const { history, owners, results, caches } = context;
  const { inputs, outputFiles, readValues, observedInputs = record.observedInputs } = task.fingerprint;
  owners.register(state.id, outputFiles.keys());
  if (
    hasFresherSignatures(record.inputs, inputs) ||
    hasFresherSignatures(record.outputFiles, outputFiles) ||
    hasFresherSignatures(record.observedInputs, observedInputs)
  )
    history.save(addressOf(state), { ...record, inputs, outputFiles, observedInputs });
  // A traced task's dependency may have changed in files that the task never read.
  const upstream = hashOfEntries(task.upstream);
  results.enter(state.handle, {
    digest: upstream === record.upstream ? record.digest : results.digestOf(outputFiles, upstream),
    outputFiles,
    // Which names are secret may have changed since the task ran. That matters only to what is pushed.
    holdsSecret:
      record.holdsSecret ||
      (caches.mayPush && holdsSecret(task, readValues, results.knowsSecrets ? observedInputs.keys() : [])),
  });
  results.reused.set(state.id, { duration: record.duration });
  for (const warning of record.standingWarnings) state.project.logger.warn("%s", warning);
  addToWatchList(task, record);
}
