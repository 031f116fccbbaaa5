import type * as Os from "node:os";
import { loadLibrary } from "../../support/installation.ts";
import { type Connections, foreignAddresses } from "./connections.ts";
import { type LogRecord, readLog } from "./log.ts";

export interface Trace {
  /**
   * By absolute real path. Each link followed on the way, and the final target, are entries of their own, as are the
   * interpreters of programs. /proc, /sys and /dev are left out, except for /dev/shm.
   */
  paths: Map<string, PathUse>;
  /** Why it may be incomplete, or the run unrepeatable. Each is a clause to follow "because". */
  whyIncomplete: string[];
  /** Set if it contacted anything that it did not start. */
  connections?: Connections;
  /** The name of the errno, if the program could not be started. */
  startError?: string;
}

export interface PathUse {
  /** What was there at the first access, before that access took effect. */
  before: "file" | "link" | "folder" | "absent" | "other";
  /**
   * What it learnt of the old thing before changing it. Keeping the old content, as appending and chmod do, counts as
   * reading it. A folder or an absent path has no content.
   */
  read?: "content" | "stat";
  /** The folder's entries were read. */
  listed?: true;
  /** It was created, opened for writing, truncated, chmod-ed, renamed onto or away, also with its folder, or deleted. */
  changed?: true;
  /** What was there before was opened for appending, as a log is. */
  appended?: true;
}

/** A process can have only one seccomp listener, so such a command may have failed because the tracer had it. */
export const HAS_OWN_TRACER = "it started a tracer of its own, which hides calls";

const KINDS: Readonly<Record<string, PathUse["before"]>> = {
  f: "file",
  l: "link",
  d: "folder",
  a: "absent",
  o: "other",
};

/** Folds the logs of one task's commands, in the order in which they ran. A log that cannot be trusted gives a gap. */
export function readTrace(logFiles: readonly string[]): Trace {
  const trace: Trace = { paths: new Map(), whyIncomplete: [] };
  const altered: Altered = new Map();
  const contacts: LogRecord[] = [];
  const listeners: LogRecord[] = [];
  const lookups = new Set<string>();
  const whyIncomplete = new Set<string>();
  for (const file of logFiles) {
    const log = readLog(file);
    if (typeof log === "string") {
      whyIncomplete.add(log);
      continue;
    }
    for (const record of log) {
      if (record.event === "G") whyIncomplete.add(record.text);
      else if (record.event === "E") trace.startError ??= errnoName(Number(record.text));
      else if (record.event === "C") contacts.push(record);
      else if (record.event === "L") listeners.push(record);
      else if (record.event === "Q") lookups.add(record.text.toLowerCase());
      else if (!addAccess(trace.paths, altered, record)) whyIncomplete.add("its trace is damaged");
    }
  }
  // A call on these began, and failed without telling anything about them.
  for (const [file, use] of trace.paths) if (!use.read && !use.listed && !use.changed) trace.paths.delete(file);
  const addresses = [...new Set(foreignAddresses(contacts, listeners))];
  if (addresses.length > 0) trace.connections = { addresses, lookups: [...lookups] };
  trace.whyIncomplete = [...whyIncomplete];
  return trace;
}

/**
 * Files that count as read only because their content outlived a change, with what had really been learnt of each.
 * Node's `copyFile` opens its target that way, and empties it afterwards.
 */
type Altered = Map<PathUse, PathUse["read"]>;

/** Returns false for a record that makes no sense. */
function addAccess(paths: Trace["paths"], altered: Altered, { event, detail, text }: LogRecord): boolean {
  const before = KINDS[detail];
  if (!before || !"bsrlpuw".includes(event) || !text.startsWith("/")) return false;
  const use = paths.get(text) ?? { before };
  paths.set(text, use);
  const everything = use.before === "absent" || use.before === "folder" ? "stat" : "content";
  switch (event) {
    case "s":
      if (!use.changed) use.read ??= "stat";
      break;
    case "r":
      if (!use.changed) use.read = everything;
      altered.delete(use);
      break;
    case "l":
      use.listed = true;
      break;
    case "p":
      if (use.before === "file" && use.read === "content") use.appended = true;
      break;
    case "u":
      if (!use.changed) {
        altered.set(use, use.read);
        use.read = everything;
      }
      use.changed = true;
      break;
    case "w": {
      const learnt = altered.get(use);
      if (altered.delete(use)) {
        if (learnt) use.read = learnt;
        else delete use.read;
      }
      use.changed = true;
    }
  }
  return true;
}

function errnoName(errno: number): string {
  const names = Object.entries(loadLibrary<typeof Os>("node:os").constants.errno);
  return names.find(([, number]) => number === errno)?.[0] ?? "UNKNOWN";
}
