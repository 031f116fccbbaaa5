import fs from "node:fs";
import path from "node:path";
import { BuildError, messageOf } from "../support/errors.ts";
import { memoize } from "../support/lazy.ts";
import { sleep } from "../support/sleep.ts";
import { openForWriting } from "../system/files/writing.ts";
import { PARENT_BUILDS_VARIABLE } from "../system/processes/command.ts";
import { ancestorsOfThisProcess, identityOf } from "../system/processes/process-table.ts";
import type { StateDir } from "./state-dir.ts";

/**
 * Waits until no other build is running tasks here, and returns the function that lets the next one in.
 *
 * Each contender puts down a ticket named after its process, and holds the lock if it then sees no other living one.
 * Since nobody ever takes over another's file, a dead holder needs no timeout and its recovery has no race.
 * A build that was started by one of the holder's tasks ignores the holder, which is waiting for it.
 */
export async function acquireLock(
  state: StateDir,
  signal: AbortSignal,
  onWait: (pid: number) => void,
): Promise<() => void> {
  const own = identityOf(process.pid) ?? `${process.pid}`;
  const ticket = path.join(state.locks, own);
  const release = (): void => removeTicket(ticket);
  const ancestors = memoize(
    () => new Set([...ancestorsOfThisProcess(), ...(process.env[PARENT_BUILDS_VARIABLE] ?? "").split(",").map(Number)]),
  );

  for (let attempt = 0; ; attempt++) {
    putDown(ticket, state);
    const rival = fs.readdirSync(state.locks).find((name) => {
      const pid = Number.parseInt(name, 10);
      if (name === own || name.endsWith(".killed")) return false;
      if (pid > 0 && identityOf(pid) === name) return !ancestors().has(pid);
      fs.rmSync(path.join(state.locks, name), { recursive: true, force: true });
      return false;
    });
    if (rival === undefined) return release;
    release();
    // The first clash may be with another contender, which is backing off too.
    if (attempt === 1) onWait(Number.parseInt(rival, 10));
    await sleep(10 + Math.random() * 60);
    signal.throwIfAborted();
  }
}

function removeTicket(ticket: string): void {
  try {
    fs.unlinkSync(ticket);
  } catch {
    // A task may have deleted the whole folder.
  }
}

function putDown(ticket: string, state: StateDir): void {
  try {
    state.write(ticket, () => fs.closeSync(openForWriting(ticket)));
  } catch (error) {
    throw new BuildError(`Cannot keep the build's state in ${state.dir}: ${messageOf(error)}`, {
      remedy: "Make that folder writable, or choose another with --project-cache-dir.",
    });
  }
}
