import type { ChildProcess } from "node:child_process";
import { BuildError } from "../../support/errors.ts";
import { confined } from "../../support/escape-codes.ts";
import { isDirectory } from "../files/reading.ts";
import { Collector, type Exit } from "./collect.ts";
import type { Command, Environment, OutputStream } from "./command.ts";
import { isTerminal } from "./own-terminal.ts";
import { exists } from "./process-table.ts";
import type { PseudoTerminal } from "./pseudo-terminal.ts";
import { controlling, spawn, startFailure } from "./spawn.ts";
import { pauseTrees, type Resume, signalGroups, stopTree } from "./stop-tree.ts";
import { Terminals } from "./terminals.ts";
import { Watchdog } from "./watchdog.ts";

export type { Exit };

/**
 * How a command is connected. All but `pipes` write to a pseudo-terminal, if there is one to be had.
 *
 * - `pipes` and `output` have an empty input.
 * - `open` has one that stays open.
 * - `keyboard` controls its terminal, as if a shell had started it. Without one, it reads our own input.
 */
export type Wiring = "pipes" | "output" | "open" | "keyboard";

export interface StartOptions {
  cwd: string;
  env: Environment;
  input: string | undefined;
  wiring?: Wiring;
  onOutput(stream: OutputStream, text: string): void;
}

export interface Child {
  /** Rejects if it could not be started. */
  readonly exit: Promise<Exit>;
  /** Ends it and everything that it started. Only the first call signals. */
  stop(signal?: NodeJS.Signals): Promise<void>;
  /** Present if its input is open to us. */
  readonly type?: ((keys: string) => void) | undefined;
}

/** Starts commands, each in a process group of its own, and can pause or end them all. */
export class Processes {
  readonly terminals = new Terminals();
  readonly #marker: string;
  readonly #running = new Set<number>();
  /** With their ids. Also commands that have finished but left something behind. */
  readonly #stoppable = new Map<Child, number>();
  #watchdog: Watchdog | undefined;
  #isImpatient = false;

  constructor(deathMarker = "/dev/null") {
    this.#marker = deathMarker;
  }

  /** Makes sure that the returned file will be created if this process is killed. */
  deathMarker(): string {
    this.#watchdog ??= new Watchdog(this.#marker);
    return this.#marker;
  }

  start(command: Command, options: StartOptions): Child {
    if (!isDirectory(options.cwd)) {
      throw new BuildError(`The working folder ${options.cwd} does not exist.`, {
        remedy: "Create it first, or correct cwd.",
      });
    }
    this.deathMarker();
    this.#watchdog?.expect();
    const { pid, exit, type } = this.#launch(command, options);
    let stopping: Promise<void> | undefined;
    const child: Child = {
      exit: exit.finally(() => {
        if (pid !== undefined && this.#running.delete(pid)) this.#watchdog?.guard(this.#running);
        if (pid === undefined || process.platform === "win32" || !exists(-pid)) this.#stoppable.delete(child);
      }),
      stop: (signal = "SIGTERM") => {
        stopping ??=
          pid !== undefined && this.#stoppable.has(child)
            ? stopTree(pid, signal, () => this.#isImpatient)
            : Promise.resolve();
        return stopping;
      },
      type,
    };
    if (pid !== undefined) {
      this.#running.add(pid);
      this.#stoppable.set(child, pid);
    }
    this.#watchdog?.guard(this.#running);
    return child;
  }

  async stopAll(signal: NodeJS.Signals): Promise<void> {
    await Promise.all([...this.#stoppable.keys()].map((child) => child.stop(signal)));
  }

  pause(): Resume {
    return pauseTrees(this.#stoppable.values());
  }

  /** Cuts every grace period short. */
  hurry(): void {
    this.#isImpatient = true;
  }

  close(): void {
    this.#watchdog?.dismiss();
  }

  #launch(command: Command, options: StartOptions): Omit<Child, "stop"> & { pid: number | undefined } {
    const { wiring = "pipes", input, env } = options;
    const collector = new Collector(options.onOutput);
    let spawned: ChildProcess;
    const hear = (text: string): void => collector.hear("stdout", wiring === "output" ? confined(text) : text);
    // The system tells only a process that controls its terminal.
    const onResize = (): void => signalGroups(spawned.pid === undefined ? [] : [spawned.pid], "SIGWINCH");
    const terminal = wiring === "pipes" ? undefined : this.terminals.open(hear, onResize);
    const stdin = input === undefined ? inputOf(wiring, terminal) : "pipe";
    const typedInto = stdin === terminal?.slave ? terminal : undefined;
    const output = terminal?.slave ?? "pipe";
    try {
      const wrapped = typedInto && wiring === "keyboard" ? controlling(typedInto.path, command, env) : command;
      spawned = spawn(wrapped, options, [stdin, output, output, ...this.terminals.covers()]);
    } catch (error) {
      terminal?.close();
      throw error;
    }
    const pipe = spawned.stdin?.on("error", () => {});
    if (input !== undefined) pipe?.end(input);
    const typeIntoPipe = (keys: string): void => void pipe?.write(keys.replaceAll("\r", "\n"));
    return {
      pid: spawned.pid,
      exit: collector.exitOf(spawned, terminal).catch((error) => Promise.reject(startFailure(error, command))),
      type: typedInto ? (keys) => typedInto.type(keys) : pipe?.writable ? typeIntoPipe : undefined,
    };
  }
}

function inputOf(wiring: Wiring, terminal: PseudoTerminal | undefined): number | "pipe" | "inherit" | "ignore" {
  if (wiring === "open") return terminal?.slave ?? "pipe";
  if (wiring === "keyboard") return terminal && isTerminal(0) ? terminal.slave : "inherit";
  return "ignore";
}
