import type { Emit, OutputStream } from "../../../events/events.ts";
import type { ExecOptions, ExecResult } from "../../../model/task/context.ts";
import type { TaskState } from "../../../model/task/state.ts";
import { BuildError } from "../../../support/errors.ts";
import { CTRL_C } from "../../../support/escape-codes.ts";
import {
  type Command,
  describeCommand,
  type Environment,
  PARENT_BUILDS_VARIABLE,
  withLocalPrograms,
} from "../../../system/processes/command.ts";
import type { Child, Exit, Processes, StartOptions, Wiring } from "../../../system/processes/processes.ts";
import { mergeVariables } from "../../../system/processes/variables.ts";
import { inheritedVariables } from "./inherited-variables.ts";

const WITHHELD =
  "The task is cacheable, so all but a few environment variables were withheld. If it needs one, declare it with inputs.env() or passEnv().";

/** Node connects a command through sockets, and Linux does not open those by name. */
const UNOPENED_STREAM = /\/dev\/(?:std(?:out|err)|fd\/[12])'?: No such device|ENXIO.*\/dev\/std(?:out|err)/;
const USE_DESCRIPTORS =
  "Without a terminal, a command cannot open /dev/stdout or /dev/stderr. Redirect with >&1 or >&2 instead.";

/** Programs page only on a terminal, and there a pager would wait for a key that never comes. */
const NO_PAGERS = Object.fromEntries(
  ["PAGER", "GIT_PAGER", "GH_PAGER", "MANPAGER", "AWS_PAGER", "BAT_PAGER", "PSQL_PAGER", "SYSTEMD_PAGER"].map(
    (name) => [name, "cat"],
  ),
);

/** The way from the keyboard to the command that has it. */
export interface KeyboardLine {
  type: ((keys: string) => void) | undefined;
  /** Does what Ctrl-C does to a build. */
  interrupt(): void;
}

/** Starts tasks' commands, in their folders and with their variables. */
export class Commands {
  readonly #processes: Processes;
  readonly #env: Environment;
  readonly #emit: Emit;
  readonly #keyboard: KeyboardLine | undefined;

  constructor(processes: Processes, env: Environment, emit: Emit, keyboard?: KeyboardLine) {
    this.#processes = processes;
    this.#env = env;
    this.#emit = emit;
    this.#keyboard = keyboard;
  }

  /** `interactive` is the wiring for a task of that kind. */
  startOptions(state: TaskState, options: ExecOptions, interactive: Wiring): Omit<StartOptions, "onOutput"> {
    const cwd = state.project.file(options.cwd ?? ".");
    const parents = [this.#env[PARENT_BUILDS_VARIABLE], process.pid].filter(Boolean).join();
    const wirings = {
      none: "pipes",
      output: "output",
      interactive: options.input === undefined ? interactive : "output",
    } as const;
    const wiring = options.capture ? "pipes" : wirings[state.flags.terminal];
    const pagers =
      (wiring === "output" || wiring === "open") && this.#processes.terminals.areAvailable ? NO_PAGERS : {};
    const env = mergeVariables(inheritedVariables(state, this.#env), pagers, options.env, {
      [PARENT_BUILDS_VARIABLE]: parents,
    });
    return { cwd, env: withLocalPrograms(env, cwd), input: options.input, wiring };
  }

  /** What it prints goes to the console, unless it is to be captured, and to `onOutput`. */
  start(
    state: TaskState,
    command: Command,
    options: ExecOptions,
    onOutput: (stream: OutputStream, text: string) => void,
  ): Child {
    const start = this.startOptions(state, options, "keyboard");
    const child = this.#processes.start(command, {
      ...start,
      onOutput: (stream, text) => {
        if (!options.capture) this.#emit({ type: "output", task: state.id, stream, text });
        onOutput(stream, text);
      },
    });
    if (start.wiring === "keyboard" && this.#keyboard) this.#handOver(this.#keyboard, state.id, child);
    return child;
  }

  /** `onStart` lets the caller stop it. `launch` is what is really started, such as the tracer in front of it. */
  async run(
    state: TaskState,
    command: Command,
    options: ExecOptions,
    onStart: (child: Child) => void,
    launch = command,
  ): Promise<ExecResult> {
    const captured = { stdout: "", stderr: "" };
    state.project.logger.info("Running %s", describeCommand(command));
    let hint = "";
    const child = this.start(state, launch, options, (stream, text) => {
      if (stream === "stderr" && UNOPENED_STREAM.test(text)) hint = USE_DESCRIPTORS;
      if (options.capture) captured[stream] += text;
    });
    onStart(child);
    const exit = await child.exit;
    if (exit.code !== null && (exit.code === 0 || options.ignoreExitCode)) return { exitCode: exit.code, ...captured };

    const notFound =
      "line" in command && exit.code === 127
        ? "Status 127 means that the shell did not find a program. Install it, or check its spelling."
        : "";
    throw new BuildError(
      [`The command '${describeCommand(command)}' ${describeExit(exit)}.`, captured.stderr.trimEnd().slice(-2000)]
        .join("\n")
        .trimEnd(),
      {
        remedy: [notFound, hint, state.flags.cacheable ? WITHHELD : ""].filter(Boolean).join("\n") || undefined,
      },
    );
  }

  #handOver(keyboard: KeyboardLine, task: string, { type, exit }: Child): void {
    this.#emit({ type: "keyboard", task, isRelayed: type !== undefined });
    let isLastKeyCtrlC = false;
    const relay = (keys: string): void => {
      isLastKeyCtrlC = keys.includes(CTRL_C);
      type?.(keys);
    };
    keyboard.type = relay;
    // Ctrl-C goes to the command alone. As in a shell, it ends the rest too if the command gives in to it.
    const takeBack = (code: number | null): void => {
      if (code !== 0 && isLastKeyCtrlC) keyboard.interrupt();
      if (keyboard.type === relay) keyboard.type = (keys) => keys.includes(CTRL_C) && keyboard.interrupt();
    };
    exit.then(
      ({ code }) => takeBack(code),
      () => takeBack(null),
    );
  }
}

export function describeExit({ code, signal }: Exit): string {
  return signal ? `was ended by the signal ${signal}` : `exited with status ${code}`;
}
