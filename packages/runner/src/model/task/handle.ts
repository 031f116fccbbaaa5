import { ContextError } from "../../support/errors.ts";
import type { Project } from "../project/project.ts";
import { asPlugin, currentScope, inScope, syncCallback } from "../scope.ts";
import { joinPath } from "../settings/descriptor.ts";
import { TaskState } from "./state.ts";
import { checkAssignedFields } from "./stray-fields.ts";
import type { Task } from "./task.ts";

/** A class that extends `Task` and takes no constructor arguments. */
export type TaskType<T extends Task> = new () => T;

/** Configures a task. It must be synchronous, and may change only that task. */
export type Configure<T extends Task> = (task: T) => void;

/** Stands for a task that may not have been created yet. Pass it to `dependsOn`, `from` or `inputs.files`. */
export class TaskHandle<T extends Task = Task> {
  readonly name: string;
  /** Such as `:app:build`. */
  readonly path: string;
  /** @internal Its path, with the prefix of its build. */
  readonly id: string;
  /** @internal */
  readonly project: Project;
  /** @internal */
  readonly type: TaskType<T>;
  /** @internal The plugin that registered it. */
  readonly plugin = currentScope().plugin;
  readonly #callbacks: Configure<Task>[] = [];
  readonly #initializers: Configure<Task>[] = [];
  #state: TaskState | undefined;
  #failure: ContextError | undefined;

  /** @internal */
  constructor(project: Project, name: string, type: TaskType<T>) {
    this.project = project;
    this.name = name;
    this.path = joinPath(project.path, name);
    this.id = project.build.qualify(this.path);
    this.type = type;
  }

  /** Adds to the task's configuration, without creating it. */
  configure(configure: Configure<T>): this {
    this.project.assertOpen("configure a task of");
    this.addCallback(syncCallback("configure", configure as Configure<Task>));
    return this;
  }

  /** The task itself, which is created and configured now if it has not been. */
  get(): T {
    return this.state.task as T;
  }

  /** @internal */
  get state(): TaskState {
    if (this.#failure) throw this.#failure;
    if (this.#state) return this.#state;
    const state = new TaskState(this);
    this.#state = state;
    this.#run(state, () => {
      asPlugin(this.plugin, () => new this.type());
      for (const configure of this.#callbacks.splice(0)) configureChecked(state, configure);
    });
    return state;
  }

  /** @internal */
  addCallback(configure: Configure<Task>): void {
    const state = this.#state;
    if (state) this.#run(state, () => configureChecked(state, configure));
    else this.#callbacks.push(configure);
  }

  /** @internal */
  addInitializer(initialize: Configure<Task>): void {
    if (this.#state) this.addCallback(initialize);
    else this.#initializers.push(initialize);
  }

  /** @internal The constructor of `Task` calls this, so it comes before a subclass's fields. */
  initialize(task: Task): void {
    for (const initialize of this.#initializers.splice(0)) initialize(task);
  }

  /** @internal */
  isOfType(type: abstract new () => Task): boolean {
    return this.type === type || this.type.prototype instanceof type;
  }

  #run(state: TaskState, configure: () => void): void {
    state.isConfiguring = true;
    try {
      inScope(state.scope, configure);
    } catch (error) {
      this.#failure = new ContextError(`Could not configure task '${this.id}'.`, error);
      throw this.#failure;
    } finally {
      state.isConfiguring = false;
    }
  }
}

function configureChecked(state: TaskState, configure: Configure<Task>): void {
  const known = Object.keys(state.task);
  configure(state.task);
  checkAssignedFields(state, known);
}
