import type { Failure } from "../../../events/events.ts";
import { describeFailures } from "../../../events/failures.ts";
import { maskFailure } from "../../../events/masking.ts";
import type { Assignment, Receipt } from "../../../model/settings/distribution.ts";
import type { TaskRecord } from "../../../storage/history/record.ts";
import { BuildError } from "../../../support/errors.ts";
import { withRemedy } from "../../../system/files/faults.ts";
import type { TaskNode } from "../../planning/plan.ts";
import { addressOf } from "../results.ts";
import type { Collected } from "../steps/collect.ts";
import type { Examined } from "../steps/fingerprint.ts";
import type { Work } from "../steps/run.ts";
import type { Steps } from "../steps.ts";
import { ComparableInputs, NO_QUESTIONS } from "./inputs.ts";
import { pushReport } from "./report.ts";
import type { Role, RoleTools } from "./role.ts";
import { Routes } from "./routes.ts";
import { privatePartOf } from "./stores.ts";

const READS_A_SECRET: Receipt = { outcome: "declined", reason: "it reads a secret" };

/**
 * The build that an agent starts for one assignment. Its dependencies are restored as in any build, under the checkout's
 * lock. The lock is let go once the task itself starts, so that the agent's other workers can do the same.
 */
export class AssignedRun implements Role {
  readonly steps: Steps;
  readonly #assignment: Assignment;
  readonly #tools: RoleTools;
  readonly #inputs: ComparableInputs;
  #receipt: Receipt | undefined;

  constructor(assignment: Assignment, tools: RoleTools) {
    const { steps, build, observer } = tools;
    this.#assignment = assignment;
    this.#tools = tools;
    this.#inputs = new ComparableInputs({ rootDir: build.rootDir, observer, repeatReads: steps.repeatReads });
    endWithAgent();
    const target = this.#prepare();
    this.steps = {
      ...steps,
      // The build has looked in the cache already, and wants the output of a run.
      reasons: (task) => (task.node === target ? { reasons: ["a build asked"], insists: true } : steps.reasons(task)),
      clear: (task, ...rest) => {
        if (task.node !== target) return steps.clear(task, ...rest);
        this.#compare(task);
        const cleared = steps.clear(task, ...rest);
        if (!assignment.isExclusive && task.observing !== "package") tools.unlock();
        return cleared;
      },
      record: (task, journal, work, collected) => {
        try {
          return steps.record(task, journal, work, collected);
        } finally {
          if (task.node === target) this.#receipt = this.#deliver(task, work, collected);
        }
      },
      store: (task, ...rest) => (task.node === target ? undefined : steps.store(task, ...rest)),
    };
  }

  /** With no receipt, the agent reports the failure that this process prints. */
  async close(hasFailed: boolean): Promise<void> {
    const { cache, interrupt, build } = this.#tools;
    const trouble = await cache.flush();
    let receipt = this.#receipt;
    if (interrupt.aborted || (hasFailed && (!receipt || receipt.outcome === "succeeded"))) return;
    receipt ??= { outcome: "refused", reason: "it was skipped" };
    if (trouble && !("reason" in receipt)) receipt = { outcome: "refused", reason: `the ${trouble}` };
    if ("reason" in receipt) receipt = { ...receipt, reason: build.host.secrets.maskText(receipt.reason) };
    await new Promise((resolve) => process.send?.(receipt, resolve));
  }

  /** Holds the plan to what a build would have sent, whatever the queue says. */
  #prepare(): TaskNode {
    const { plan } = this.#tools;
    const { task, options } = this.#assignment;
    const target = plan.find(({ state }) => state.id === task);
    if (!target || plan.some((node) => node.isNamed && node !== target) || !new Routes(plan).mayLeave(target))
      throw new BuildError(`${task} is no task that this checkout lets an agent run.`);
    for (const [name, option] of target.state.options) if (Object.hasOwn(options, name)) option.given = options[name];
    // Those are the build's to run.
    for (const node of plan) node.finalizers.length = 0;
    return target;
  }

  #compare(task: Examined): void {
    if (this.#inputs.digestOf(task) === this.#assignment.inputs) return;
    const isSecret = this.#tools.steps.holdsSecret(task, new Map(), []);
    if (!isSecret) this.#report(task, undefined, []);
    this.#receipt = isSecret ? READS_A_SECRET : { outcome: "differs" };
    throw new BuildError("The task has other inputs here than in its build.");
  }

  /** Pushes what the run left, and a report by which the build can explain a miss or a failure. */
  #deliver(task: Examined, work: Work, collected: Collected): Receipt | undefined {
    const { steps, cache, history, interrupt } = this.#tools;
    const record = history.load(addressOf(task.state));
    if (!record || interrupt.aborted) return undefined;
    if (record.holdsSecret) return READS_A_SECRET;
    if (record.status === "no-source") return { outcome: "declined", reason: "it has no source" };
    if (!work.failure && record.status !== "succeeded")
      return { outcome: "refused", reason: record.observation?.problem ?? "its inputs changed while it ran" };

    const place = steps.cacheFor(task, work.failure ? privatePartOf(cache, this.#assignment.build) : cache);
    const obstacle = place && steps.store(task, place, work, collected, record);
    if (obstacle) return { outcome: "refused", reason: obstacle };
    this.#report(task, record, work.failure ? this.#describe(work.failure.error) : []);
    return { outcome: work.failure ? "failed" : "succeeded" };
  }

  #report(task: Examined, record: TaskRecord | undefined, failures: Failure[]): void {
    const questions = record ? this.#inputs.questionsOf(task, record) : NO_QUESTIONS;
    const hashes = this.#inputs.hashesOf(task, record, questions);
    pushReport(this.#tools.cache, this.#assignment, { questions, hashes, failures });
  }

  #describe(error: unknown): Failure[] {
    const { build, scripts } = this.#tools;
    return describeFailures(withRemedy(error), build.rootDir, scripts.loader?.explain).map((failure) =>
      maskFailure(build.host.secrets, failure),
    );
  }
}

/** A closed channel works as a signal on every system, and also tells of an agent that was killed. */
function endWithAgent(): void {
  if (!process.connected) throw new BuildError("The agent that started this build is gone.");
  process.on("disconnect", () => process.emit("SIGTERM", "SIGTERM")).channel?.unref();
}
