import type { Emit, TaskOutcome } from "../../events/events.ts";
import { inScope } from "../../model/scope.ts";
import { ContextError } from "../../support/errors.ts";
import { hashOfEntries } from "../../support/hash.ts";
import { getOrCreate } from "../../support/lazy.ts";
import { isWithin, overlaps } from "../../support/paths.ts";
import { withRemedy } from "../../system/files/faults.ts";
import { knownInputsOf, knownOutputsOf } from "../planning/footprint.ts";
import { nodesWhoseDigestCounts, onlyGathers, type Plan, predecessorsOf, type TaskNode } from "../planning/plan.ts";
import type { Services } from "./actions/services.ts";
import type { ProjectSources } from "./fingerprint/project-sources.ts";
import type { ModeChoice } from "./observation/mode.ts";
import type { ExecutionOptions, Scripts, Watch } from "./options.ts";
import type { Results } from "./results.ts";
import { runTask, type Verdict } from "./run-task.ts";
import { type AwayRules, Scheduler } from "./scheduler.ts";
import type { Turn } from "./steps/distribute.ts";
import type { Steps } from "./steps.ts";

interface Tools {
  steps: Steps;
  away: AwayRules<TaskNode> | undefined;
  scripts: Scripts;
  results: Results;
  sources: ProjectSources;
  modes: ModeChoice;
  services: Services;
  interrupt: AbortSignal;
  emit: Emit;
  watch: Watch | undefined;
}

const MOST_REASONS = 20;

const takesKeyboard = ({ state }: TaskNode): boolean => state.terminal === "interactive" && state.role !== "service";

/** Runs what the scheduler hands out, until it has nothing left. */
export class Executor {
  /** Only real failures: not the tasks that they kept from running, nor those that an interrupt ended. */
  readonly failures: unknown[] = [];
  readonly #tools: Tools;
  readonly #continuesAfterFailure: boolean;
  readonly #scheduler: Scheduler<TaskNode>;
  /** Tasks whose digest some up-to-date check will use. Working one out can mean hashing a whole project. */
  readonly #digestUsed: ReadonlySet<TaskNode>;
  readonly #worked = new Set<TaskNode>();
  #onChange: () => void = () => {};

