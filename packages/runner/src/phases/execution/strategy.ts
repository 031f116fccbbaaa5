// The data that the steps of one task pass along, and the interface through which they reach its kind's behaviour.
import type { PrintEvent, Reuse } from "../../events/events.ts";
import type { Reads } from "../../model/properties/reads.ts";
import type { OutputSpec, TaskState } from "../../model/task/state.ts";
import type { ObservationMode, TaskRecord } from "../../storage/history/record.ts";
import type { FileQuery, FoundFile } from "../../system/files/query.ts";
import type { FileChange, FileState, Snapshot } from "../../system/files/snapshot.ts";
import type { Stats } from "../../system/files/stat.ts";
import type { Trace } from "../../system/tracing/trace.ts";
import type { TaskNode } from "../planning/plan.ts";
import type { ExecutionContext } from "./context.ts";
import type { ResolvedInput } from "./fingerprint/inputs.ts";
import type { OutputManager } from "./outputs/output-manager.ts";
import type { FileOnDisk, GitStatus, Writer } from "./outputs/removal-rules.ts";

/** One task in one build. The step `inspect` creates it. */
export interface TaskRun {
  readonly context: ExecutionContext;
  readonly node: TaskNode;
  readonly state: TaskState;
  readonly strategy: Strategy;
  readonly inputs: ResolvedInput[];
  readonly outputs: OutputSpec[];
  /** The record of its last run. */
  readonly earlier: TaskRecord | undefined;
  /** The digests of the results that it builds on, by a label for messages. */
  readonly upstream: ReadonlyMap<string, string>;
  /** Why it can never be up to date, if so. Its fingerprint is then empty. */
  readonly alwaysRuns: string | undefined;
  fingerprint: Fingerprint;
  /** Removes and writes its files. It is created when it is first used, so only for a task that has work to do. */
  outputManager(): OutputManager;
}

/** Everything that decides a task's result, as it stands now. It is compared with the record of the last run. */
export interface Fingerprint {
  /** Hashes by a label for messages, such as "its command" or "the lockfile". */
  values: Record<string, string>;
  /** The part of `values` that only its scripts can compute. */
  configured: Record<string, string>;
  /** The texts behind its own settings and variables, which tell whether it uses a secret. */
  texts: ReadonlyMap<string, string>;
  /** What its actions read last time, read again: as hashes, and as values. */
  reads: Record<string, string>;
  readValues: Reads;
  inputs: Snapshot;
  outputFiles: Snapshot;
  /** What an observed command would now find at the paths that it used last time. */
  observedInputs?: Snapshot | undefined;
  /** What a cacheable task's key holds in place of `values`, if that differs. */
  sharedValues?: () => Record<string, string>;
  /** Set if its scripts used the clock, the network or randomness. The task then runs, and is not cached. */
  unrepeatable?: string | undefined;
}

/** What differs between the kinds of task. `strategies/choose.ts` picks one, and the steps never ask which. */
export interface Strategy {
  /** How its commands are observed, if they are. */
  readonly mode?: ObservationMode;
  readonly writer: Writer;
  /** How much of the lockfile counts for a task that runs commands or script code. */
  lockfileUse(state: TaskState): "whole" | "part" | "none";
  whyAlwaysRuns(state: TaskState): string | undefined;

  // Finding the inputs.
  /** Lists the sources of a copy. */
  listSources(task: TaskRun, query: FileQuery): FoundFile[];
  findInputFiles(task: TaskRun): FoundFile[];
  fingerprint(task: TaskRun): Fingerprint;
  /** Reasons to run that no cached result can answer. */
  reasonsToForceRun?(task: TaskRun): string[];
  /** False if this strategy was chosen on an assumption that has proved wrong, so that another must be. */
  canRun?(task: TaskRun): boolean;

  // Running.
  /** Whether a run is to start without this output file of the last one. */
  removesBeforeRun(task: TaskRun, file: FileOnDisk, git: GitStatus): boolean;
  prepareRun(task: TaskRun, willStore: boolean): BeforeRun;
  runActions(task: TaskRun, options: RunOptions): Promise<Work>;
  collectOutputs(task: TaskRun, before: BeforeRun, work: Work): Collected;

  // The build cache.
  isCached(state: TaskState): boolean;
  /** Gives a test of the files that a cache entry of this task may hold. */
  outputTest(task: TaskRun): (file: string) => boolean;
  /** The output files that may be a person's, and that a restore must therefore never change. */
  sourcesAmong(task: TaskRun, record: TaskRecord): string[];
  /** Another strategy whose cached results this machine can check too. */
  alsoRestoresFrom?: Strategy;
  prepareRestore?(task: TaskRun): void;
  restoresOnlyIgnoredFiles?(task: TaskRun): boolean;
}

export interface RunOptions {
  /** Its output is captured for the cache. */
  keepsLog: boolean;
  /** Nothing of an earlier run may be reused. */
  isForced: boolean;
}

/** The outputs as a run finds them. */
export interface BeforeRun {
  /** A file has `content` if it is so new that it could be rewritten without getting a new stat signature. */
  files: Map<string, { stats: Stats; content: string | undefined }>;
  /** Files that were moved away for this run. Those that it does not write are put back. */
  hidden: string[];
  /** Other tasks' files that were moved away. They are put back even if the run writes them. */
  borrowed: string[];
  /** For an observed task: the earlier output files that it starts with, if it runs warm. */
  warmWith?: ReadonlySet<string> | undefined;
  /** In package mode: the tools' caches that were there. */
  caches?: string[];
}

/** Asks for another run, because this one started with files of an earlier one and its result cannot be trusted. */
export interface ColdRerun {
  /** A clause to follow "because". */
  reason: string;
  /** It would happen every time, so later runs start cold too. */
  isLasting: boolean;
}

/** What a task's actions did, apart from writing files. A restore replays it from the cache. */
export interface Work {
  reads: Reads;
  /** The files that `context.copy` read. */
  copied: readonly string[];
  /** The commands that it started. */
  commands?: readonly string[];
  /** The names of the variables that it set for them. */
  ownVariables?: readonly string[];
  log: PrintEvent[];
  warned: boolean;
  /** Warnings that are repeated while the task is up to date. */
  standingWarnings: string[];
  hasNoSource: boolean;
  failure: { error: unknown } | undefined;
  startedAt: number;
  /** Set by a restore. */
  reuse?: Reuse;
  /** For a copy that looked only at changed files: the output files that it left alone, and the sources that it read. */
  incremental?: { outputFiles: ReadonlyMap<string, FileState>; read: readonly string[] } | undefined;
  trace?: Trace | undefined;
}

export interface OutputFile {
  state: FileState;
  /** Unset if the run left it alone. */
  mode: number | undefined;
}

/** What a run or a restore has left on disk. */
export interface Collected extends Pick<TaskRecord, "status" | "foreignFiles"> {
  outputFiles: Map<string, OutputFile>;
  /** Other files under its declared outputs. */
  unwritten: FoundFile[];
  /** The declared inputs that are not as the run found them. */
  changedInputs: readonly FileChange[];
  /** A file that it read has gone, so an output file may hold the only copy. */
  hasRemovedInput: boolean;
  coldRerun?: ColdRerun | undefined;
  observation?: TaskRecord["observation"];
  observedInputs?: Snapshot | undefined;
}
