import type * as ChildProcesses from "node:child_process";
import fs from "node:fs";
import type * as Os from "node:os";
import { errorCode } from "../../support/errors.ts";
import { loadLibrary } from "../../support/installation.ts";
import type { Environment } from "./command.ts";

const NOT_FOUND = 127;
const NOT_STARTED = 126;
const SIGNALLED = 128;

/** Runs a program on this process's own streams, and gives the exit status that a shell would. */
export async function runInForeground(
  program: string,
  args: readonly string[],
  options: { cwd: string; env: Environment },
): Promise<number> {
  const isWindows = process.platform === "win32";
  const node = loadLibrary<typeof ChildProcesses>("node:child_process");
  const spawn = isWindows ? loadLibrary<typeof node.spawn>("cross-spawn") : node.spawn;
  try {
    const child = spawn(program, args, { ...options, stdio: "inherit" });
    // On Windows the console tells the command itself, and `kill` would end it at once.
    if (!isWindows) passSignalsTo(child);
    const { signals } = loadLibrary<typeof Os>("node:os").constants;
    return await new Promise((resolve, reject) => {
      child
        .on("error", reject)
        .on("exit", (code, signal) => resolve(signal ? SIGNALLED + signals[signal] : (code ?? 0)));
    });
  } catch (error) {
    const code = errorCode(error) ?? "";
    fs.writeSync(2, `Cannot run '${program}': ${REASONS[code] ?? (error as Error).message}\n`);
    return code === "ENOENT" ? NOT_FOUND : NOT_STARTED;
  }
}

const REASONS: Record<string, string> = {
  ENOENT: "there is no such program. Install it, or check its spelling.",
  EACCES: "it is not executable.",
  E2BIG: "a property is too large for a variable.",
};

function passSignalsTo(child: ChildProcesses.ChildProcess): void {
  // A terminal sends its keys' signals to the command as well, which must not take one Ctrl-C for two.
  const fromKeys = hasTerminal() ? ["SIGINT", "SIGQUIT"] : [];
  for (const signal of ["SIGINT", "SIGQUIT", "SIGTERM", "SIGHUP", "SIGUSR2"] as const)
    process.on(signal, () => fromKeys.includes(signal) || child.kill(signal));
}

function hasTerminal(): boolean {
  try {
    fs.closeSync(fs.openSync("/dev/tty", "r"));
    return true;
  } catch {
    return false;
  }
}
