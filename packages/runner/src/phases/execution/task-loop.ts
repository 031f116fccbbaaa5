import type { OutputLogs, TaskOutcome } from "../../events/events.ts";
import { inScope } from "../../model/scope.ts";
import type { TaskState } from "../../model/task/state.ts";
import { ContextError, messageOf } from "../../support/errors.ts";
import { withRemedy } from "../../system/files/faults.ts";
import { knownInputsOf } from "../planning/declared-paths.ts";
import { predecessorsOf, type TaskNode } from "../planning/plan.ts";
import { conflictTest } from "./conflicts.ts";
import type { ExecutionContext } from "./context.ts";
import { Scheduler } from "./scheduler.ts";
import type { TaskRunner, WorkerLease } from "./task-runner.ts";

/** Starts each task that the scheduler hands out, reports how it ended, and goes on until none is left. */
export class TaskLoop {
  /** Only real failures: not the tasks that they kept from running, nor those that an interrupt ended. */
  readonly failures: unknown[] = [];
  readonly #context: ExecutionContext;
  readonly #runner: TaskRunner;
  readonly #releaseLock: () => void;
  readonly #scheduler: Scheduler<TaskNode>;
  #wake: () => void = () => {};

  constructor(context: ExecutionContext, runner: TaskRunner, releaseLock: () => void) {
    const { plan, options, services, files, host } = context;
    this.#context = context;
    this.#runner = runner;
    this.#releaseLock = releaseLock;
    this.#scheduler = new Scheduler(plan, {
      workers: options.parallel ? options.maxWorkers : 1,
      continueAfterFailure: options.continueAfterFailure,
      keepsWordOrder: ({ state }) => !options.anyOrder || state.kind === "delete",
      needsWorker: ({ state }) => state.kind !== "service",
      predecessorsOf,
      remote: runner.remote,
      conflicts: conflictTest(context),
      onDropped: (node) => {
        files.watchList?.addInputs(knownInputsOf(node.state));
        services.release(node);
      },
    });
    context.results.onLateFailure = (state, error) => this.#fail(state, error);
    services.onExit = (node, error) => {
      host.emit({ type: "task-finished", task: node.state.id, outcome: "FAILED", reasons: [] });
      this.#fail(node.state, error);
      services.release(node);
    };
  }

  async runTasks(): Promise<void> {
    const { interrupt } = this.#context.supervision;
    for (let lastPause = Date.now(); ; ) {
      if (interrupt.aborted) this.#scheduler.cancel();
      const node = this.#scheduler.next();
      if (node) void this.#run(node);
      else if (this.#scheduler.isDone) return;
      else await this.#sleep();
      // Tasks that are up to date finish synchronously. Pause now and then, so that signals and output are handled.
      if (Date.now() - lastPause < 50) continue;
      await new Promise((resolve) => setImmediate(resolve));
      lastPause = Date.now();
    }
  }

  /** Waits while services that the command line asked for are up, until one fails or the user interrupts. */
  async waitForServices(): Promise<void> {
    const { services, supervision, options } = this.#context;
    const { interrupt } = supervision;
    const wake = (): void => this.#wake();
    interrupt.addEventListener("abort", wake);
    while (services.anyUp && !interrupt.aborted && (this.failures.length === 0 || options.continueAfterFailure))
      await this.#sleep();
    interrupt.removeEventListener("abort", wake);
  }

  #sleep(): Promise<void> {
    return new Promise((resolve) => {
      this.#wake = resolve;
    });
  }

  async #run(node: TaskNode): Promise<void> {
    const { state } = node;
    const { host, services, results } = this.#context;
    const { id: task } = state;
    host.emit({
      type: "task-started",
      task,
      isService: state.kind === "service",
      outputLogs: this.#outputLogsOf(state),
    });
    let outcome: TaskOutcome;
    let attempts = 0;
    let error: unknown;
    do {
      attempts++;
      try {
        const result = inScope({ task: node.state }, () => this.#runner.run(node, this.#leaseFor(node)));
        outcome = typeof result === "string" ? result : await result;
      } catch (thrown) {
        outcome = "FAILED";
        error = thrown;
      }
      node.state.runtime = undefined;
    } while (
      outcome === "FAILED" &&
      attempts <= state.flags.retries &&
      (await this.#prepareRetry(state, attempts, error))
    );
    // A retry that was skipped has not made up for the failure.
    if (attempts > 1 && outcome === "SKIPPED") outcome = "FAILED";
    if (outcome === "FAILED") this.#fail(state, error);
    if (outcome === "SUCCESS") results.executed.add(task);
    const reuse = outcome === "FROM_CACHE" || outcome === "UP_TO_DATE" ? results.reused.get(task) : undefined;
    host.emit({ type: "task-finished", task, outcome, reasons: results.reasonsOf(state), attempts, reuse });
    this.#scheduler.finish(node, outcome !== "FAILED");
    services.release(node, outcome);
    this.#wake();
  }

  /** What is set for the whole build does not silence a service, whose output is often what the user came for. */
  #outputLogsOf({ kind, flags }: TaskState): OutputLogs | undefined {
    const { yielding, outputLogs } = this.#context.options;
    if (kind === "service") return flags.outputLogs;
    return (yielding.valuesOf("output-logs").at(-1)?.toLowerCase() as OutputLogs) ?? flags.outputLogs ?? outputLogs;
  }

  /** Announces the next attempt, or returns false if the build has been interrupted. */
  async #prepareRetry({ id, flags }: TaskState, attempts: number, error: unknown): Promise<boolean> {
    const { host, supervision } = this.#context;
    // An attempt may fail without ever yielding, and a signal must still get through.
    await new Promise((resolve) => setImmediate(resolve));
    if (supervision.interrupt.aborted) return false;
    const text = `Attempt ${attempts} of ${flags.retries + 1} failed, so it runs again: ${messageOf(error)}`;
    host.emit({ type: "log", level: "lifecycle", task: id, text });
    return true;
  }

  #leaseFor(node: TaskNode): WorkerLease {
    return {
      releaseLock: this.#releaseLock,
      isWanted: () => this.#scheduler.isWanted(node),
      takeWorker: () =>
        new Promise((resume) => {
          this.#scheduler.recall(node, resume);
          this.#wake();
        }),
    };
  }

  #fail({ id }: TaskState, error: unknown): void {
    if (!this.#context.supervision.interrupt.aborted)
      this.failures.push(new ContextError(`Task '${id}' failed.`, withRemedy(error)));
    this.#scheduler.noteFailure();
    this.#wake();
  }
}
