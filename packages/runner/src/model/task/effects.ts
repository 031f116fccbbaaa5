import type { Command } from "../../system/processes/command.ts";
import type { Readiness } from "../../system/processes/readiness.ts";
import type { Build } from "../settings/build.ts";
import type { Agent } from "../settings/distribution.ts";
import type { ExecOptions } from "./context.ts";

/** Files to be written together. Nothing changes before `commit`, and `discard` must follow in any case. */
export interface FileBatch {
  /** Call this first. */
  remove(files: Iterable<string>): void;
  addFile(file: string, mode: number, bytes: Uint8Array | Iterable<Uint8Array>, knownHash?: string): void;
  /** For a file that `write` creates at the path that it is given. */
  addWritten(file: string, write: (staged: string) => Promise<void>): Promise<void>;
  addFolder(dir: string): void;
  addLink(file: string, target: string): void;
  commit(): void;
  discard(): void;
}

/** How copies, archives and generators write their files. `--check` supplies one that only compares. */
export interface FileEffects {
  /** `root` is where the files will go. */
  beginBatch(root: string): FileBatch;
  /** The earlier output files that are still the task's, and are not among these. */
  outputFilesOtherThan(files: ReadonlySet<string>): string[];
  /** Keeps `target`, and says so, if it is just what the last run made of this same `source` with these same settings. */
  reuse(source: string, target: string): boolean;
  /** Warns now, and again in each build in which the task is up to date. */
  warnWhileUnchanged(warning: string): void;
  reportNoSource(): void;
}

/** What the actions of the other built-in task types can have the build do. */
export interface TaskEffects {
  openAgent(build: Build): Promise<Agent>;
  /** Removes the generated files in these folders, and perhaps those that the project's tasks created elsewhere. */
  clean(cleaning: { folders: readonly string[]; createdFiles: boolean }): void;
  /** Starts a command that outlives the task's actions, and waits until it is ready. */
  startService(command: Command, options: ExecOptions, readiness: Readiness | undefined): Promise<void>;
}
