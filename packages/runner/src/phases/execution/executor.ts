import type { TaskOutcome } from "../../events/events.ts";
import { inScope } from "../../model/scope.ts";
import { Task } from "../../model/task/task.ts";
import { ContextError } from "../../support/errors.ts";
import { hashOfEntries } from "../../support/hash.ts";
import { getOrCreate } from "../../support/lazy.ts";
import { overlaps } from "../../support/paths.ts";
import { knownInputsOf, knownOutputsOf } from "../planning/footprint.ts";
import { nodesWhoseDigestCounts, type Plan, predecessorsOf, type TaskNode } from "../planning/plan.ts";
import { sourceQueriesOf } from "./fingerprint/project-sources.ts";
import type { Workplace } from "./run-parts.ts";
import { Scheduler } from "./scheduler.ts";
import { TaskRun } from "./task-run.ts";

/** Runs what the scheduler hands out, until it has nothing left. */
export class Executor {
  /** Only real failures: not the tasks that they kept from running, nor those that an interrupt ended. */
  readonly failures: unknown[] = [];
  readonly #work: Workplace;
  readonly #scheduler: Scheduler<TaskNode>;
  /** Tasks whose digest some up-to-date check will use. Working one out can mean hashing a whole project. */
  readonly #digestUsed: ReadonlySet<TaskNode>;
  readonly #worked = new Set<TaskNode>();
  #onChange: () => void = () => {};

  constructor(plan: Plan, work: Workplace) {
    const { options, services, observer } = work;
    this.#work = work;
    this.#digestUsed = nodesWhoseDigestCounts(plan);
    const roots = new Map<TaskNode, string[]>();
    const rootsOf = (node: TaskNode): string[] =>
      getOrCreate(roots, node, () => knownOutputsOf(node.state).map(({ query }) => query.root));
    this.#scheduler = new Scheduler(plan, {
      workers: options.parallel ? options.maxWorkers : 1,
      continueAfterFailure: options.continueAfterFailure,
      keepsWordOrder: ({ state }) => !options.anyOrder || state.role === "delete",
      needsWorker: ({ state }) => state.role !== "service",
      predecessorsOf,
      conflicts: (a, b) => rootsOf(a).some((one) => rootsOf(b).some((other) => overlaps(one, other))),
      onDropped: (node) => {
        observer?.reading(knownInputsOf(node.state));
        services.release(node);
      },
    });
    services.onExit = (node, error) => {
      // A service's output is never held back, and a task that needs it may now be waiting in vain.
      work.host.emit({ type: "log", level: "error", task: node.state.id, text: error.message });
      work.host.emit({ type: "task-finished", task: node.state.id, outcome: "FAILED", reasons: [] });
      this.#blame(node, error);
      services.release(node);
    };
  }

  async runTasks(): Promise<void> {
    const { interrupt } = this.#work.supervision;
    for (let lastPause = Date.now(); ; ) {
      if (interrupt.aborted) this.#scheduler.cancel();
      const node = this.#scheduler.next();
      if (node) void this.#run(node);
      else if (this.#scheduler.isDone) return;
      else await this.#change();
      // Tasks that are up to date finish at once, and signals and children's output need their turn.
      if (Date.now() - lastPause < 50) continue;
      await new Promise((resolve) => setImmediate(resolve));
      lastPause = Date.now();
    }
  }

  /** Waits while services that the command line asked for are up, until one fails or the user interrupts. */
  async keepServices(): Promise<void> {
    const { services, supervision, options } = this.#work;
    const wake = (): void => this.#onChange();
    supervision.interrupt.addEventListener("abort", wake);
    while (
      services.anyUp &&
      !supervision.interrupt.aborted &&
      (this.failures.length === 0 || options.continueAfterFailure)
    )
      await this.#change();
    supervision.interrupt.removeEventListener("abort", wake);
  }

  #change(): Promise<void> {
    return new Promise((resolve) => {
      this.#onChange = resolve;
    });
  }

  async #run(node: TaskNode): Promise<void> {
    const { state } = node;
    const { host, services } = this.#work;
    host.emit({ type: "task-started", task: state.id, isService: state.role === "service" });
    const progress: { run?: TaskRun } = {};
    let outcome: TaskOutcome;
    try {
      const attempt = inScope(state.scope, () => this.#attempt(node, progress));
      outcome = typeof attempt === "string" ? attempt : await attempt;
    } catch (error) {
      outcome = "FAILED";
      this.#blame(node, error);
    }
    state.runtime = undefined;
    if (outcome === "SUCCESS") this.#worked.add(node);
    host.emit({ type: "task-finished", task: state.id, outcome, reasons: progress.run?.reasons ?? [] });
    this.#scheduler.finish(node, outcome !== "FAILED");
    services.release(node);
    this.#onChange();
  }

  #attempt(node: TaskNode, progress: { run?: TaskRun }): TaskOutcome | Promise<TaskOutcome> {
    const { state } = node;
    const { results, observer } = this.#work;
    for (const { project, task } of observer ? node.upstreamProjects : []) {
      if (!task || task.state.outputs.length === 0) observer?.reading(sourceQueriesOf(project));
    }
    const upstream = this.#digestUsed.has(node) ? results.upstreamOf(node) : new Map<string, string>();
    const isSkipped = !state.enabled || !state.conditions.every((holds) => holds(state.task));
    const hasNothingToDo =
      state.handle.type === Task && !state.hasScriptedActions && state.outputs.length + state.inputSources.length === 0;
    if (!isSkipped && !hasNothingToDo) {
      progress.run = new TaskRun(node, upstream, this.#work);
      return progress.run.run((error) => this.#blame(node, error));
    }

    const earlier = state.outputs.length > 0 ? results.resultOf(state.handle) : undefined;
    const products = earlier?.products ?? new Map();
    const holdsSecret =
      earlier?.holdsSecret === true ||
      node.dependencies.some((each) => results.resultOf(each.state.handle).holdsSecret);
    results.enter(state.handle, { digest: results.digestOf(products, hashOfEntries(upstream)), products, holdsSecret });
    if (isSkipped) return "SKIPPED";
    // As in Gradle, a task that only gathers others is up to date if none of them did any work.
    return node.dependencies.some((each) => this.#worked.has(each)) ? "SUCCESS" : "UP_TO_DATE";
  }

  #blame({ state }: TaskNode, error: unknown): void {
    if (!this.#work.supervision.interrupt.aborted)
      this.failures.push(new ContextError(`Task '${state.id}' failed.`, error));
    this.#scheduler.noteFailure();
    this.#onChange();
  }
}
