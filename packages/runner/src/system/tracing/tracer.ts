import type * as ChildProcesses from "node:child_process";
import fs from "node:fs";
import type * as Os from "node:os";
import path from "node:path";
import { messageOf } from "../../support/errors.ts";
import { loadLibrary, RUNNER_DIR } from "../../support/installation.ts";
import { type Command, describeCommand } from "../processes/command.ts";
import { readTrace } from "./trace.ts";

const PROBE_TIMEOUT = 10_000;

/** The tracer, if it works here, or else a clause that says why not. Each call starts a process. */
export function findTracer(
  installed: string = path.join(RUNNER_DIR, "dist", `tracer-linux-${process.arch}`),
): { program: string } | { problem: string } {
  if (process.platform !== "linux") return { problem: "tracing needs Linux" };
  if (!fs.existsSync(installed)) return { problem: `tsbuild was installed without a tracer for ${process.arch}` };
  try {
    if (isTraced()) return { problem: "tsbuild is itself being traced" };
    const program = executable(installed);
    const problem = probe(program);
    return problem === undefined ? { program } : { problem };
  } catch (error) {
    return { problem: `the tracer could not be tried (${messageOf(error)})` };
  }
}

/** The command as it must be started in order to be traced. The folder of `logFile` must exist. */
export function tracedCommand(tracer: string, logFile: string, command: Command, mayListen = true): Command {
  const needsWatchman = /(?<![\w.-])watchman(?![\w./])/.test(describeCommand(command));
  const options = [...(mayListen ? [] : ["--no-listener"]), ...(needsWatchman ? [] : ["--hide-watchman"])];
  return { program: tracer, args: [...options, ...tracerArguments(logFile, command)] };
}

function tracerArguments(logFile: string, command: Command): string[] {
  return [logFile, ...("line" in command ? ["/bin/sh", "-c", command.line] : [command.program, ...command.args])];
}

function isTraced(): boolean {
  return /^TracerPid:\s*[1-9]/m.test(fs.readFileSync("/proc/self/status", "latin1"));
}

/** Package managers may drop the executable bit. The installation may be read-only or shared, so a copy gets it back. */
function executable(program: string): string {
  try {
    fs.accessSync(program, fs.constants.X_OK);
    return program;
  } catch {
    const dir = temporaryFolder();
    process.once("exit", () => fs.rmSync(dir, { recursive: true, force: true }));
    const copy = path.join(dir, "tracer");
    fs.copyFileSync(program, copy);
    fs.chmodSync(copy, 0o700);
    return copy;
  }
}

/** A seccomp notifier around us would hide calls without any error, so only seeing some reported proves anything. */
function probe(program: string): string | undefined {
  const dir = temporaryFolder();
  try {
    const log = path.join(dir, "log");
    const { spawnSync } = loadLibrary<typeof ChildProcesses>("node:child_process");
    const { error } = spawnSync(program, tracerArguments(log, { line: "test -e looked; : > written" }), {
      cwd: dir,
      env: {},
      stdio: "ignore",
      timeout: PROBE_TIMEOUT,
      killSignal: "SIGKILL",
    });
    if (error) throw error;
    const { paths, whyIncomplete } = readTrace([log]);
    const isSeen = paths.get(path.join(dir, "looked"))?.read && paths.get(path.join(dir, "written"))?.changed;
    return whyIncomplete[0] ?? (isSeen ? undefined : "something here hides file access from the tracer");
  } finally {
    fs.rmSync(dir, { recursive: true, force: true });
  }
}

function temporaryFolder(): string {
  const parent = fs.realpathSync(loadLibrary<typeof Os>("node:os").tmpdir());
  return fs.mkdtempSync(path.join(parent, "tsbuild-tracer-"));
}
