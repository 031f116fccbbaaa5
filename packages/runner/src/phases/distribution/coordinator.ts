import { randomUUID } from "node:crypto";
import type { TaskOutcome } from "../../events/events.ts";
import { inScope } from "../../model/scope.ts";
import type { Assignment, Dispatcher, Distributor, Receipt } from "../../model/settings/distribution.ts";
import type { BuildCache } from "../../storage/cache/build-cache.ts";
import { BuildError, messageOf } from "../../support/errors.ts";
import { variablesMatching } from "../../system/processes/command.ts";
import { holdsSecret } from "../execution/caching/secrecy.ts";
import type { ExecutionContext } from "../execution/context.ts";
import { restoreFromCache, runHere, runTask } from "../execution/run-task.ts";
import type { TaskRun } from "../execution/strategy.ts";
import type { TaskRunner, WorkerLease } from "../execution/task-runner.ts";
import type { TaskNode } from "../planning/plan.ts";
import { acceptResult } from "./accept-result.ts";
import { digestOfInputs } from "./comparable-inputs.ts";
import { DependencyUploader } from "./dependency-uploader.ts";
import { isRunnerProperty } from "./protocol.ts";
import { isCached, RemoteEligibility } from "./remote-eligibility.ts";

/** Enough for a hundred agents, and few enough for any queue. The rest wait here, in order of priority. */
const MOST_REMOTE_TASKS = 500;

/** The build's side of `--distribute`: decides which tasks run on agents, and hands them to the plugin's dispatcher. */
export class Coordinator implements TaskRunner {
  readonly remote: TaskRunner["remote"];
  readonly #id = randomUUID();
  readonly #distributor: Distributor;
  readonly #context: ExecutionContext;
  readonly #cache: BuildCache;
  readonly #eligibility: RemoteEligibility;
  readonly #uploader: DependencyUploader;
  readonly #said = new Set<string>();
  #dispatcher: Promise<Dispatcher | undefined> | undefined;
  #isAlone = false;

  constructor(distributor: Distributor, context: ExecutionContext, cache: BuildCache) {
    this.#distributor = distributor;
    this.#context = context;
    this.#cache = cache;
    this.#eligibility = new RemoteEligibility(context.plan);
    this.#uploader = new DependencyUploader(cache);
    this.remote = context.options.parallel
      ? {
          most: MOST_REMOTE_TASKS,
          mayRunRemotely: (node) => !this.#isAlone && this.#eligibility.mayRunRemotely(node),
          priorityOf: (node) => this.#eligibility.lengthOf(node),
        }
      : undefined;
  }

  run(node: TaskNode, lease: WorkerLease): TaskOutcome | Promise<TaskOutcome> {
    let ranOnAgent = false;
    const isWanted = (): boolean => lease.isWanted() && !this.#context.supervision.interrupt.aborted;
    return runTask(node, this.#context, {
      onRecorded: (task) => ranOnAgent || this.#uploader.add(task),
      work: async (task, isForced) => {
        if (!isForced && (await restoreFromCache(task))) return "FROM_CACHE";
        ranOnAgent = this.#mayRunRemotely(task) && (await this.#send(task, lease));
        if (ranOnAgent) return "SUCCESS";
        if (isWanted()) await lease.takeWorker();
        return isWanted() ? runHere(task, isForced) : "SKIPPED";
      },
    });
  }

  async close(): Promise<void> {
    await (await this.#dispatcher)?.close();
  }

  #mayRunRemotely(task: TaskRun): boolean {
    const { node, state } = task;
    if (this.#isAlone || !isCached(state)) return false;
    const localDependency = this.#eligibility.localDependencyOf(node);
    if (localDependency)
      this.#sayOnce("lifecycle", `Tasks that depend on ${localDependency} run here and not on agents.`);
    const reason = localDependency ? undefined : this.#reasonToStay(task);
    if (reason) state.project.logger.info("Runs here, because %s.", reason);
    return !localDependency && !reason;
  }

  #reasonToStay(task: TaskRun): string | undefined {
    const { host, options } = this.#context;
    const { secrets, inputs } = host;
    if (task.fingerprint.unrepeatable) return "it is not cached";
    if (task.node.isNamed && options.args.length > 0) return "what follows -- is never sent to an agent";
    if (task.state.flags.terminal === "interactive") return "it takes the keyboard";
    const isSecret =
      task.earlier?.holdsSecret ||
      holdsSecret(task, task.fingerprint.readValues, task.fingerprint.observedInputs?.keys() ?? []) ||
      variablesMatching(task.state.flags.passEnv, inputs.env).some(([name, value]) => secrets.isSecret(name, value));
    return isSecret ? "it reads a secret, or builds on a task that does" : undefined;
  }

  async #send(task: TaskRun, lease: WorkerLease): Promise<boolean> {
    const { node, state } = task;
    const {
      host,
      supervision: { interrupt },
    } = this.#context;
    // Outside the task's scope, or what the plugin reads would count as the task's input.
    this.#dispatcher ??= inScope({}, () => this.#connect());
    const dispatcher = await this.#dispatcher;
    if (!dispatcher) return false;
    await this.#uploader.uploadFor(node);
    if (!this.#cache.places.includes("remote") || !lease.isWanted()) return false;

    const assignment = this.#assignmentFor(task);
    let agent: string | undefined;
    const onAgent = (name: string | undefined): void => {
      agent = name;
      host.emit({ type: "task-moved", task: state.id, agent });
    };
    const priority = Math.max(1, this.#eligibility.lengthOf(node)) / this.#eligibility.longest;
    let receipt: Receipt;
    try {
      receipt = await inScope({}, () =>
        dispatcher.dispatch(assignment, { priority, onAgent, isWanted: lease.isWanted }),
      );
    } catch (error) {
      if (interrupt.aborted && agent) throw error;
      if (lease.isWanted()) this.#warnOf(error, "The build goes on here.");
      onAgent(undefined);
      return false;
    }
    const answer = { assignment, receipt, agent: agent ?? "an agent" };
    const isAccepted = await acceptResult(task, answer, this.#cache);
    if (!isAccepted) onAgent(undefined);
    return isAccepted;
  }

  async #connect(): Promise<Dispatcher | undefined> {
    try {
      return await this.#distributor.connect({ id: this.#id, signal: this.#context.supervision.interrupt });
    } catch (error) {
      this.#isAlone = true;
      this.#warnOf(error, "Every task runs here.");
      return undefined;
    }
  }

  #assignmentFor(task: TaskRun): Assignment {
    const { secrets, inputs } = this.#context.host;
    const properties = [...inputs.projectProperties].filter(
      ([name, value]) => !isRunnerProperty(name) && !secrets.isSecret(name, value),
    );
    const options = [...task.state.options].flatMap(([name, { given }]) =>
      given === undefined ? [] : [[name, given]],
    );
    return {
      build: this.#id,
      task: task.state.id,
      properties: Object.fromEntries(properties),
      options: Object.fromEntries(options),
      inputs: digestOfInputs(task),
      isExclusive: this.#eligibility.sharesOutputs(task.node),
    };
  }

  #warnOf(error: unknown, consequence: string): void {
    const remedy = error instanceof BuildError && error.remedy ? `\n  ${error.remedy}` : "";
    if (!this.#context.supervision.interrupt.aborted)
      this.#sayOnce("warn", `${messageOf(error)} ${consequence}${remedy}`);
  }

  #sayOnce(level: "lifecycle" | "warn", text: string): void {
    if (!this.#said.has(text)) this.#context.host.emit({ type: "log", level, text });
    this.#said.add(text);
  }
}
