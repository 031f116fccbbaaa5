import { type ChildProcess, fork } from "node:child_process";
import { createInterface } from "node:readline";
import type { Readable } from "node:stream";
import type { Console } from "../console/console.ts";
import type { ServiceHost } from "../phases/execution/services/service-host.ts";
import { COMMAND_FILE } from "../support/installation.ts";
import { pauseTrees, type Resume } from "../system/processes/stop-tree.ts";
import type { WatchReport } from "../system/watching/watch-list.ts";
import { type BuildMessage, FROM_BUILD, plainError, WATCHED_VARIABLE, type WatcherMessage } from "./messages.ts";
import { lowerPriority } from "./process-hooks.ts";

interface Tools {
  console: Console;
  services: ServiceHost;
  conceal(secrets: readonly string[]): void;
}

/** One build of `--continuous`, as the watching process sees it. */
export class BuildProcess {
  readonly exit: Promise<number | null>;
  /** Absent if the process died. */
  report: WatchReport | undefined;
  wasInterrupted = false;
  readonly #child: ChildProcess;
  readonly #tools: Tools;
  readonly #startedAt = process.uptime();

  constructor(argv: readonly string[], tools: Tools) {
    this.#tools = tools;
    // In a group of its own, it gets a Ctrl-C once, from us, and not from the terminal as well.
    this.#child = fork(COMMAND_FILE, argv, {
      env: { ...process.env, [WATCHED_VARIABLE]: JSON.stringify(tools.services.runningServices()) },
      detached: process.platform !== "win32",
      stdio: ["inherit", "inherit", "inherit", "ipc", "pipe"],
    });
    createInterface({ input: this.#child.stdio[FROM_BUILD] as Readable }).on("line", (line) => this.#hear(line));
    tools.services.onExit = (task, error) => this.send({ type: "exited", task, error: plainError(error) });
    this.exit = new Promise<number | null>((resolve) => this.#child.on("close", resolve)).finally(() =>
      tools.console.end(),
    );
  }

  send(message: WatcherMessage): void {
    // It may be exiting just now.
    if (this.#child.connected) this.#child.send(message, () => {});
  }

  signal(signal: NodeJS.Signals): void {
    this.#child.kill(signal);
  }

  pause(): Resume {
    const { pid, exitCode, signalCode } = this.#child;
    return pauseTrees(pid !== undefined && (exitCode ?? signalCode) === null ? [pid] : []);
  }

  #hear(line: string): void {
    const { console, services, conceal } = this.#tools;
    const message = parse(line);
    switch (message?.type) {
      case "begin":
        console.begin(message.options, this.#startedAt);
        return;
      case "event":
        this.wasInterrupted ||= message.event.type === "finished" && message.event.interrupted;
        console.handle(message.event);
        return;
      case "write":
        console.write(message.stream, message.text);
        return;
      case "secrets":
        conceal(message.values);
        return;
      case "start":
        if (this.#child.pid !== undefined) lowerPriority(this.#child.pid);
        this.#answer(message.id, services.start(message.spec));
        return;
      case "stop":
        this.#answer(message.id, services.stop(message.task, message.signal));
        return;
      case "report":
        this.report = message.report;
        return;
      default:
        message satisfies undefined;
    }
  }

  #answer(id: number, work: Promise<void>): void {
    work.then(
      () => this.send({ type: "answer", id }),
      (error) => this.send({ type: "answer", id, error: plainError(error) }),
    );
  }
}

/** A build that is killed may leave half a line. */
function parse(line: string): BuildMessage | undefined {
  try {
    return JSON.parse(line);
  } catch {
    return undefined;
  }
}
