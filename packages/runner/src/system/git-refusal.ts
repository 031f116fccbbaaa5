import type * as ChildProcesses from "node:child_process";
import { loadLibrary } from "../support/installation.ts";
import { gitVariables } from "./git.ts";

/** Runs a git command that has failed once more, and gives git's own reason, in English. */
export function whyGitRefuses(dir: string, ...args: string[]): string {
  const { spawnSync } = loadLibrary<typeof ChildProcesses>("node:child_process");
  const { stderr, error } = spawnSync("git", args, {
    cwd: dir,
    env: { ...gitVariables(dir), LC_ALL: "C" },
    encoding: "utf8",
    stdio: ["ignore", "ignore", "pipe"],
    windowsHide: true,
  });
  return error ? `git could not be started: ${error.message}` : stderr.trim();
}
