import type { OutputLogs } from "../../events/events.ts";
import { checkAddress } from "../../support/addresses.ts";
import { BuildError, type CallSite, captureCallSite } from "../../support/errors.ts";
import { Extensible, type Extensions } from "../extensions.ts";
import type { Project } from "../project/project.ts";
import { callback, currentScope, describeValue, expectString, syncCallback } from "../scope.ts";
import type { Action, TaskContext } from "./context.ts";
import { TaskInputs, TaskOutputs } from "./files.ts";
import { expectOutputLogs, expectRetries, expectTimeout } from "./flag-values.ts";
import { TaskHandle } from "./handle.ts";
import { declareOption, type OptionSpec, type OptionType } from "./options.ts";
import { BUILT_IN, type RelationKind, type TaskKind, type TaskState } from "./state.ts";

/**
 * A task: a handle, `"name"` in the same project, `":project:name"`, or `"^name"` for that task in each project that
 * this one depends on.
 */
export type TaskReference = string | TaskHandle | Task;

/** Something wrong that `validate` found. */
export interface Problem {
  message: string;
  /** Problems with the same heading are listed together under it, whichever tasks found them. */
  heading?: string;
  /** What to do about it. */
  remedy?: string;
}

type Findings = string | Problem | readonly (string | Problem)[] | undefined;

/** Returns, or throws, what is wrong. Returning nothing means that all is well. */
// biome-ignore lint/suspicious/noConfusingVoidType: a check that only throws has no return statement
export type Check = () => Findings | void | Promise<Findings | void>;

/**
 * A unit of work. Give it actions with `doLast`, or extend it to make a task type:
 *
 * ```ts
 * class Greet extends Task {
 *   who = "world";
 *   override run(context: TaskContext) { context.logger.quiet(`Hello, ${this.who}`); }
 * }
 * ```
 */
export class Task extends Extensible {
  /** @internal */
  static readonly [BUILT_IN]: TaskKind = "task";

  /** One line for `tsbuild tasks`. */
  description: string | undefined;
  /** The heading under which `tsbuild tasks` lists it. */
  group: string | undefined;
  /** Set this if the task also deals with the projects below its own. Its name then does not select their tasks too. */
  coversSubprojects = false;
  /** If this says so, standard output carries only what tasks print, as with `-q`, so that it can be piped. */
  machineReadable: (() => boolean) | undefined;
  readonly #state: TaskState;

  constructor() {
    const state = currentScope().task;
    if (!state || state.task) {
      throw new BuildError("A task cannot be created with 'new'.", {
        remedy: "Use project.tasks.register(name, Type).",
      });
    }
    super(state.project.build.host);
    this.#state = state;
    state.task = this;
    state.handle.initialize(this);
  }

  /** @internal */
  static stateOf(task: Task): TaskState {
    return task.#state;
  }

  /** The name that it was registered under. */
  get name(): string {
    return this.#state.handle.name;
  }

  /** Such as `:app:build`. */
  get path(): string {
    return this.#state.handle.path;
  }

  /** The project that it belongs to. */
  get project(): Project {
    return this.#state.project;
  }

  /** Adds members to this task. */
  get extensions(): Extensions<Task> {
    return { add: (name, value) => this.addExtension(name, value) };
  }

