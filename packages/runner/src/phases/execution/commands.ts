import type { OutputStream } from "../../events/events.ts";
import type { ExecOptions, ExecResult } from "../../model/task/context.ts";
import type { TaskState } from "../../model/task/state.ts";
import { BuildError } from "../../support/errors.ts";
import {
  type Command,
  describeCommand,
  type Environment,
  ORDINARY_VARIABLES,
  PARENT_BUILDS_VARIABLE,
  withLocalPrograms,
} from "../../system/processes/command.ts";
import type { Child, Exit } from "../../system/processes/processes.ts";
import { variablesMatching } from "./values.ts";
import type { Workplace } from "./workplace.ts";

const WITHHELD =
  "The task is cacheable, so all but a few environment variables were withheld. If it needs one, declare it with inputs.env() or passEnv().";

export function startCommand(
  state: TaskState,
  command: Command,
  options: ExecOptions,
  work: Workplace,
  onOutput: (stream: OutputStream, text: string) => void,
): Child {
  const cwd = state.project.file(options.cwd ?? ".");
  return work.processes.start(command, {
    cwd,
    env: environmentFor(state, cwd, options.env, work),
    input: options.input,
    onOutput,
  });
}

/** `onStart` lets the caller stop it. */
export async function runCommand(
  state: TaskState,
  command: Command,
  options: ExecOptions,
  work: Workplace,
  onStart: (child: Child) => void,
): Promise<ExecResult> {
  const captured = { stdout: "", stderr: "" };
  state.project.logger.info("Running %s", describeCommand(command));
  const child = startCommand(state, command, options, work, (stream, text) => {
    if (options.capture) captured[stream] += text;
    else work.host.emit({ type: "output", task: state.id, stream, text });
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

export function describeExit({ code, signal }: Exit): string {
  return signal ? `was ended by the signal ${signal}` : `exited with status ${code}`;
}

/** A cacheable task's commands see only what is declared, so that no variable can change a result unnoticed. */
function environmentFor(state: TaskState, cwd: string, added: Environment | undefined, work: Workplace): Environment {
  const { env } = work.host.inputs;
  const visible = state.cacheable
    ? Object.fromEntries(
        [ORDINARY_VARIABLES, state.inputEnv, state.passEnv].flatMap((patterns) => variablesMatching(patterns, work)),
      )
    : env;
  const parents = [env[PARENT_BUILDS_VARIABLE], process.pid].filter(Boolean).join();
  return withLocalPrograms({ ...visible, ...added, [PARENT_BUILDS_VARIABLE]: parents }, cwd);
}
