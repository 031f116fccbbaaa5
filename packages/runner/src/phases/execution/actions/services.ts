import type { ExecOptions } from "../../../model/task/context.ts";
import { Task } from "../../../model/task/task.ts";
import { BuildError } from "../../../support/errors.ts";
import { sleep } from "../../../support/sleep.ts";
import { type Command, describeCommand } from "../../../system/processes/command.ts";
import type { Child } from "../../../system/processes/processes.ts";
import { isPortOpen, type Readiness } from "../../../system/processes/readiness.ts";
import type { Plan, TaskNode } from "../../planning/plan.ts";
import { type Commands, describeExit } from "./commands.ts";

const HINT_AFTER = 5000;

/** Keeps each service up for as long as a task still needs it, or until the end if the command line asked for it. */
export class Services {
  readonly #commands: Commands;
  /** For each service, the tasks that build on it and have not ended. */
  readonly #users = new Map<TaskNode, Set<TaskNode>>();
  readonly #lasting = new Set<TaskNode>();
  readonly #up = new Map<TaskNode, Child>();
  readonly #stopping: Promise<void>[] = [];
  /** Hears of a service that ended by itself after it was ready. */
  onExit: (node: TaskNode, error: BuildError) => void = () => {};

  constructor(plan: Plan, commands: Commands) {
    this.#commands = commands;
    for (const service of plan.filter(({ state }) => state.role === "service")) {
      const users = new Set<TaskNode>();
      for (const node of plan)
        if (node.dependencies.some((each) => each === service || users.has(each))) users.add(node);
      this.#users.set(service, users);
    }
    // A task that only gathers services, as in `dev.dependsOn(api, web)`, stands for them.
    for (const node of plan.toReversed()) {
      if (!node.isNamed && !this.#lasting.has(node)) continue;
      this.#lasting.add(node);
      const onlyGathers = node.state.handle.type === Task && !node.state.hasScriptedActions;
      if (onlyGathers) for (const dependency of node.dependencies) this.#lasting.add(dependency);
    }
  }

  get anyUp(): boolean {
    return this.#up.size > 0;
  }

  async start(
    node: TaskNode,
    command: Command,
    options: ExecOptions,
    readiness: Readiness | undefined,
    onStart: (child: Child) => void,
  ): Promise<void> {
    const port = readiness && "port" in readiness ? readiness.port : undefined;
    const pattern = readiness && "output" in readiness ? readiness.output : undefined;
    if (port !== undefined && (await isPortOpen(port))) {
      throw new BuildError(`Port ${port} is already in use, so there is no telling when the service is ready.`, {
        remedy: "Stop what is listening there, or choose another port.",
      });
    }
    let isReady = readiness === undefined;
    const recent = { stdout: "", stderr: "" };
    const child = this.#commands.start(node.state, command, options, (stream, text) => {
      if (isReady || !pattern) return;
      recent[stream] = recent[stream].slice(-4096) + text;
      // biome-ignore lint/suspicious/noControlCharactersInRegex: colours must not keep a pattern from matching
      const plain = recent[stream].replace(/\x1B\[[\d;]*m/g, "");
      isReady = [plain, ...plain.split(/\r?\n/)].some((each) => each.search(pattern) >= 0);
    });
    onStart(child);

    let failure: unknown;
    child.exit.then(
      (exit) => {
        const when = this.#up.has(node) ? "while it was still needed" : "before it was ready";
        const error = new BuildError(`The service '${describeCommand(command)}' ${describeExit(exit)} ${when}.`, {
          remedy:
            exit.code === 0
              ? "A service has to stay up until it is stopped. For a command that finishes, use Exec, or a script of another name."
              : "See what it printed above.",
        });
        failure = error;
        if (this.#up.delete(node)) this.onExit(node, error);
      },
      (error) => (failure = error),
    );
    let hintAt = Date.now() + Math.min(HINT_AFTER, (node.state.timeout ?? Infinity) / 2);
    do {
      await sleep(10);
      if (failure) throw failure;
      if (readiness && Date.now() > hintAt) {
        hintAt = Infinity;
        node.state.project.logger.lifecycle(
          "Still waiting for %s.",
          pattern ? `output that matches ${pattern}` : `port ${port}`,
        );
      }
      if (port !== undefined) isReady = await isPortOpen(port);
    } while (!isReady || failure);
    this.#up.set(node, child);
  }

  /** A task has finished, or will never start. */
  release(ended: TaskNode): void {
    if (!this.#up.has(ended)) for (const users of this.#users.values()) users.delete(ended);
    for (const service of [...this.#up.keys()].reverse()) {
      if (this.#users.get(service)?.size === 0 && !this.#lasting.has(service)) this.#stop(service);
    }
  }

  /** Waits for those that are stopping. */
  async stopped(): Promise<void> {
    await Promise.all(this.#stopping);
  }

  stopAll(signal?: NodeJS.Signals): void {
    for (const service of [...this.#up.keys()].reverse()) this.#stop(service, signal);
  }

  #stop(service: TaskNode, signal?: NodeJS.Signals): void {
    const child = this.#up.get(service);
    this.#up.delete(service);
    for (const users of this.#users.values()) users.delete(service);
    if (child) this.#stopping.push(child.stop(signal));
  }
}
