import type * as ChildProcesses from "node:child_process";
import fs from "node:fs";
import type * as Tty from "node:tty";
import { loadLibrary } from "../../support/installation.ts";
import { linuxStatusOf } from "./process-table.ts";

export function isTerminal(descriptor: 0 | 1 | 2): boolean {
  try {
    return fs.fstatSync(descriptor).isCharacterDevice() && loadLibrary<typeof Tty>("node:tty").isatty(descriptor);
  } catch {
    return false; // On Windows a standard stream may be missing.
  }
}

/** A terminal has one stream for both kinds of output, so a command gets one only if neither of ours is redirected. */
export function isOnTerminal(): boolean {
  return process.env.TERM !== "dumb" && isTerminal(1) && isTerminal(2);
}

/** Whether any standard stream is a terminal, also one that has hung up, which `isatty` no longer admits to. */
export function isTiedToTerminal(): boolean {
  if (process.platform === "win32") return true;
  const nowhere = fs.statSync("/dev/null").rdev;
  return [0, 1, 2]
    .map((each) => fs.fstatSync(each))
    .some((stats) => stats.isCharacterDevice() && stats.rdev !== nowhere);
}

/** A job in the background would be stopped for touching the keyboard. */
export function isInBackground(): boolean {
  if (process.platform === "win32") return false;
  const [ours, foremost] = process.platform === "linux" ? groupsOnLinux() : groupsFromPs();
  return Number(foremost) > 0 && foremost !== ours;
}

function groupsOnLinux(): (string | undefined)[] {
  const fields = linuxStatusOf(process.pid);
  return [fields?.[2], fields?.[5]];
}

function groupsFromPs(): string[] {
  const { spawnSync } = loadLibrary<typeof ChildProcesses>("node:child_process");
  const { stdout } = spawnSync("ps", ["-o", "pgid=", "-o", "tpgid=", "-p", String(process.pid)], { encoding: "utf8" });
  return (stdout ?? "").trim().split(/\s+/);
}

export function windowSize(): [columns: number, rows: number] {
  return [process.stdout.columns || 80, process.stdout.rows || 24];
}
