import fs from "node:fs";
import type * as Jsonc from "jsonc-parser";
import { BuildError } from "../../support/errors.ts";
import { loadLibrary } from "../../support/installation.ts";
import { displayPath } from "../../support/paths.ts";
import { isFile } from "../../system/files/reading.ts";
import { recordOf, type WorkspacePackage } from "../plugins/workspace/manifest.ts";

/** Stands for the root's folder at the start of a pattern. Other patterns start at the package's. */
export const ROOT_PREFIX = "<root>/";

/** What another runner's configuration says about one task. */
export interface TaskConfig {
  /** `name`, `^name`, `package#name` or `//#name`. */
  dependsOn: string[];
  /** Only those outside its package. */
  inputs: string[];
  outputs: string[];
  env: string[];
  passEnv: string[];
  isCached: boolean;
  isPersistent: boolean | undefined;
  /** A value for `task.outputLogs`. */
  outputLogs?: string | undefined;
  /** Whether it must not run beside other tasks. */
  runsAlone?: boolean;
}

/** The configuration of Turborepo or Nx. */
export interface RunnerConfig {
  /** Such as `turbo.json`. */
  file: string;
  /** What holds for a package's task, if anything is said about it. */
  configOf(own: WorkspacePackage, name: string): TaskConfig | undefined;
  /** Whether a package has opted out of a task, although it may have the script. */
  isRemoved?(own: WorkspacePackage, name: string): boolean;
  /** The entries that define a task even where there is no script: `name`, `package#name` or `//#name`. */
  taskKeys: readonly string[];
  /** Whether its cached tasks got only the variables that they declare, and so can be shared as they are. */
  sharesResults: boolean;
  /** What holds for every task. */
  global: Pick<TaskConfig, "inputs" | "env" | "passEnv">;
  /** Whether a task that a package lacks still brings in its own dependencies. */
  passesThroughMissing: boolean;
  /** What has no counterpart here. It grows as tasks are asked for. */
  lost: Set<string>;
}

/** A JSON file that may have comments and trailing commas. */
export function readJsonc(file: string, rootDir: string): Record<string, unknown> | undefined {
  if (!isFile(file)) return undefined;
  const { parse, printParseErrorCode } = loadLibrary<typeof Jsonc>("jsonc-parser");
  const text = fs.readFileSync(file, "utf8").replace(/^\uFEFF/, "");
  const errors: Jsonc.ParseError[] = [];
  const value = parse(text, errors, { allowTrailingComma: true });
  const [first] = errors;
  if (!first) return recordOf(value);
  const line = text.slice(0, first.offset).split("\n").length;
  throw new BuildError(
    `${displayPath(rootDir, file)}:${line} is not valid JSON: ${printParseErrorCode(first.error)}. Nothing was written.`,
    { remedy: "Correct the file." },
  );
}

export function listOf(value: unknown): unknown[] {
  return Array.isArray(value) ? value : [];
}

export function stringsOf(value: unknown): string[] {
  return listOf(value).filter((each) => typeof each === "string");
}

/** Observation finds what a task reads in its own package. `--affected` has to be told of the rest. */
export function outsidePackage(patterns: readonly string[]): string[] {
  return [...new Set(patterns)].filter((pattern) => /^!?(?:<root>|\.\.)\//.test(pattern));
}