  constructor(plan: Plan, options: ExecutionOptions, tools: Tools) {
    const { services, modes, emit, watch } = tools;
    this.#tools = tools;
    this.#continuesAfterFailure = options.continueAfterFailure;
    this.#digestUsed = nodesWhoseDigestCounts(plan);
    const roots = new Map<TaskNode, string[]>();
    const rootsOf = (node: TaskNode): string[] =>
      getOrCreate(roots, node, () => knownOutputsOf(node.state).map(({ query }) => query.root));
    // Observed by package, a task takes whatever is written in its project for its own work.
    const isInWatchedPackage = ({ state }: TaskNode, other: TaskNode): boolean =>
      state.observed &&
      modes.whyByPackage !== undefined &&
      other.state.role !== "service" &&
      isWithin(state.project.dir, other.state.project.dir);
    this.#scheduler = new Scheduler(plan, {
      workers: options.parallel ? options.maxWorkers : 1,
      continueAfterFailure: options.continueAfterFailure,
      keepsWordOrder: ({ state }) => !options.anyOrder || state.role === "delete",
      needsWorker: ({ state }) => state.role !== "service",
      predecessorsOf,
      away: tools.away,
      conflicts: (a, b) =>
        isInWatchedPackage(a, b) ||
        isInWatchedPackage(b, a) ||
        (takesKeyboard(a) && takesKeyboard(b)) ||
        rootsOf(a).some((one) => rootsOf(b).some((other) => overlaps(one, other))),
      onDropped: (node) => {
        watch?.reading(knownInputsOf(node.state));
        services.release(node);
      },
    });
    services.onExit = (node, error) => {
      emit({ type: "task-finished", task: node.state.id, outcome: "FAILED", reasons: [] });
      this.#blame(node, error);
      services.release(node);
    };
  }

  async runTasks(): Promise<void> {
    const { interrupt } = this.#tools;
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
    const { services, interrupt } = this.#tools;
    const wake = (): void => this.#onChange();
    interrupt.addEventListener("abort", wake);
    while (services.anyUp && !interrupt.aborted && (this.failures.length === 0 || this.#continuesAfterFailure))
      await this.#change();
    interrupt.removeEventListener("abort", wake);
  }

  #change(): Promise<void> {
    return new Promise((resolve) => {
      this.#onChange = resolve;
    });
  }

  async #run(node: TaskNode): Promise<void> {
    const { state } = node;
    const { emit, services, scripts, interrupt } = this.#tools;
    emit({ type: "task-started", task: state.id, isService: state.role === "service" });
    let reasons: readonly string[] = [];
    const onReasons = (all: readonly string[]): void => {
      if (reasons.length > 0) return;
      reasons =
        all.length > MOST_REASONS ? [...all.slice(0, MOST_REASONS), `and ${all.length - MOST_REASONS} more`] : all;
      state.project.logger.info("Not up to date, because:\n  %s", reasons.join("\n  "));
    };
    let outcome: TaskOutcome;
    try {
      const attempt = (): Verdict | Promise<Verdict> => inScope(node.state.scope, () => this.#attempt(node, onReasons));
      const first = attempt();
      let verdict = typeof first === "string" ? first : await first;
      while (verdict === "NEEDS_SCRIPTS") {
        await scripts.revive(node);
        interrupt.throwIfAborted();
        verdict = await attempt();
      }
      outcome = verdict;
    } catch (error) {
      outcome = "FAILED";
      this.#blame(node, error);
    }
    node.state.runtime = undefined;
    if (outcome === "SUCCESS") this.#worked.add(node);
    emit({ type: "task-finished", task: state.id, outcome, reasons });
    this.#scheduler.finish(node, outcome !== "FAILED");
    services.release(node, outcome);
    this.#onChange();
  }

  #attempt(node: TaskNode, onReasons: (reasons: readonly string[]) => void): Verdict | Promise<Verdict> {
    const { state } = node;
    const { steps, scripts, results, sources, watch } = this.#tools;
    if (state.standIn && !state.standIn.known) return "NEEDS_SCRIPTS";
    // Listing them has them watched.
    for (const { project, task } of watch && !state.observed ? node.upstreamProjects : []) {
      if (!task || (task.state.outputs.length === 0 && !task.state.observed)) sources.filesIn(project.dir);
    }
    const upstream = this.#digestUsed.has(node) ? results.upstreamOf(node) : new Map<string, string>();
    const isSkipped = !state.enabled || !state.conditions.every((holds) => holds(state.task));
    if (!isSkipped && !onlyGathers(state))
      return runTask(node, upstream, steps, {
        onReasons,
        onSettled: scripts.settled,
        onLateFailure: (error) => this.#blame(node, error),
        turn: this.#turnOf(node),
      });

    const earlier = state.outputs.length > 0 || state.observed ? results.resultOf(state.handle) : undefined;
    const products = earlier?.products ?? new Map();
    const holdsSecret =
      earlier?.holdsSecret === true ||
      node.dependencies.some((each) => results.resultOf(each.state.handle).holdsSecret);
    results.enter(state.handle, { digest: results.digestOf(products, hashOfEntries(upstream)), products, holdsSecret });
    if (isSkipped) return "SKIPPED";
    // As in Gradle, a task that only gathers others is up to date if none of them did any work.
    return node.dependencies.some((each) => this.#worked.has(each)) ? "SUCCESS" : "UP_TO_DATE";
  }

  #turnOf(node: TaskNode): Turn {
    return {
      isWanted: () => this.#scheduler.isWanted(node),
      takeWorker: () =>
        new Promise((resume) => {
          this.#scheduler.recall(node, resume);
          this.#onChange();
        }),
    };
  }

  #blame({ state }: TaskNode, error: unknown): void {
    if (!this.#tools.interrupt.aborted)
      this.failures.push(new ContextError(`Task '${state.id}' failed.`, withRemedy(error)));
    this.#scheduler.noteFailure();
    this.#onChange();
  }
}
