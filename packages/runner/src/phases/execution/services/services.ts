import type { TaskOutcome } from "../../../events/events.ts";
import type { ExecOptions } from "../../../model/task/context.ts";
import type { Command } from "../../../system/processes/command.ts";
import type { Child } from "../../../system/processes/processes.ts";
import type { Readiness } from "../../../system/processes/readiness.ts";
import { type Plan, type TaskNode, withDependencies } from "../../planning/plan.ts";
import type { Commands } from "../actions/commands.ts";
import type { ServiceFingerprint, ServiceKeeper } from "./service-host.ts";

const HINT_AFTER = 5000;

export interface ServiceStart {
  command: Command;
  options: ExecOptions;
  readiness: Readiness | undefined;
  fingerprint: ServiceFingerprint | undefined;
}

/**
 * Keeps each service up for as long as a task still needs it, or until the end if the command line asked for it. With
 * `--continuous`, the next build will need it too.
 */
export class Services {
  /** Under `--continuous`: the services and all that they depend on. A change to one of these restarts a service. */
  readonly restartTriggers: ReadonlySet<TaskNode>;
  /** For the triggers that leave no output files to compare: a hash of their settings and inputs. */
  readonly triggerHashes = new Map<TaskNode, string>();
  readonly #commands: Commands;
  readonly #keeper: ServiceKeeper;
  /** For each service, the tasks that build on it and have not ended. */
  readonly #users = new Map<TaskNode, Set<TaskNode>>();
  readonly #lasting = new Set<TaskNode>();
  readonly #up = new Set<TaskNode>();
  readonly #stopping: Promise<void>[] = [];
  /** Hears of a service that ended by itself after it was ready. */
  onExit: (node: TaskNode, error: unknown) => void = () => {};

  constructor(plan: Plan, commands: Commands, keeper: ServiceKeeper) {
    this.#commands = commands;
    this.#keeper = keeper;
    const services = new Map(plan.filter(({ state }) => state.kind === "service").map((node) => [node.state.id, node]));
    this.restartTriggers = withDependencies(keeper.outlivesBuild ? services.values() : []);
    for (const service of services.values()) {
      const users = new Set<TaskNode>();
      for (const node of plan)
        if (node.dependencies.some((each) => each === service || users.has(each))) users.add(node);
      this.#users.set(service, users);
    }
    // A task that only gathers services, as in `dev.dependsOn(api, web)`, stands for them.
    for (const node of plan.toReversed()) {
      if (!node.isNamed && !this.#lasting.has(node)) continue;
      this.#lasting.add(node);
      const onlyGathers = node.state.kind === "task" && !node.state.scriptCode.actions;
      if (onlyGathers) for (const dependency of node.dependencies) this.#lasting.add(dependency);
    }
    for (const task of keeper.inherited.keys()) if (!services.has(task)) this.#stopping.push(keeper.stop(task));
    keeper.onExit = (task, error) => {
      const node = services.get(task);
      if (node && this.#up.delete(node)) this.onExit(node, error);
    };
  }

  /** Whether this build has any to wait for. */
  get anyUp(): boolean {
    return this.#up.size > 0 && !this.#keeper.outlivesBuild;
  }

  /** The fingerprint with which an earlier build started this service, if it is still ready. */
  inheritedBy({ state }: TaskNode): ServiceFingerprint | undefined {
    return this.#keeper.inherited.get(state.id) ?? undefined;
  }

  /** Counts an inherited service as started. */
  adopt(node: TaskNode): void {
    this.#up.add(node);
  }

  /** `onStart` lets the caller stop it. */
  async start(
    node: TaskNode,
    { command, options, readiness, fingerprint }: ServiceStart,
    onStart: (child: Pick<Child, "stop">) => void,
  ): Promise<void> {
    const { id: task, flags, project } = node.state;
    const port = readiness && "port" in readiness ? readiness.port : undefined;
    const pattern = readiness && "output" in readiness ? readiness.output : undefined;
    const hint = setTimeout(
      () =>
        project.logger.lifecycle("Still waiting for %s.", pattern ? `output that matches ${pattern}` : `port ${port}`),
      Math.min(HINT_AFTER, (flags.timeout ?? Infinity) / 2),
    );
    if (!readiness) clearTimeout(hint);
    onStart({ stop: (signal) => this.#keeper.stop(task, signal) });
    try {
      await this.#keeper.start({
        task,
        command,
        options: this.#commands.startOptions(node.state, options, "open"),
        port,
        pattern: pattern && { source: pattern.source, flags: pattern.flags },
        fingerprint,
      });
    } finally {
      clearTimeout(hint);
    }
    this.#up.add(node);
  }

  /** A task has finished, or will never start. */
  release(ended: TaskNode, outcome?: TaskOutcome): void {
    if (outcome === "SKIPPED" && this.#keeper.inherited.has(ended.state.id)) this.#stop(ended);
    if (!this.#up.has(ended)) for (const users of this.#users.values()) users.delete(ended);
    for (const service of this.#ours()) {
      if (this.#users.get(service)?.size === 0 && !this.#lasting.has(service)) this.#stop(service);
    }
  }

  /** Waits for those that are stopping. */
  async stopped(): Promise<void> {
    await Promise.all(this.#stopping);
  }

  stopAll(signal?: NodeJS.Signals): void {
    for (const service of this.#ours()) this.#stop(service, signal);
  }

  /** Those that are this build's to stop, the latest first. */
  #ours(): TaskNode[] {
    return this.anyUp ? [...this.#up].reverse() : [];
  }

  #stop(service: TaskNode, signal?: NodeJS.Signals): void {
    this.#up.delete(service);
    for (const users of this.#users.values()) users.delete(service);
    this.#stopping.push(this.#keeper.stop(service.state.id, signal));
  }
}
