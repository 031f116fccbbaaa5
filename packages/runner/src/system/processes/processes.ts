import type * as ChildProcesses from "node:child_process";
import { BuildError, errorCode, messageOf } from "../../support/errors.ts";
import { loadLibrary } from "../../support/installation.ts";
import { isDirectory } from "../files/reading.ts";
import type { Command, Environment, OutputStream } from "./command.ts";
import { exists } from "./process-table.ts";
import { stopTree } from "./stop-tree.ts";
import { Watchdog } from "./watchdog.ts";

export interface StartOptions {
  cwd: string;
  env: Environment;
  input: string | undefined;
  onOutput(stream: OutputStream, text: string): void;
}

export interface Exit {
  code: number | null;
  signal: NodeJS.Signals | null;
}

export interface Child {
  /** Rejects if it could not be started. */
  readonly exit: Promise<Exit>;
  /** Ends it and everything that it started. Only the first call signals. */
  stop(signal?: NodeJS.Signals): Promise<void>;
}

/** A background process may keep a finished command's output open for ever. We leave once it has been quiet this long. */
const LINGER = 250;

/** Starts a build's commands, each in a process group of its own, and can end them all. */
export class Processes {
  readonly #marker: string;
  readonly #running = new Set<number>();
  /** Also commands that have finished but left something behind. */
  readonly #stoppable = new Set<Child>();
  #watchdog: Watchdog | undefined;
  #isImpatient = false;

  constructor(deathMarker: string) {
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
    const spawned = spawn(command, options);
    const { pid } = spawned;
    let stopping: Promise<void> | undefined;
    const child: Child = {
      exit: collect(spawned, command, options).finally(() => {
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
    };
    if (pid !== undefined) this.#running.add(pid);
    this.#watchdog?.guard(this.#running);
    this.#stoppable.add(child);
    return child;
  }

  async stopAll(signal: NodeJS.Signals): Promise<void> {
    await Promise.all([...this.#stoppable].map((child) => child.stop(signal)));
  }

  /** Cuts every grace period short. */
  hurry(): void {
    this.#isImpatient = true;
  }

  close(): void {
    this.#watchdog?.dismiss();
  }
}

function spawn(command: Command, { cwd, env, input }: StartOptions): ChildProcesses.ChildProcess {
  const isWindows = process.platform === "win32";
  const node = loadLibrary<typeof ChildProcesses>("node:child_process");
  const options: ChildProcesses.SpawnOptions = {
    cwd,
    env,
    detached: !isWindows,
    windowsHide: true,
    stdio: [input === undefined ? "ignore" : "pipe", "pipe", "pipe"],
  };
  if ("line" in command) return node.spawn(command.line, { ...options, shell: true });
  // cross-spawn finds npm's .cmd shims, and quotes arguments for them.
  return (isWindows ? loadLibrary<typeof node.spawn>("cross-spawn") : node.spawn)(
    command.program,
    command.args,
    options,
  );
}

function collect(
  child: ChildProcesses.ChildProcess,
  command: Command,
  { input, onOutput }: StartOptions,
): Promise<Exit> {
  return new Promise((resolve, reject) => {
    let chunks = 0;
    let timer: NodeJS.Timeout | undefined;
    for (const stream of ["stdout", "stderr"] as const) {
      child[stream]?.setEncoding("utf8").on("data", (text: string) => {
        chunks++;
        onOutput(stream, text);
      });
    }
    child.stdin?.on("error", () => {}).end(input);

    const leaveWhenQuiet = (): void => {
      const before = chunks;
      const check = (): void => {
        if (chunks !== before) leaveWhenQuiet();
        else for (const stream of [child.stdout, child.stderr]) stream?.destroy();
      };
      // setImmediate lets output that arrived while we were busy be read first.
      timer = setTimeout(() => setImmediate(check), LINGER);
    };
    child.on("error", (error) => reject(startFailure(error, command)));
    child.on("exit", leaveWhenQuiet);
    child.on("close", (code, signal) => {
      clearTimeout(timer);
      resolve({ code, signal });
    });
  });
}

function startFailure(error: unknown, command: Command): BuildError {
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
