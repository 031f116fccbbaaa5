import type { OutputLogs } from "../../events/events.ts";
import { BuildError, type CallSite } from "../../support/errors.ts";
import type { Lazy } from "../../support/lazy.ts";
import type { FileQuery, FoundFile } from "../../system/files/query.ts";
import type { TerminalUse } from "../../system/processes/command.ts";
import type { Project } from "../project/project.ts";
import type { Reads } from "../properties/reads.ts";
import { currentScope, type Scope } from "../scope.ts";
import type { Action, TaskContext } from "./context.ts";
import type { FileEffects, TaskEffects } from "./effects.ts";
import type { TaskHandle } from "./handle.ts";
import type { OptionSpec, OptionValue } from "./options.ts";
import type { Check, Task } from "./task.ts";

export type RelationKind = "dependsOn" | "mustRunAfter" | "shouldRunAfter" | "finalizedBy";

export interface Relation {
  kind: RelationKind;
  target: string | TaskHandle;
  site: CallSite | undefined;
}

export interface InputSource {
  queries(): FileQuery[];
  /** If set, the root of each query must be there when the task starts. */
  mustBe?: "file" | "folder" | "file or folder";
}

export interface OutputSpec {
  /** A `managed` folder is never scanned: its task names each output file as it writes it. */
  kind: "file" | "dir" | "files" | "managed";
  query: FileQuery;
}

/** What the built-in task types need from the build that is running them. */
export interface TaskRuntime {
  /** The files under another task's outputs that are not a third task's. */
  outputsOf(task: TaskState): FoundFile[];
  /** The files and empty folders that a copy's query finds. */
  listSources(query: FileQuery): FoundFile[];
  /** What followed `--`, if the command line named this task. */
  readonly forwardedArgs: readonly string[];
}

/** The built-in type that a task is or extends. `task` is `Task` itself. */
export type TaskKind = "task" | "command" | "service" | "delete" | "copy" | "sync" | "archive" | "generate";

/** The key under which each built-in class holds its kind. A script's subclass inherits it, and does not own it. */
export const BUILT_IN: unique symbol = Symbol("built-in task type");

/** The settings of a task that are plain data, and so can be stored in the configuration cache. */
export interface TaskFlags {
  enabled: boolean;
  cacheable: boolean;
  portable: boolean;
  observed: boolean;
  terminal: TerminalUse;
  timeout: number | undefined;
  retries: number;
  locks: string[];
  outputLogs: OutputLogs | undefined;
  keepsOutputs: boolean;
  inputEnv: string[];
  passEnv: string[];
  ignoredConnections: string[];
}

/** Where a task has code from a script or a plugin. */
export interface ScriptCode {
  /** `doFirst`, `doLast`, or a task type that is not built in. */
  actions: boolean;
  /** Functions that decide the content or the names of a copy's files. */
  filters: boolean;
  /** Settings that are functions, and so may depend on what earlier actions have done. */
  lazyValues: boolean;
}

/** The hashes that only a task's scripts can compute, as the configuration cache keeps them. */
export interface CachedFingerprint {
  values: Record<string, string>;
  reads: Record<string, string>;
  holdsSecret: boolean;
}

/** Everything that a task has declared. Scripts see `Task`; the later phases read this. */
export class TaskState {
  readonly handle: TaskHandle;
  readonly id: string;
  readonly project: Project;
  readonly kind: TaskKind;
  readonly flags: TaskFlags = {
    enabled: true,
    cacheable: false,
    portable: false,
    observed: false,
    terminal: "none",
    timeout: undefined,
    retries: 0,
    locks: [],
    outputLogs: undefined,
    keepsOutputs: false,
    inputEnv: [],
    passEnv: [],
    ignoredConnections: [],
  };
  readonly scriptCode: ScriptCode;
  /** Set by the task's constructor. */
  task!: Task;

  readonly relations: Relation[] = [];
  readonly firstActions: Action[] = [];
  readonly lastActions: Action[] = [];
  readonly conditions: ((task: Task) => unknown)[] = [];
  readonly checks: Check[] = [];
  readonly options = new Map<string, { spec: OptionSpec; given: OptionValue }>();

  readonly inputSources: InputSource[] = [];
  readonly inputTasks: TaskHandle[] = [];
  readonly inputProperties = new Map<string, Lazy<unknown>>();
  readonly outputs: (() => OutputSpec[])[] = [];
  /** A built-in type's settings. Unlike input properties, paths in them count relative to the build. */
  readonly settings = new Map<string, () => unknown>();
  readonly reads: Reads = new Map();
  readonly scope: Scope = { task: this, reads: this.reads };

  /** Set if the task was rebuilt from the configuration cache. */
  cachedFingerprint: CachedFingerprint | undefined;
  isConfiguring = false;
  isSealed = false;
  runtime: TaskRuntime | undefined;
  effects: { files: FileEffects; others?: TaskEffects } | undefined;

  constructor(handle: TaskHandle) {
    this.handle = handle;
    this.id = handle.id;
    this.project = handle.project;
    this.kind = (handle.type as unknown as typeof Task)[BUILT_IN];
    this.scriptCode = { actions: !Object.hasOwn(handle.type, BUILT_IN), filters: false, lazyValues: false };
  }

  /** Set from when the task is looked at until it has finished. */
  get running(): TaskRuntime {
    return this.runtime ?? this.#notRunning();
  }

  /** Set while its actions run. */
  get acting(): TaskEffects {
    return this.effects?.others ?? this.#notRunning();
  }

  /** Set while its actions run. */
  get writing(): FileEffects {
    return this.effects?.files ?? this.#notRunning();
  }

  #notRunning(): never {
    throw new BuildError(`Task '${this.id}' is not running.`, {
      remedy: "Do not call run() yourself; use dependsOn().",
    });
  }

  get runsCommands(): boolean {
    return this.kind === "command" || this.kind === "service";
  }

  /** Whether tsbuild itself writes its files, as for a copy, an archive or a generator. */
  get isWrittenByTsbuild(): boolean {
    return this.kind === "copy" || this.kind === "sync" || this.kind === "archive" || this.kind === "generate";
  }

  /** The `run` of the nearest built-in type, without what a script's subclass adds to it. */
  builtInAction(context: TaskContext): unknown {
    let { type } = this.handle;
    while (!Object.hasOwn(type, BUILT_IN)) type = Object.getPrototypeOf(type);
    return type.prototype.run.call(this.task, context);
  }

  /** Whether what it does depends on the scripts' text. */
  get runsScriptCode(): boolean {
    return this.scriptCode.actions || this.scriptCode.filters;
  }

  assertOpen(change: string): void {
    if (this.isSealed) {
      throw new BuildError(`Cannot ${change} task '${this.id}': the build has already been planned.`, {
        remedy:
          "Make the change where the task is configured. To decide late, use onlyIf(), or pass a function as the value.",
      });
    }
    const { task, configuring } = currentScope();
    const isOwnScript = !task && !this.project.declarations.isFrozen && (configuring ?? this.project) === this.project;
    if (task === this ? this.isConfiguring : isOwnScript) return;
    const origin = task ? `a callback of task '${task.id}'` : "here";
    throw new BuildError(
      `Cannot ${change} task '${this.id}' from ${origin}: only its own configuration may change it.`,
      {
        remedy: `Use tasks.named("${this.handle.name}", (task) => …) in the script of ${this.project}.`,
      },
    );
  }
}
