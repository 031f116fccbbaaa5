import type * as ChildProcesses from "node:child_process";
import { loadLibrary } from "../support/installation.ts";

export function runGit(dir: string, args: readonly string[], input = ""): { succeeded: boolean; stdout: string } {
  const { spawnSync } = loadLibrary<typeof ChildProcesses>("node:child_process");
  const { status, stdout } = spawnSync("git", args, {
    cwd: dir,
    input,
    encoding: "utf8",
    maxBuffer: Infinity,
    windowsHide: true,
  });
  return { succeeded: status === 0, stdout: stdout ?? "" };
}

/** What git printed, or nothing if it failed or is not installed. */
export function git(dir: string, ...args: string[]): string | undefined {
  const { succeeded, stdout } = runGit(dir, args);
  return succeeded ? stdout : undefined;
}

/** For commands given `-z`. */
export function splitPaths(output: string): string[] {
  return output.split("\0").filter((each) => each !== "");
}
