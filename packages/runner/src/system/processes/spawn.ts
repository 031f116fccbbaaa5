import type * as ChildProcesses from "node:child_process";
import { BuildError, errorCode, messageOf } from "../../support/errors.ts";
import { loadLibrary } from "../../support/installation.ts";
import { refuseLineBreaks } from "./cmd-quoting.ts";
import type { Command, Environment } from "./command.ts";

/** Starts a command in a session of its own. */
export function spawn(
  command: Command,
  { cwd, env }: { cwd: string; env: Environment },
  stdio: ChildProcesses.StdioOptions,
): ChildProcesses.ChildProcess {
  const isWindows = process.platform === "win32";
  const node = loadLibrary<typeof ChildProcesses>("node:child_process");
  const options: ChildProcesses.SpawnOptions = { cwd, env, detached: !isWindows, windowsHide: true, stdio };
  if ("line" in command) return node.spawn(command.line, { ...options, shell: true });
  if (!isWindows) return node.spawn(command.program, command.args, options);
  try {
    // cross-spawn finds npm's .cmd shims, and quotes arguments for them.
    return loadLibrary<typeof node.spawn>("cross-spawn")(command.program, command.args, options);
  } catch (error) {
    if (error instanceof TypeError) refuseLineBreaks(command.args);
    throw error;
  }
}

/** A session's leader takes control of the first terminal that it opens. Then Ctrl-C and `/dev/tty` work there. */
export function controlling(terminal: string, command: Command, env: Environment): Command {
  const words = "line" in command ? ["/bin/sh", "-c", command.line] : [command.program, ...command.args];
  // A shell drops the variables whose names it could not use itself.
  const odd = Object.entries(env).flatMap(([name, value]) =>
    value === undefined || /^[A-Za-z_]\w*$/.test(name) ? [] : `${name}=${value}`,
  );
  const restored = odd.length > 0 && !("line" in command) ? ["/usr/bin/env", "--", ...odd] : [];
  return { program: "/bin/sh", args: ["-c", 'exec 0<>"$1"; shift; exec "$@"', "sh", terminal, ...restored, ...words] };
}

export function startFailure(error: unknown, command: Command): BuildError {
  const program = "line" in command ? "the shell" : command.program;
  switch (errorCode(error)) {
    case "ENOENT":
      return new BuildError(`The program '${program}' was not found.`, {
        remedy: /\s/.test(program)
          ? "Pass the program and each argument separately, or use shell() for a whole line."
          : "Install it, or check its spelling. It is looked for in node_modules/.bin and on the PATH.",
      });
    case "EACCES":
      return new BuildError(`The program '${program}' is not executable.`, { remedy: `Run: chmod +x ${program}` });
    default:
      return new BuildError(`The program '${program}' could not be started: ${messageOf(error)}`);
  }
}
