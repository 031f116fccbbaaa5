import type { Failure, TaskOutcome } from "../../events/events.ts";
import { describeFailures } from "../../events/failures.ts";
import { maskFailure } from "../../events/masking.ts";
import type { Assignment, Receipt } from "../../model/settings/distribution.ts";
import type { BuildCache } from "../../storage/cache/build-cache.ts";
import type { TaskRecord } from "../../storage/history/record.ts";
import { BuildError } from "../../support/errors.ts";
import { withRemedy } from "../../system/files/faults.ts";
import { holdsSecret } from "../execution/caching/secrecy.ts";
import { taskCacheFor } from "../execution/caching/task-cache.ts";
import type { ExecutionContext } from "../execution/context.ts";
import { accountForMovedFiles } from "../execution/outputs/moved-files.ts";
import { restoreOrRun, runTask } from "../execution/run-task.ts";
import { record } from "../execution/steps/record.ts";
import { store } from "../execution/steps/store.ts";
import type { Collected, TaskRun, Work } from "../execution/strategy.ts";
import type { TaskRunner, WorkerLease } from "../execution/task-runner.ts";
import type { TaskNode } from "../planning/plan.ts";
import { privatePartOf } from "./cache-views.ts";
import { comparableHashes, digestOfInputs, NO_PROBES, probesOf } from "./comparable-inputs.ts";
import { RemoteEligibility } from "./remote-eligibility.ts";
import { pushReport } from "./run-report.ts";

const READS_A_SECRET: Receipt = { outcome: "declined", reason: "it reads a secret" };

/**
 * The build that an agent starts for one assignment. Its dependencies are restored as in any build, under the checkout's
 * lock. The lock is let go once the task itself starts, so that the agent's other workers can do the same.
 */
export class AssignedRun implements TaskRunner {
  readonly #assignment: Assignment;
  readonly #context: ExecutionContext;
  readonly #cache: BuildCache;
  readonly #target: TaskNode;
  #receipt: Receipt | undefined;

  constructor(assignment: Assignment, context: ExecutionContext, cache: BuildCache) {
    this.#assignment = assignment;
    this.#context = context;
    this.#cache = cache;
    endWithAgent();
    this.#target = this.#prepare();
  }

  run(node: TaskNode, lease: WorkerLease): TaskOutcome | Promise<TaskOutcome> {
    if (node !== this.#target) return runTask(node, this.#context, { work: restoreOrRun });
    // The build that asked has looked in the cache already, and wants the output of a run.
    return runTask(node, this.#context, { forceRun: "a build asked", work: (task) => this.#runTarget(task, lease) });
  }

  async #runTarget(task: TaskRun, lease: WorkerLease): Promise<TaskOutcome> {
    const { strategy } = task;
    this.#compare(task);
    const before = strategy.prepareRun(task, true);
    if (!this.#assignment.isExclusive && strategy.mode !== "package") lease.releaseLock();
    const work = await strategy.runActions(task, { keepsLog: true, isForced: true });
    const collected = strategy.collectOutputs(task, before, work);
    accountForMovedFiles(task, before, work, collected);
    try {
      record(task, work, collected);
    } finally {
      this.#receipt = this.#deliver(task, work, collected);
    }
    return "SUCCESS";
  }

  /** With no receipt, the agent reports the failure that this process prints. */
  async close(hasFailed: boolean): Promise<void> {
    const {
      host,
      supervision: { interrupt },
    } = this.#context;
    const trouble = await this.#cache.flush();
    let receipt = this.#receipt;
    if (interrupt.aborted || (hasFailed && (!receipt || receipt.outcome === "succeeded"))) return;
    receipt ??= { outcome: "refused", reason: "it was skipped" };
    if (trouble && !("reason" in receipt)) receipt = { outcome: "refused", reason: `the ${trouble}` };
    if ("reason" in receipt) receipt = { ...receipt, reason: host.secrets.maskText(receipt.reason) };
    await new Promise((resolve) => process.send?.(receipt, resolve));
  }

  /** Anyone who can write to the queue can send an assignment, so check that it names a task that a build would send. */
  #prepare(): TaskNode {
    const { plan } = this.#context;
    const { task, options } = this.#assignment;
    const target = plan.find(({ state }) => state.id === task);
    if (
      !target ||
      plan.some((node) => node.isNamed && node !== target) ||
      !new RemoteEligibility(plan).mayRunRemotely(target)
    )
      throw new BuildError(`${task} is no task that this checkout lets an agent run.`);
    for (const [name, option] of target.state.options) if (Object.hasOwn(options, name)) option.given = options[name];
    // Those are the build's to run.
    for (const node of plan) node.finalizers.length = 0;
    return target;
  }

  #compare(task: TaskRun): void {
    if (digestOfInputs(task) === this.#assignment.inputs) return;
    const isSecret = holdsSecret(task, new Map(), []);
    if (!isSecret) this.#report(task, undefined, []);
    this.#receipt = isSecret ? READS_A_SECRET : { outcome: "differs" };
    throw new BuildError("The task has other inputs here than in its build.");
  }

  /** Pushes what the run left, and a report by which the build can explain a miss or a failure. */
  #deliver(task: TaskRun, work: Work, collected: Collected): Receipt | undefined {
    const cache = this.#cache;
    const record = this.#context.results.recordOf(task.state);
    if (!record || this.#context.supervision.interrupt.aborted) return undefined;
    if (record.holdsSecret) return READS_A_SECRET;
    if (record.status === "no-source") return { outcome: "declined", reason: "it has no source" };
    if (!work.failure && record.status !== "succeeded")
      return { outcome: "refused", reason: record.observation?.problem ?? "its inputs changed while it ran" };

    const place = taskCacheFor(task, work.failure ? privatePartOf(cache, this.#assignment.build) : cache);
    const obstacle = place && store(task, place, work, collected, record);
    if (obstacle) return { outcome: "refused", reason: obstacle };
    this.#report(task, record, work.failure ? this.#describe(work.failure.error) : []);
    return { outcome: work.failure ? "failed" : "succeeded" };
  }

  #report(task: TaskRun, record: TaskRecord | undefined, failures: Failure[]): void {
    const probes = record ? probesOf(task, record) : NO_PROBES;
    const hashes = comparableHashes(task, record, probes);
    pushReport(this.#cache, this.#assignment, { probes, hashes, failures });
  }

  #describe(error: unknown): Failure[] {
    const { host, rootDir, scripts } = this.#context;
    return describeFailures(withRemedy(error), rootDir, scripts.loader?.explain).map((failure) =>
      maskFailure(host.secrets, failure),
    );
  }
}

/** A closed channel works as a signal on every system, and also tells of an agent that was killed. */
function endWithAgent(): void {
  if (!process.connected) throw new BuildError("The agent that started this build is gone.");
  process.on("disconnect", () => process.emit("SIGTERM", "SIGTERM")).channel?.unref();
}
