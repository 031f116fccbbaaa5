// Under `--continuous`, a service is restarted only if its settings, its inputs or its dependencies have changed.
import { randomUUID } from "node:crypto";
import type { Reads } from "../../../model/properties/reads.ts";
import { hashOf, hashOfEntries } from "../../../support/hash.ts";
import { digestOf, takeSnapshot } from "../../../system/files/snapshot.ts";
import { withDependencies } from "../../planning/plan.ts";
import { holdsSecret } from "../caching/secrecy.ts";
import { hashReads, repeatReads } from "../fingerprint/reads.ts";
import { configuredValues, environmentValues } from "../fingerprint/values.ts";
import type { TaskRun } from "../strategy.ts";
import type { ServiceFingerprint } from "./service-host.ts";

/** Call this for every task before it runs. It is true for a service that an earlier build started, and that may stay. */
export function keepRunningService(task: TaskRun): boolean {
  const { node, state, upstream, context } = task;
  const { services, results } = context;
  if (!task.alwaysRuns || !services.restartTriggers.has(node)) return false;
  services.triggerHashes.set(node, hashOfSettingsAndInputs(task));
  const earlier = services.inheritedBy(node);
  const reads = repeatReads(earlier?.reads ?? [], context);
  if (!earlier || earlier.hash !== serviceFingerprintOf(task, reads)?.hash) return false;
  services.adopt(node);
  const outputFiles = new Map();
  const digest = results.digestOf(outputFiles, hashOfEntries(upstream));
  results.enter(state.handle, { digest, outputFiles, holdsSecret: holdsSecret(task, reads, []) });
  return true;
}

/** `reads` are those of the actions that come before the service's command. */
export function serviceFingerprintOf(task: TaskRun, reads: Reads): ServiceFingerprint | undefined {
  const { services, results } = task.context;
  if (!services.restartTriggers.has(task.node)) return undefined;
  const parts = Object.entries(hashReads(reads));
  for (const node of withDependencies([task.node]))
    parts.push([node.state.id, services.triggerHashes.get(node) ?? ""], ...results.digestsBehind(node));
  return { hash: hashOfEntries(parts), reads: [...reads.keys()] };
}

function hashOfSettingsAndInputs(task: TaskRun): string {
  try {
    const values = hashOfEntries([...configuredValues(task).values, ...environmentValues(task)]);
    const inputs = takeSnapshot(task.strategy.findInputFiles(task), undefined);
    return hashOf(values + digestOf(inputs, task.context.rootDir));
  } catch {
    // What cannot be compared counts as changed. The task's run reports the error, if it matters.
    return randomUUID();
  }
}
