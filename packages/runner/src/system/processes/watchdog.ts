import type * as ChildProcesses from "node:child_process";
import type { Socket } from "node:net";
import { loadLibrary } from "../../support/installation.ts";
import { PARENT_BUILDS_VARIABLE } from "./command.ts";

// Keeps the last list of process groups that it was sent. Input that ends without "done" means that we were killed.
// A command that was just then starting is in no list, but on Linux its environment gives it away.
const SCRIPT = `
while read -r line; do
  [ "$line" = done ] && exit
  [ "$line" = starting ] && starting=yes || { starting=; groups=$line; }
done
[ "$starting" ] && groups="$groups $(grep -lszE "^${PARENT_BUILDS_VARIABLE}=(.*,)?$1$" /proc/[0-9]*/environ | cut -d/ -f3)"
for group in $groups; do kill -9 "-$group"; done
: > "$0"`;

/**
 * Nothing can handle SIGKILL, so a shell waits beside the build. If the build dies, it kills the build's commands, which
 * would otherwise write into the next build's outputs, and creates `marker`, whose time says when the writing ended.
 */
export class Watchdog {
  readonly #input: Socket | undefined;

  constructor(marker: string) {
    if (process.platform === "win32") return;
    const { spawn } = loadLibrary<typeof ChildProcesses>("node:child_process");
    const shell = spawn("/bin/sh", ["-c", SCRIPT, marker, String(process.pid)], {
      cwd: "/",
      env: {},
      detached: true,
      stdio: ["pipe", "ignore", "ignore"],
    });
    shell.on("error", () => {}).unref();
    this.#input = shell.stdin as Socket;
    this.#input.on("error", () => {}).unref();
  }

  /** Call this before starting a command, and `guard` after. */
  expect(): void {
    this.#input?.write("starting\n");
  }

  guard(groups: Iterable<number>): void {
    this.#input?.write(`${[...groups].join(" ")}\n`);
  }

  dismiss(): void {
    this.#input?.end("done\n");
  }
}
