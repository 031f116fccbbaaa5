import type { Lazy } from "../../support/lazy.ts";
import type { ExpandOptions, ExpandValues, Filter } from "../../text/tokens/filter.ts";
import type { Logger } from "../logger.ts";
import type { TaskHandle } from "./handle.ts";

/** A step of a task. It may be async. */
export type Action = (context: TaskContext) => unknown;

export interface ExecOptions {
  /** The working folder. The default is the project's. */
  cwd?: string;
  /** Variables to add. `undefined` removes one. */
  env?: Readonly<Record<string, string | undefined>>;
  /** Text for its standard input, which is otherwise empty. */
  input?: string;
  /** Return its output instead of printing it. */
  capture?: boolean;
  /** Return a non-zero exit status instead of failing. */
  ignoreExitCode?: boolean;
}

export interface ExecResult {
  exitCode: number;
  /** Empty unless `capture` is set. */
  stdout: string;
  /** Empty unless `capture` is set. */
  stderr: string;
}

/** What to do to the files that `filesMatching` has picked. */
export interface FileSpec {
  /** Changes each file's path, which is relative and has forward slashes. */
  rename(rename: (path: string) => string): this;
  /** Changes the text of each file. Binary files pass through untouched. */
  filter(filter: Filter): this;
  /** Replaces `${name}` and `$name`. `\$` is a dollar sign. No code is run. */
  expand(values: ExpandValues, options?: ExpandOptions): this;
  /** Sets the permissions of each file, such as `0o600`. */
  fileMode(mode: number): this;
  /** Leaves the files out. */
  exclude(): this;
}

/** Which files to take, and what to do to them on the way. */
export interface CopySpec {
  /** Files, folders, or the outputs of tasks. A path must exist, and is never read as a pattern. */
  from(...sources: (Lazy<string> | TaskHandle)[]): this;
  /** The folder to write to. In an archive or in `with`, the folder inside the destination. */
  into(dir: Lazy<string>): this;
  /** Takes only files that match a pattern, relative to their `from`. */
  include(...patterns: Lazy<string>[]): this;
  /** Leaves out files and folders that match a pattern, relative to their `from`. */
  exclude(...patterns: Lazy<string>[]): this;
  /** Changes each file's path, which is relative and has forward slashes. */
  rename(rename: (path: string) => string): this;
  /** Changes the text of each file. Binary files pass through untouched. */
  filter(filter: Filter): this;
  /** Replaces `${name}` and `$name`. `\$` is a dollar sign. No code is run. */
  expand(values: ExpandValues, options?: ExpandOptions): this;
  /** Sets the permissions of each file, such as `0o600`. */
  fileMode(mode: number): this;
  /** Applies rules only to the files that match a pattern, by their paths relative to their `from`. */
  filesMatching(patterns: string | readonly string[], configure: (files: FileSpec) => void): this;
  /** Adds sources with a folder, patterns and filters of their own. The rules of this spec apply to them as well. */
  with(configure: (spec: CopySpec) => void): this;
}

/** What an action can do. */
export interface TaskContext {
  /** Runs a program with no shell, and fails if it does. `node_modules/.bin` is on the path. */
  exec(command: string, args?: readonly string[], options?: ExecOptions): Promise<ExecResult>;
  /** Runs a line in the system's shell, and fails if it does. */
  shell(line: string, options?: ExecOptions): Promise<ExecResult>;
  /** Copies files as a `Copy` task would. What it reads and writes is recorded for this task. */
  copy(configure: (spec: CopySpec) => void): Promise<void>;
  /** Prints as part of this task's output. */
  readonly logger: Logger;
  /** Aborts when the task times out or the build is interrupted. */
  readonly signal: AbortSignal;
  /** What followed `--` on the command line. */
  readonly args: readonly string[];
}