  /** What it reads. A change to any of it makes the task run again. */
  get inputs(): TaskInputs {
    return new TaskInputs(this.#state);
  }

  /** What it writes. Only a task with outputs can be up to date. */
  get outputs(): TaskOutputs {
    return new TaskOutputs(this.#state);
  }

  /** A disabled task is `SKIPPED`. Its dependencies and dependants still run. */
  get enabled(): boolean {
    return this.#state.flags.enabled;
  }

  set enabled(enabled: boolean) {
    this.assertOpen("enable or disable");
    this.#state.flags.enabled = enabled;
  }

  /** Whether its outputs are kept in the build cache. Its commands then see only the variables that it declares. */
  get cacheable(): boolean {
    return this.#state.flags.cacheable;
  }

  set cacheable(cacheable: boolean) {
    this.assertOpen("change the caching of");
    this.#state.flags.cacheable = cacheable;
  }

  /** Whether a cacheable task's result also serves other systems and architectures, as a bundle of JavaScript does. */
  get portable(): boolean {
    return this.#state.flags.portable;
  }

  set portable(portable: boolean) {
    this.assertOpen("change the caching of");
    this.#state.flags.portable = portable;
  }

  /** How many milliseconds it may run before it is stopped and fails. For a service: how long it may take to be ready. */
  get timeout(): number | undefined {
    return this.#state.flags.timeout;
  }

  set timeout(milliseconds: number | undefined) {
    this.assertOpen("change the timeout of");
    this.#state.flags.timeout = expectTimeout(milliseconds);
  }

  /** How many more times it is run if it fails or times out. A task that then passes is reported as flaky. */
  get retries(): number {
    return this.#state.flags.retries;
  }

  set retries(retries: number) {
    this.assertOpen("change the retries of");
    this.#state.flags.retries = expectRetries(retries);
  }

  /** Which of its output is shown. `--output-logs` overrides it. */
  get outputLogs(): OutputLogs | undefined {
    return this.#state.flags.outputLogs;
  }

  set outputLogs(mode: OutputLogs | undefined) {
    this.assertOpen("change the logs of");
    this.#state.flags.outputLogs = expectOutputLogs(mode);
  }

  /** Tasks of a build that name the same lock never run at the same time. A service holds it only until it is ready. */
  lock(name: string): this {
    this.assertOpen("add a lock to");
    this.#state.flags.locks.push(expectString("A lock's name", name));
    return this;
  }

  /** These tasks are scheduled too, and must succeed before this one starts. */
  dependsOn(...tasks: TaskReference[]): this {
    return this.#relate("dependsOn", tasks);
  }

  /** If these tasks are scheduled, this one starts after they end. */
  mustRunAfter(...tasks: TaskReference[]): this {
    return this.#relate("mustRunAfter", tasks);
  }

  /** As `mustRunAfter`, but dropped where it would make a cycle. */
  shouldRunAfter(...tasks: TaskReference[]): this {
    return this.#relate("shouldRunAfter", tasks);
  }

  /** Once this task has started, these tasks run after it, even if it fails. */
  finalizedBy(...tasks: TaskReference[]): this {
    return this.#relate("finalizedBy", tasks);
  }

  /** Adds an action before all others. It may be async. */
  doFirst(action: Action): this {
    this.assertOpen("add an action to");
    this.#state.scriptCode.actions = true;
    this.#state.firstActions.unshift(callback("doFirst", action));
    return this;
  }

  /** Adds an action after all others. It may be async. */
  doLast(action: Action): this {
    this.assertOpen("add an action to");
    this.#state.scriptCode.actions = true;
    this.#state.lastActions.push(callback("doLast", action));
    return this;
  }

  /** Skips the task unless `predicate` holds. It is asked when the task is about to start. */
  onlyIf(predicate: (task: this) => boolean): this {
    this.assertOpen("add a condition to");
    this.#state.conditions.push(syncCallback("onlyIf", predicate as (task: Task) => boolean));
    return this;
  }

  /** Adds a check that runs before any task does, if this one is scheduled. All problems are reported together. */
  validate(check: Check): this {
    this.assertOpen("add a check to");
    this.#state.checks.push(callback("validate", check));
    return this;
  }

  /** Lets these environment variables reach a cacheable or observed task's commands without being inputs. `*` matches any text. */
  passEnv(...names: string[]): this {
    this.assertOpen("pass variables to");
    this.#state.flags.passEnv.push(...names.flat().map((name) => expectString("A variable's name", name)));
    return this;
  }

  /** Connections to these hosts, `host:port`s or socket paths do not stop an observed run from being recorded. */
  ignoreConnections(...addresses: string[]): this {
    this.assertOpen("change the ignored connections of");
    this.#state.flags.ignoredConnections.push(
      ...addresses.flat().map((each) => checkAddress(expectString("An address", each))),
    );
    return this;
  }

  /** Declares `--name`, to be given after the task's name on the command line, and returns a getter for its value. */
  option<const Spec extends OptionSpec>(name: string, spec: Spec): () => OptionType<Spec> {
    return declareOption(this.#state, name, spec) as () => OptionType<Spec>;
  }

  /** The main action of a task type, between `doFirst` and `doLast`. Override it; it may be async. */
  run(_context: TaskContext): unknown {
    return undefined;
  }

  /** @internal Every file that a copy, an archive or a generator would write. */
  plannedFiles(): string[] {
    return [];
  }

  /** @internal */
  assertOpen(change: string): void {
    this.#state.assertOpen(change);
  }

  override toString(): string {
    return `task '${this.#state.id}'`;
  }

  #relate(kind: RelationKind, references: TaskReference[]): this {
    this.assertOpen(`call ${kind}() on`);
    let site: CallSite | undefined;
    for (const reference of references.flat()) {
      const target = reference instanceof Task ? reference.#state.handle : reference;
      if (typeof target !== "string" && !(target instanceof TaskHandle)) {
        throw new BuildError(`${kind}() takes task handles and names, but got ${describeValue(target)}.`);
      }
      if (typeof target === "string") site ??= captureCallSite(this[kind]);
      this.#state.relations.push({ kind, target, site });
    }
    return this;
  }
}
