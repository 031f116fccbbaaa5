import { BuildError, type CallSite } from "../../support/errors.ts";
import type { Lazy } from "../../support/lazy.ts";
import type { FileQuery, FoundFile } from "../../system/files/query.ts";
import type { TerminalUse } from "../../system/processes/command.ts";
import type { Project } from "../project/project.ts";
import type { Reads } from "../properties/reads.ts";
import { currentScope, type Scope } from "../scope.ts";
import type { Action, TaskContext } from "./context.ts";
import type { TaskEffects } from "./effects.ts";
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
  /** A `managed` folder is never scanned: its task names each product as it writes it. */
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

/** What follows from a task's configuration alone: the hashes of its values and its actions' reads, by label. */
export interface Known {
  values: Record<string, string>;
  reads: Record<string, string>;
  holdsSecret: boolean;
}

/** Marks the classes whose behaviour follows from tsbuild's version, and not from any script. */
export const BUILT_IN: unique symbol = Symbol("built-in task type");

/** Everything that a task has declared. Scripts see `Task`; the later stages read this. */
export class TaskState {
  readonly handle: TaskHandle;
  readonly id: string;
  readonly project: Project;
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
  readonly inputEnv: string[] = [];
  readonly passEnv: string[] = [];
  readonly outputs: (() => OutputSpec[])[] = [];
  /** A built-in type's settings. Unlike input properties, paths in them count relative to the build. */
  readonly settings = new Map<string, () => unknown>();
  readonly reads: Reads = new Map();
  readonly scope: Scope = { task: this, reads: this.reads };

  enabled = true;
  cacheable = false;
  observed = false;
  terminal: TerminalUse = "none";
  timeout: number | undefined;
  keepsOutputs = false;
  runsCommands = false;
  hasScriptedFilter = false;
  /** What the scheduler has to know about a built-in type. */
  role: "service" | "delete" | undefined;
  /** Every file that a task with a `managed` output would write. */
  expectedProducts: (() => string[]) | undefined;
  /** Whether `--check` can compare what it would write with what is on disk. */
  isCheckable = false;
  /** It removes everything from its output folder that it did not write. */
  ownsFolder = false;
  /** Some of its values are functions, and may depend on what actions have done by then. */
  hasLazyValues = false;
  /** Set if it comes from the configuration cache, and no script has run for it. */
  standIn: { known: Known | undefined } | undefined;
  isConfiguring = false;
  isSealed = false;
  runtime: TaskRuntime | undefined;
  effects: TaskEffects | undefined;

  constructor(handle: TaskHandle) {
    this.handle = handle;
    this.id = handle.id;
    this.project = handle.project;
  }

  /** Set from when the task is looked at until it has finished. */
  get running(): TaskRuntime {
    return this.runtime ?? this.#notRunning();
  }

  /** Set while its actions run. */
  get acting(): TaskEffects {
    return this.effects ?? this.#notRunning();
  }

  #notRunning(): never {
    throw new BuildError(`Task '${this.id}' is not running.`, {
      remedy: "Do not call run() yourself; use dependsOn().",
    });
  }

  get hasScriptedActions(): boolean {
    return this.firstActions.length + this.lastActions.length > 0 || !Object.hasOwn(this.handle.type, BUILT_IN);
  }

  /** The `run` of the nearest built-in type, without what a script's subclass adds to it. */
  builtInAction(context: TaskContext): unknown {
    let { type } = this.handle;
    while (!Object.hasOwn(type, BUILT_IN)) type = Object.getPrototypeOf(type);
    return type.prototype.run.call(this.task, context);
  }

  /** Whether what it does depends on the scripts' text. */
  get runsScriptCode(): boolean {
    return this.hasScriptedActions || this.hasScriptedFilter;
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
