import fs from "node:fs";
import type { ConsoleOptions } from "../console/console-reporter.ts";
import { createWriter, type Screen } from "../console/terminal.ts";
import type { BuildEvent } from "../events/events.ts";
import type { ServiceFingerprint, ServiceKeeper, ServiceSpec } from "../phases/execution/services/service-host.ts";
import { BuildError } from "../support/errors.ts";
import { isTerminal } from "../system/processes/own-terminal.ts";
import { WatchList } from "../system/watching/watch-list.ts";
import {
  type BuildMessage,
  FROM_BUILD,
  type PlainError,
  type RunningServices,
  type WatcherMessage,
} from "./messages.ts";
import type { Session, SessionTools } from "./session.ts";

/** The session of a build that `--continuous` started: everything is passed to the watching process. */
export class WatchedSession implements Session, ServiceKeeper {
  readonly screen: Screen = { write: (stream, text) => this.#send({ type: "write", stream, text }) };
  readonly services = this;
  readonly watchList = new WatchList();
  readonly wasQuit = false;
  readonly outlivesBuild = true;
  readonly inherited: Map<string, ServiceFingerprint | null>;
  onExit: ServiceKeeper["onExit"] = () => {};
  readonly #tools: SessionTools;
  readonly #write = createWriter(FROM_BUILD);
  readonly #unanswered = new Map<number, (error: PlainError | undefined) => void>();
  #lastId = 0;

  constructor(runningServices: RunningServices, tools: SessionTools) {
    this.inherited = new Map(runningServices);
    this.#tools = tools;
    process.on("message", (message: WatcherMessage) => this.#hear(message));
    process.on("disconnect", () => {
      tools.signals.keyboard.interrupt();
      for (const settle of this.#unanswered.values()) settle(undefined);
    });
    process.channel?.unref();
    // At its exit Node gives a terminal the modes that it found there, but the watcher may have changed them since.
    process.on("exit", () => {
      for (const descriptor of [0, 1, 2] as const) if (isTerminal(descriptor)) fs.closeSync(descriptor);
    });
  }

  begin(options: ConsoleOptions): void {
    this.#send({ type: "begin", options });
  }

  report(event: BuildEvent): void {
    this.#send({ type: "event", event });
  }

  start(spec: ServiceSpec): Promise<void> {
    this.#shareSecrets();
    return this.#ask({ type: "start", id: ++this.#lastId, spec });
  }

  stop(task: string, signal?: NodeJS.Signals): Promise<void> {
    return this.#ask({ type: "stop", id: ++this.#lastId, task, signal });
  }

  end(): void {
    if (this.inherited.size > 0 || this.#lastId > 0) this.#shareSecrets();
    this.#send({ type: "report", report: this.watchList.report() });
  }

  async close(): Promise<void> {}

  /** The services' output does not come through this process. */
  #shareSecrets(): void {
    this.#send({ type: "secrets", values: this.#tools.secrets().values });
  }

  #send(message: BuildMessage): void {
    this.#write(`${JSON.stringify(message)}\n`);
  }

  #ask(request: BuildMessage & { id: number }): Promise<void> {
    if (!process.connected) return Promise.resolve();
    // Only while an answer is due may the channel keep us alive, or a promise that can never settle would go unnoticed.
    process.channel?.ref();
    this.#send(request);
    return new Promise((resolve, reject) => {
      this.#unanswered.set(request.id, (error) => {
        this.#unanswered.delete(request.id);
        if (this.#unanswered.size === 0) process.channel?.unref();
        if (error) reject(new BuildError(error.message, error));
        else resolve();
      });
    });
  }

  #hear(message: WatcherMessage): void {
    if (message.type === "answer") this.#unanswered.get(message.id)?.(message.error);
    else if (message.type === "keys") this.#tools.signals.keyboard.type?.(message.keys);
    else {
      this.inherited.set(message.task, null);
      // After the answer that may have come with it has been acted on.
      setImmediate(() => this.onExit(message.task, new BuildError(message.error.message, message.error)));
    }
  }
}
