import fs from "node:fs";

/** The part of Node's `Stats` that a build needs. */
export type Stats = Pick<
  fs.Stats,
  "mode" | "size" | "mtimeMs" | "ctimeMs" | "ino" | "isFile" | "isDirectory" | "isSymbolicLink"
>;

type Call = "stat" | "lstat";
type Binding = Record<Call, (file: string, bigint: false, request: undefined, throws: false) => Fields | undefined>;

/** Where libuv puts them: the mode, inode and size, then each time as seconds and nanoseconds. */
type Fields = Record<1 | 7 | 8 | 12 | 13 | 14 | 15, number>;

const { S_IFMT, S_IFREG, S_IFDIR, S_IFLNK } = fs.constants;
const NO_THROW = { throwIfNoEntry: false } as const;

class LeanStats implements Stats {
  declare readonly mode: number;
  declare readonly ino: number;
  declare readonly size: number;
  declare readonly mtimeMs: number;
  declare readonly ctimeMs: number;

  constructor(fields: Fields) {
    this.mode = fields[1];
    this.ino = fields[7];
    this.size = fields[8];
    this.mtimeMs = fields[12] * 1e3 + fields[13] / 1e6;
    this.ctimeMs = fields[14] * 1e3 + fields[15] / 1e6;
  }

  isFile(): boolean {
    return (this.mode & S_IFMT) === S_IFREG;
  }

  isDirectory(): boolean {
    return (this.mode & S_IFMT) === S_IFDIR;
  }

  isSymbolicLink(): boolean {
    return (this.mode & S_IFMT) === S_IFLNK;
  }
}

/**
 * Node 20 makes four Dates for every file, which costs about as much as the system call, so there we ask the binding below
 * `fs` instead. That is private, but Node 20 no longer changes. Later versions make the Dates on demand.
 */
function bindingOfNode20(): Binding | undefined {
  const { binding } = process as { binding?: (name: "fs") => Binding };
  // With --pending-deprecation it is a wrapper that prints a warning, and under the permission model it throws.
  const isOpen = binding?.name === "binding" && process.permission === undefined;
  return isOpen && process.version.startsWith("v20.") && process.platform !== "win32" ? binding("fs") : undefined;
}

const binding = bindingOfNode20();

/** `fs.statSync` or `fs.lstatSync`, with `undefined` for a file that is not there. */
export function readStats(call: Call, file: string): Stats | undefined {
  // The binding would cut a path short at a NUL, which `fs` refuses.
  if (!binding || file.includes("\0")) return fs[`${call}Sync`](file, NO_THROW);
  const fields =
    call === "stat" ? binding.stat(file, false, undefined, false) : binding.lstat(file, false, undefined, false);
  return fields && new LeanStats(fields);
}

export function isReadableByAll(mode: number): boolean {
  return (mode & 0o044) === 0o044;
}
