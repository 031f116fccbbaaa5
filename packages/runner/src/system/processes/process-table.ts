import type * as ChildProcesses from "node:child_process";
import fs from "node:fs";
import { errorCode } from "../../support/errors.ts";
import { loadLibrary } from "../../support/installation.ts";

export interface ProcessEntry {
  pid: number;
  parent: number;
  group: number;
}

/** The living processes. Empty on Windows, where `taskkill` walks a tree itself. */
export function listProcesses(): ProcessEntry[] {
  if (process.platform === "win32") return [];
  if (process.platform === "linux") {
    return fs.readdirSync("/proc").flatMap((name) => (/^\d+$/.test(name) ? (readLinuxEntry(Number(name)) ?? []) : []));
  }
  const { spawnSync } = loadLibrary<typeof ChildProcesses>("node:child_process");
  const table = spawnSync("ps", ["-A", "-o", "pid=,ppid=,pgid=,stat="], { encoding: "utf8" }).stdout ?? "";
  return Array.from(table.matchAll(/^\s*(\d+)\s+(\d+)\s+(\d+)\s+[^Z\s]/gm), ([, pid, parent, group]) => ({
    pid: Number(pid),
    parent: Number(parent),
    group: Number(group),
  }));
}

/** The fields of `/proc/<pid>/stat` that follow the name. */
export function linuxStatusOf(pid: number): string[] | undefined {
  try {
    const stat = fs.readFileSync(`/proc/${pid}/stat`, "latin1");
    return stat.slice(stat.lastIndexOf(")") + 2).split(" ");
  } catch {
    return undefined;
  }
}

function readLinuxEntry(pid: number): (ProcessEntry & { started: string }) | undefined {
  const fields = linuxStatusOf(pid);
  if (!fields || fields[0] === "Z") return undefined;
  return { pid, parent: Number(fields[1]), group: Number(fields[2]), started: fields[19] ?? "" };
}

/** Names a living process in a way that, on Linux, a later one with the same id does not share. */
export function identityOf(pid: number): string | undefined {
  if (process.platform !== "linux") return exists(pid) ? `${pid}` : undefined;
  const entry = readLinuxEntry(pid);
  return entry && `${pid}-${entry.started}`;
}

/** A negative id asks after a process group. */
export function exists(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return errorCode(error) === "EPERM";
  }
}

export function ancestorsOfThisProcess(): Set<number> {
  const parents = new Map(listProcesses().map(({ pid, parent }) => [pid, parent]));
  const ancestors = new Set([process.ppid]);
  for (const pid of ancestors) ancestors.add(parents.get(pid) ?? pid);
  return ancestors;
}
