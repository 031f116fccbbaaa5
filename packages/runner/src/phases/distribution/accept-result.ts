import { DescribedFailures } from "../../events/failures.ts";
import type { Assignment, Receipt } from "../../model/settings/distribution.ts";
import type { EntryStore } from "../../storage/cache/build-cache.ts";
import { abridge } from "../../support/text.ts";
import { holdsSecret } from "../execution/caching/secrecy.ts";
import { taskCacheFor } from "../execution/caching/task-cache.ts";
import { repeatReads } from "../execution/fingerprint/reads.ts";
import { pathsBehind } from "../execution/observation/shared-paths.ts";
import { record } from "../execution/steps/record.ts";
import { restore } from "../execution/steps/restore.ts";
import type { TaskRun, Work } from "../execution/strategy.ts";
import { privatePartOf, remotePartOf } from "./cache-views.ts";
import { comparableHashes, differingLabels } from "./comparable-inputs.ts";
import { fetchReport } from "./run-report.ts";

interface Answer {
  assignment: Assignment;
  receipt: Receipt;
  agent: string;
}

/**
 * Restores and records what an agent's run left, or says why the task has to run here and returns false. It looks under
 * this machine's own key, so a success or a failure that came of other inputs cannot be taken for the task's.
 */
export async function acceptResult(
  task: TaskRun,
  { assignment, receipt, agent }: Answer,
  cache: EntryStore,
): Promise<boolean> {
  const { state, context } = task;
  const runHereBecause = (level: "info" | "warn", reason: string): false => {
    state.project.logger[level]("%s runs here, because %s.", state.id, reason);
    return false;
  };
  if ("reason" in receipt)
    return runHereBecause(receipt.outcome === "refused" ? "warn" : "info", `on ${agent} ${receipt.reason}`);

  const restoreFrom = async (store: EntryStore, failure?: Work["failure"]): Promise<boolean> => {
    const place = taskCacheFor(task, store);
    const restored = place && (await restore(task, place));
    if (restored) record(task, { ...restored[0], failure }, restored[1]);
    return restored !== undefined;
  };
  if (receipt.outcome === "succeeded" && (await restoreFrom(remotePartOf(cache)))) return true;

  const report = await fetchReport(cache, assignment);
  if (!report)
    return runHereBecause("warn", `the remote cache does not have what ${agent} pushed. Both must use the same cache`);
  // Recording a failure throws it.
  if (receipt.outcome === "failed")
    await restoreFrom(privatePartOf(cache, assignment.build), { error: new DescribedFailures(report.failures) });

  const { probes } = report;
  const files = probes.paths.flatMap((each) => pathsBehind(each, context.observer));
  if (holdsSecret(task, repeatReads(probes.reads, context), files)) return runHereBecause("info", "it reads a secret");
  const labels = differingLabels(comparableHashes(task, task.earlier, probes), report.hashes);
  return runHereBecause(
    "warn",
    labels.length > 0
      ? `${agent} differs in ${abridge(labels)}`
      : `the result from ${agent} holds the path of its checkout, or would replace a source`,
  );
}
