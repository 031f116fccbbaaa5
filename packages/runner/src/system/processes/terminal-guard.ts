import type * as ChildProcesses from "node:child_process";
import type { Socket } from "node:net";
import { loadLibrary } from "../../support/installation.ts";

// Input that ends without a line means that we were killed. If the modes are no longer ours, the user's shell has seen
// to them. The codes undo what a command may have asked for: a hidden cursor, the alternate screen, mouse reports.
const SCRIPT = String.raw`
read -r done && exit
[ "$(stty -g <&3)" = "$2" ] && stty "$1" <&3
printf '\033[0m\033[?25h\033[?1047l\033[?1000l\033[?1002l\033[?1003l\033[?1006l' >&3`;

/** Calls `makeRaw`, and leaves a shell waiting that restores the terminal if this process dies without exiting. */
export function guardTerminal(makeRaw: () => void): void {
  const { spawn, spawnSync } = loadLibrary<typeof ChildProcesses>("node:child_process");
  const modes = (): string | undefined =>
    process.platform === "win32"
      ? undefined
      : spawnSync("stty", ["-g"], { stdio: [0, "pipe", "ignore"], encoding: "utf8" }).stdout?.trim();
  const usual = modes();
  makeRaw();
  const raw = modes();
  if (!usual || !raw) return;
  const shell = spawn("/bin/sh", ["-c", SCRIPT, "sh", usual, raw], {
    cwd: "/",
    detached: true,
    stdio: ["pipe", "ignore", "ignore", 0],
  });
  shell.on("error", () => {}).unref();
  const input = shell.stdin as Socket;
  input.on("error", () => {}).unref();
  process.on("exit", () => input.write("done\n"));
}
