import type * as ChildProcesses from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { loadLibrary } from "../support/installation.ts";
import { upwards } from "../support/paths.ts";

/**
 * The variables for git in this folder. Those that git gives a hook hold only in the folder where the hook started:
 * elsewhere they make a subfolder pass for the top, or a submodule use the wrong index.
 */
export function gitVariables(dir: string): NodeJS.ProcessEnv {
  const { GIT_INDEX_FILE, GIT_PREFIX, ...env } = process.env;
  const { GIT_DIR, GIT_WORK_TREE, GIT_COMMON_DIR, ...rest } = env;
  // A work tree with no `.git` has only these to name its repository.
  return upwards(dir).some((each) => fs.existsSync(path.join(each, ".git"))) ? rest : env;
}

export function runGit(dir: string, args: readonly string[], input = ""): { succeeded: boolean; stdout: string } {
  const { spawnSync } = loadLibrary<typeof ChildProcesses>("node:child_process");
  const { status, stdout } = spawnSync("git", args, {
    cwd: dir,
    env: gitVariables(dir),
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
