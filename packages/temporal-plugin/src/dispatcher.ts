import { setMaxListeners } from "node:events";
import { setTimeout as sleep } from "node:timers/promises";
import { type Client, WorkflowFailedError, type WorkflowHandle } from "@temporalio/client";
import { type Assignment, BuildError, type Dispatcher, type DispatchOptions, type Receipt } from "@tsbuild/runner";
import { leaseIdOf, openClient, rootMessageOf } from "./client.ts";
import type { Server } from "./server.ts";
import type { task } from "./workflows.ts";

const RENEW_EVERY = 3000;
const CALL_TIMEOUT = 5000;
/** How long agents that have answered once may stay silent. */
const PATIENCE = 15_000;
const LOOK_EVERY = 1000;
/** Temporal's priorities run from 1, the highest, to this. */
const LOWEST_PRIORITY = 5;

interface Pending extends DispatchOptions {
  handle: WorkflowHandle<typeof task>;
  isTaken: boolean;
}

/** The build's side: starts a workflow for each task, and keeps the build's lease alive. */
export class TemporalDispatcher implements Dispatcher {
  readonly #client: Client;
  readonly #server: Server;
  readonly #leaseId: string;
  readonly #pending = new Set<Pending>();
  readonly #ending = new AbortController();
  /** Aborts, with the reason to show, when nothing more can be dispatched. */
  readonly #signal: AbortSignal;
  #lastDelivery = 0;

  private constructor(client: Client, server: Server, build: string, interrupt: AbortSignal) {
    this.#client = client;
    this.#server = server;
    this.#leaseId = leaseIdOf(build);
    this.#signal = AbortSignal.any([interrupt, this.#ending.signal]);
    setMaxListeners(0, this.#signal);
  }

  static async connect(server: Server, build: string, interrupt: AbortSignal): Promise<Dispatcher> {
    const dispatcher = new TemporalDispatcher(await openClient(server), server, build, interrupt);
    try {
      await dispatcher.#awaitAgent(server.wait);
    } catch (error) {
      await dispatcher.close();
      throw error;
    }
    dispatcher.#repeat(RENEW_EVERY, () => dispatcher.#awaitAgent(PATIENCE));
    dispatcher.#repeat(LOOK_EVERY, () => dispatcher.#findTakers());
    return dispatcher;
  }

  async dispatch(assignment: Assignment, options: DispatchOptions): Promise<Receipt> {
    try {
      this.#signal.throwIfAborted();
      return await this.#client.withAbortSignal(this.#signal, () => this.#execute(assignment, options));
    } catch (error) {
      this.#signal.throwIfAborted();
      const subject = error instanceof WorkflowFailedError ? `No agent finished ${assignment.task}` : "Temporal failed";
      throw new BuildError(`${subject}: ${rootMessageOf(error)}.`);
    }
  }

  /** Terminating needs no agent. Whatever cannot be reached now ends with the lease. */
  async close(): Promise<void> {
    this.#ending.abort();
    await this.#withdraw();
    await this.#client.connection.close();
  }

  async #execute(assignment: Assignment, options: DispatchOptions): Promise<Receipt> {
    const handle = await this.#client.workflow.start<typeof task>("task", {
      workflowId: `${this.#leaseId}${assignment.task}`,
      taskQueue: this.#server.taskQueue,
      args: [assignment],
      priority: { priorityKey: 1 + Math.floor((1 - options.priority) * LOWEST_PRIORITY) },
    });
    const pending = { ...options, handle, isTaken: false };
    this.#pending.add(pending);
    try {
      const { agent, receipt } = await handle.result();
      this.#lastDelivery = Date.now();
      options.onAgent(agent);
      return receipt;
    } finally {
      if (!this.#signal.aborted) this.#pending.delete(pending);
    }
  }

  /** Renews the lease and queries it, which only a living agent can answer. The list of pollers keeps dead ones. */
  async #awaitAgent(patience: number): Promise<void> {
    const { connection, taskQueue } = this.#server;
    const lease = { workflowId: this.#leaseId, taskQueue, signal: "renew" };
    for (const deadline = Date.now() + patience; ; ) {
      const call = <T>(send: () => Promise<T>, until: number): Promise<T> =>
        this.#client.withAbortSignal(this.#signal, () => this.#client.withDeadline(until, send));
      let trouble: BuildError | undefined;
      try {
        const handle = await call(
          () => this.#client.workflow.signalWithStart("lease", lease),
          Date.now() + CALL_TIMEOUT,
        );
        trouble = new BuildError(`No agent answers on the task queue '${taskQueue}' at ${connection.address}.`, {
          remedy: "Start one with 'tsbuild agent', or raise tsbuild.temporal.wait.",
        });
        await call(() => handle.query("ping"), Date.now() + Math.min(patience, CALL_TIMEOUT));
        return;
      } catch (error) {
        const why = rootMessageOf(error);
        const what = /DEADLINE_EXCEEDED|UNAVAILABLE/.test(why) ? "no longer answers" : `failed: ${why}`;
        trouble ??= new BuildError(`The Temporal server at ${connection.address} ${what}.`);
        await sleep(200, undefined, { signal: this.#signal });
        // A query may be stuck behind a burst of work, and results show as well that agents live.
        if (Date.now() >= Math.max(deadline, this.#lastDelivery + patience)) throw trouble;
      }
    }
  }

  /** Asks about the tasks in the order in which agents take them, until several are still queued. */
  async #findTakers(): Promise<void> {
    const waiting = [...this.#pending].filter(({ isTaken }) => !isTaken).sort((a, b) => b.priority - a.priority);
    let queued = 0;
    for (const pending of waiting) {
      const description = await pending.handle.describe().catch(() => undefined);
      const agent = description?.raw.pendingActivities?.[0]?.lastWorkerIdentity;
      pending.isTaken = Boolean(agent);
      if (!this.#pending.has(pending)) continue;
      if (agent) pending.onAgent(agent);
      else if (!pending.isWanted()) await pending.handle.terminate("The build is failing.").catch(() => {});
      else if (++queued === 8) return;
    }
  }

  async #repeat(interval: number, work: () => Promise<void>): Promise<void> {
    try {
      for (;;) await sleep(interval, undefined, { signal: this.#signal }).then(work);
    } catch (error) {
      this.#ending.abort(error);
    }
  }

  async #withdraw(): Promise<void> {
    const handles = [
      this.#client.workflow.getHandle(this.#leaseId),
      ...Array.from(this.#pending, (each) => each.handle),
    ];
    await this.#client.withDeadline(Date.now() + 2000, () =>
      Promise.allSettled(handles.map((handle) => handle.terminate("The build is over."))),
    );
  }
}
