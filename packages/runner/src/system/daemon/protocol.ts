// A connection carries one line of JSON each way.
import fs from "node:fs";
import type { Changes } from "../watching/change-journal.ts";

export type Request =
  | { type: "status" | "stop" }
  | { type: "changes"; since: string | undefined; version: string; root: string; idleTimeout: number };

export interface Status {
  pid: number;
  version: string;
  rootDir: string;
}

export type Reply<Asked extends Request> = Asked extends { type: "changes" } ? Changes : Status;

/** Tells a folder or a socket from another that has taken its place. */
export function identityOfFile(file: string): string {
  const stats = fs.statSync(file, { throwIfNoEntry: false });
  return stats ? `${stats.dev} ${stats.ino}` : "";
}
