import { DescribedFailures } from "../../../events/failures.ts";
import type { Assignment, Receipt } from "../../../model/settings/distribution.ts";
import type { EntryStore } from "../../../storage/cache/build-cache.ts";
import { abridge } from "../../../support/text.ts";
import type { TaskOutputs } from "../outputs/task-outputs.ts";
import type { Delivered } from "../steps/distribute.ts";
import type { Examined } from "../steps/fingerprint.ts";
import { type ComparableInputs, differingLabels } from "./inputs.ts";
import { fetchReport } from "./report.ts";
import type { RoleTools } from "./role.ts";
import { privatePartOf, remotePartOf } from "./stores.ts";

interface Answer {
  assignment: Assignment;
  receipt: Receipt;
  agent: string;
}

/**
 * Restores what an agent's run left, or says why the task has to run here. It looks under this machine's own key, so
 * neither a success nor a failure that came of other inputs can be taken for the task's.
 */
export async function acceptResult(
  task: Examined,
  outputs: TaskOutputs,
  { assignment, receipt, agent }: Answer,
  inputs: ComparableInputs,
  { steps, cache }: Pick<RoleTools, "steps" | "cache">,
): Promise<Delivered | undefined> {
  const { id, project } = task.state;
  const stay = (level: "info" | "warn", reason: string): undefined =>
    void project.logger[level]("%s runs here, because %s.", id, reason);
  if ("reason" in receipt)
    return stay(receipt.outcome === "refused" ? "warn" : "info", `on ${agent} ${receipt.reason}`);

  const restoreFrom = (store: EntryStore): Promise<Delivered | undefined> | undefined => {
    const place = steps.cacheFor(task, store);
    return place && steps.restore(task, outputs, place);
  };
  const result = receipt.outcome === "succeeded" && (await restoreFrom(remotePartOf(cache)));
  if (result) return result;

  const report = await fetchReport(cache, assignment);
  if (!report) return stay("warn", `the remote cache does not have what ${agent} pushed. Both must use the same cache`);
  const remains = receipt.outcome === "failed" && (await restoreFrom(privatePartOf(cache, assignment.build)));
  if (remains) return [{ ...remains[0], failure: { error: new DescribedFailures(report.failures) } }, remains[1]];

  const { questions } = report;
  if (steps.holdsSecret(task, steps.repeatReads(questions.reads), inputs.filesBehind(questions.paths)))
    return stay("info", "it reads a secret");
  const labels = differingLabels(inputs.hashesOf(task, task.earlier, questions), report.hashes);
  return stay(
    "warn",
    labels.length > 0
      ? `${agent} differs in ${abridge(labels)}`
      : `the result from ${agent} holds the path of its checkout, or would replace a source`,
  );
}
