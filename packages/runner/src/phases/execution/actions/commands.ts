import type { Emit, OutputStream } from "../../../events/events.ts";
import type { ExecOptions, ExecResult } from "../../../model/task/context.ts";
import type { TaskState } from "../../../model/task/state.ts";
import { BuildError } from "../../../support/errors.ts";
import {
  type Command,
  describeCommand,
  type Environment,
  ORDINARY_VARIABLES,
  PARENT_BUILDS_VARIABLE,
  variablesMatching,
  withLocalPrograms,
} from "../../../system/processes/command.ts";
import type { Child, Exit, Processes } from "../../../system/processes/processes.ts";

const WITHHELD =
  "The task is cacheable, so all but a few environment variables were withheld. If it needs one, declare it with inputs.env() or passEnv().";

/** Starts tasks' commands, in their folders and with their variables. */
export class Commands {
  readonly #processes: Processes;
  readonly #env: Environment;
  readonly #emit: Emit;

  constructor(processes: Processes, env: Environment, emit: Emit) {
    this.#processes = processes;
    this.#env = env;
    this.#emit = emit;
  }

  /** What it prints goes to the console, unless it is to be captured, and to `onOutput`. */
  start(
    state: TaskState,
    command: Command,
    options: ExecOptions,
    onOutput: (stream: OutputStream, text: string) => void,
  ): Child {
    const cwd = state.project.file(options.cwd ?? ".");
    const parents = [this.#env[PARENT_BUILDS_VARIABLE], process.pid].filter(Boolean).join();
    return this.#processes.start(command, {
      cwd,
      env: withLocalPrograms(
        { ...visibleVariables(state, this.#env), ...options.env, [PARENT_BUILDS_VARIABLE]: parents },
        cwd,
      ),
      input: options.input,
      onOutput: (stream, text) => {
        if (!options.capture) this.#emit({ type: "output", task: state.id, stream, text });
        onOutput(stream, text);
      },
    });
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
    const child = this.start(state, launch, options, (stream, text) => {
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
        remedy: [notFound, state.cacheable ? WITHHELD : ""].filter(Boolean).join("\n") || undefined,
      },
    );
  }
}

export function describeExit({ code, signal }: Exit): string {
  return signal ? `was ended by the signal ${signal}` : `exited with status ${code}`;
}

/** A cacheable task's commands see only what is declared, so that no variable can change a result unnoticed. */
function visibleVariables({ cacheable, inputEnv, passEnv }: TaskState, env: Environment): Environment {
  if (!cacheable) return env;
  return Object.fromEntries(
    [ORDINARY_VARIABLES, inputEnv, passEnv].flatMap((patterns) => variablesMatching(patterns, env)),
  );
}
