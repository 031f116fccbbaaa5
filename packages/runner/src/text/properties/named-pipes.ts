import type * as ChildProcesses from "node:child_process";
import fs from "node:fs";
import { BuildError, errorCode } from "../../support/errors.ts";
import { loadLibrary } from "../../support/installation.ts";
import { statOptional } from "../../system/files/reading.ts";

/** Long enough for a person to approve a password manager's prompt. */
const TIME_LIMIT_SECONDS = 30;
const PRINT_FILE = "process.stdout.write(fs.readFileSync(process.argv[1]))";

export function isNamedPipe(file: string): boolean {
  return ((statOptional(file)?.mode ?? 0) & fs.constants.S_IFMT) === fs.constants.S_IFIFO;
}

/** Another process does the reading, because a blocked read in this one could not be given a time limit. */
export function readNamedPipe(file: string, name: string, maxSize: number): Buffer {
  const { spawnSync } = loadLibrary<typeof ChildProcesses>("node:child_process");
  const { status, stdout, error } = spawnSync(process.execPath, ["-e", PRINT_FILE, file], {
    env: { ...process.env, NODE_OPTIONS: "" },
    timeout: TIME_LIMIT_SECONDS * 1000,
    maxBuffer: maxSize,
  });
  if (status === 0 && !error) return stdout;
  const problem =
    errorCode(error) === "ETIMEDOUT"
      ? `no program finished writing to it within ${TIME_LIMIT_SECONDS} seconds`
      : "it is not readable, or gave too much text";
  throw new BuildError(`Cannot read the named pipe ${name}: ${problem}.`, {
    remedy: "Start or unlock the program that serves it, such as 1Password, or put a regular file there.",
  });
}
