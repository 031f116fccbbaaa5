import { randomUUID } from "node:crypto";
import { inScope } from "../../../model/scope.ts";
import type { Assignment, Dispatcher, Distributor, Receipt } from "../../../model/settings/distribution.ts";
import { BuildError, messageOf } from "../../../support/errors.ts";
import { variablesMatching } from "../../../system/processes/command.ts";
import type { TaskNode } from "../../planning/plan.ts";
import type { TaskOutputs } from "../outputs/task-outputs.ts";
import type { AwayRules } from "../scheduler.ts";
import type { Delivered, Turn } from "../steps/distribute.ts";
import type { Examined } from "../steps/fingerprint.ts";
import type { Steps } from "../steps.ts";
import { acceptResult } from "./accept.ts";
import { ComparableInputs } from "./inputs.ts";
import { isRunnerProperty } from "./protocol.ts";
import type { Role, RoleTools } from "./role.ts";
import { isCached, Routes } from "./routes.ts";
import { Supplies } from "./supplies.ts";

/** Enough for a hundred agents, and few enough for any queue. The rest wait here, in order of priority. */
const MOST_AWAY = 500;

/** The build's side of `--distribute`: decides which tasks leave, and hands them to the plugin's dispatcher. */
export class Coordinator implements Role {
  readonly steps: Steps;
  readonly away: AwayRules<TaskNode> | undefined;
  readonly #id = randomUUID();
  readonly #distributor: Distributor;
  readonly #tools: RoleTools;
  readonly #routes: Routes;
  readonly #inputs: ComparableInputs;
  readonly #supplies: Supplies;
  readonly #said = new Set<string>();
  #dispatcher: Promise<Dispatcher | undefined> | undefined;
  #isAlone = false;

  constructor(distributor: Distributor, tools: RoleTools) {
    const { plan, build, options, steps, cache, observer } = tools;
    this.#distributor = distributor;
    this.#tools = tools;
    this.#routes = new Routes(plan);
    this.#inputs = new ComparableInputs({ rootDir: build.rootDir, observer, repeatReads: steps.repeatReads });
    this.#supplies = new Supplies(cache, steps.cacheFor);
    this.away = options.parallel
      ? {
          most: MOST_AWAY,
          mayLeave: (node) => !this.#isAlone && this.#routes.mayLeave(node),
          priorityOf: (node) => this.#routes.lengthOf(node),
        }
      : undefined;
    this.steps = {
      ...steps,
      fingerprint: (...task) => this.#supplies.note(steps.fingerprint(...task)),
      distribute: async (task, outputs, turn) => {
        const delivered = this.#mayLeave(task) ? await this.#send(task, outputs, turn) : undefined;
        if (delivered) return delivered;
        const isWanted = (): boolean => turn.isWanted() && !tools.interrupt.aborted;
        if (isWanted()) await turn.takeWorker();
        return isWanted() ? undefined : "withdrawn";
      },
    };
  }

  async close(): Promise<void> {
    await (await this.#dispatcher)?.close();
  }

  #mayLeave(task: Examined): boolean {
    const { node, state } = task;
    if (this.#isAlone || !isCached(state)) return false;
    const anchor = this.#routes.anchorOf(node);
    if (anchor) this.#sayOnce("lifecycle", `Tasks that depend on ${anchor} run here and not on agents.`);
    const reason = anchor ? undefined : this.#reasonToStay(task);
    if (reason) state.project.logger.info("Runs here, because %s.", reason);
    return !anchor && !reason;
  }

  #reasonToStay(task: Examined): string | undefined {
    const { steps, build, options } = this.#tools;
    const { secrets, inputs } = build.host;
    if (task.node.isNamed && options.args.length > 0) return "what follows -- is never sent to an agent";
    if (task.state.terminal === "interactive") return "it takes the keyboard";
    const isSecret =
      task.earlier?.holdsSecret ||
      steps.holdsSecret(task, task.reads, task.fingerprint.seen?.keys() ?? []) ||
      variablesMatching(task.state.passEnv, inputs.env).some(([name, value]) => secrets.isSecret(name, value));
    return isSecret ? "it reads a secret, or builds on a task that does" : undefined;
  }

  async #send(task: Examined, outputs: TaskOutputs, turn: Turn): Promise<Delivered | undefined> {
    const { node, state } = task;
    const { build, cache, interrupt } = this.#tools;
    // Outside the task's scope, or what the plugin reads would count as the task's input.
    this.#dispatcher ??= inScope({}, () => this.#connect());
    const dispatcher = await this.#dispatcher;
    if (!dispatcher) return undefined;
    await this.#supplies.provideFor(node);
    if (!cache.places.includes("remote") || !turn.isWanted()) return undefined;

    const assignment = this.#assignmentFor(task);
    let agent: string | undefined;
    const onAgent = (name: string | undefined): void => {
      agent = name;
      build.host.emit({ type: "task-moved", task: state.id, agent });
    };
    const priority = Math.max(1, this.#routes.lengthOf(node)) / this.#routes.longest;
    let receipt: Receipt;
    try {
      receipt = await inScope({}, () =>
        dispatcher.dispatch(assignment, { priority, onAgent, isWanted: turn.isWanted }),
      );
    } catch (error) {
      if (interrupt.aborted && agent) throw error;
      if (turn.isWanted()) this.#warnOf(error, "The build goes on here.");
      onAgent(undefined);
      return undefined;
    }
    const answer = { assignment, receipt, agent: agent ?? "an agent" };
    const delivered = await acceptResult(task, outputs, answer, this.#inputs, this.#tools);
    if (delivered) this.#supplies.forget(node);
    else onAgent(undefined);
    return delivered;
  }

  async #connect(): Promise<Dispatcher | undefined> {
    try {
      return await this.#distributor.connect({ id: this.#id, signal: this.#tools.interrupt });
    } catch (error) {
      this.#isAlone = true;
      this.#warnOf(error, "Every task runs here.");
      return undefined;
    }
  }

  #assignmentFor(task: Examined): Assignment {
    const { secrets, inputs } = this.#tools.build.host;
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
      inputs: this.#inputs.digestOf(task),
      isExclusive: this.#routes.sharesOutputs(task.node),
    };
  }

  #warnOf(error: unknown, consequence: string): void {
    const remedy = error instanceof BuildError && error.remedy ? `\n  ${error.remedy}` : "";
    if (!this.#tools.interrupt.aborted) this.#sayOnce("warn", `${messageOf(error)} ${consequence}${remedy}`);
  }

  #sayOnce(level: "lifecycle" | "warn", text: string): void {
    if (!this.#said.has(text)) this.#tools.build.host.emit({ type: "log", level, text });
    this.#said.add(text);
  }
}
