import type * as ChildProcesses from "node:child_process";
import { loadLibrary } from "../../support/installation.ts";
import { sleep } from "../../support/sleep.ts";
import { listProcesses } from "./process-table.ts";

const GRACE_PERIOD = 3000;

/**
 * Sends one signal to every process below `leader`, which leads a process group, and kills what remains after the grace
 * period, or as soon as `isImpatient` says so.
 */
export async function stopTree(leader: number, signal: NodeJS.Signals, isImpatient: () => boolean): Promise<void> {
  if (process.platform === "win32") {
    const { spawnSync } = loadLibrary<typeof ChildProcesses>("node:child_process");
    spawnSync("taskkill", ["/pid", String(leader), "/t", "/f"], { stdio: "ignore", windowsHide: true });
    return;
  }
  const groups = new Set([leader]);
  const survey = (): boolean => extendToDescendants(groups);
  survey();
  signalGroups(groups, signal);
  for (const deadline = Date.now() + GRACE_PERIOD; survey() && Date.now() < deadline && !isImpatient(); )
    await sleep(20);
  for (let attempt = 0; survey() && attempt < 50; attempt++) {
    signalGroups(groups, "SIGKILL");
    await sleep(10);
  }
}

export type Resume = () => void;

/** Freezes every process below these leaders. It takes SIGSTOP, because a group with no shell above it ignores SIGTSTP. */
export function pauseTrees(leaders: Iterable<number>): Resume {
  const groups = new Set(leaders);
  // A process may start a new group until it is frozen itself.
  for (let size = 0; size !== groups.size; extendToDescendants(groups)) {
    size = groups.size;
    signalGroups(groups, "SIGSTOP");
  }
  return () => signalGroups(groups, "SIGCONT");
}

/** Adds the groups that members of these groups have started, and tells whether any of them has a living member. */
function extendToDescendants(groups: Set<number>): boolean {
  const table = listProcesses();
  const ours = table.find(({ pid }) => pid === process.pid)?.group;
  for (let size = 0; size !== groups.size; ) {
    size = groups.size;
    const members = new Set(table.filter(({ group }) => groups.has(group)).map(({ pid }) => pid));
    for (const { parent, group } of table) if (members.has(parent) && group !== ours) groups.add(group);
  }
  return table.some(({ group }) => groups.has(group));
}

export function signalGroups(groups: Iterable<number>, signal: NodeJS.Signals): void {
  for (const group of groups) {
    try {
      process.kill(-group, signal);
    } catch {
      // It has already gone.
    }
  }
}
