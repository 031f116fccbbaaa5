import { BuildError } from "../../support/errors.ts";
import { didYouMean } from "../../support/suggest.ts";
import { describeValue, expectString, syncCallback } from "../scope.ts";
import { type Configure, TaskHandle, type TaskType } from "../task/handle.ts";
import { Task } from "../task/task.ts";
import type { Project } from "./project.ts";

/** The tasks of a project. A task is created, and its callbacks run, only when the build needs it. */
export class TaskContainer {
  readonly #project: Project;
  readonly #handles = new Map<string, TaskHandle>();
  readonly #rules: { type: AbstractType<Task>; configure: Configure<Task> }[] = [];
  readonly #initializers: Configure<Task>[] = [];

  /** @internal */
  constructor(project: Project) {
    this.#project = project;
  }

  /** Adds a task. `configure` runs only if the task is needed. */
  register(name: string, configure?: Configure<Task>): TaskHandle;
  register<T extends Task>(name: string, type: TaskType<T>, configure?: Configure<T>): TaskHandle<T>;
  register(name: string, ...rest: unknown[]): TaskHandle {
    this.#project.assertOpen("add a task to");
    if (!/^[^\s:^-](?:.*[^\s:])?$/.test(expectString("A task's name", name))) {
      throw new BuildError(`'${name}' cannot be the name of a task.`, {
        remedy: "Use a name that is not empty, and does not start with ':', '^' or '-'.",
      });
    }
    if (this.has(name)) {
      throw new BuildError(`There is already a task '${name}' in ${this.#project}.`, {
        remedy: `Choose another name, or configure that task with tasks.named("${name}", …).`,
      });
    }
    const [type, configure] = typeAndCallback("register", rest);
    const handle = new TaskHandle(this.#project, name, type);
    this.#handles.set(name, handle);
    for (const initialize of this.#initializers) handle.addInitializer(initialize);
    for (const rule of this.#rules) if (handle.isOfType(rule.type)) handle.addCallback(rule.configure);
    if (configure) handle.addCallback(syncCallback("register", configure));
    return handle;
  }

  /** Finds a task that has been registered, and optionally adds to its configuration. */
  named(name: string, configure?: Configure<Task>): TaskHandle;
  named<T extends Task>(name: string, type: TaskType<T>, configure?: Configure<T>): TaskHandle<T>;
  named(name: string, ...rest: unknown[]): TaskHandle {
    const [type, configure] = typeAndCallback("named", rest);
    const handle = this.#handles.get(name);
    if (!handle) {
      throw new BuildError(`There is no task '${name}' in ${this.#project}.${didYouMean(name, this.names)}`, {
        remedy:
          "Register it first. If only some projects have it, ask tasks.has() in afterEvaluate(), or use tasks.configureEach().",
      });
    }
    if (!handle.isOfType(type)) {
      throw new BuildError(`Task '${handle.id}' is of type ${handle.type.name}, not ${type.name}.`, {
        remedy: `Pass ${handle.type.name}, or no type.`,
      });
    }
    return configure ? handle.configure(configure) : handle;
  }

  /** Whether a task of this name has been registered. */
  has(name: string): boolean {
    return this.#handles.has(name);
  }

  /** The names of the tasks registered so far. */
  get names(): readonly string[] {
    return [...this.#handles.keys()];
  }

  /** Configures every task of the project, whether it is registered before this call or after. */
  configureEach(configure: Configure<Task>): void {
    this.#addRule(Task, syncCallback("configureEach", configure));
  }

  /** As `configureEach`, but before a task type's fields and constructor, which can then use the extensions that it adds. */
  initializeEach(initialize: Configure<Task>): void {
    this.#project.assertOpen("configure the tasks of");
    const checked = syncCallback("initializeEach", initialize);
    this.#initializers.push(checked);
    for (const handle of this.#handles.values()) handle.addInitializer(checked);
  }

  /** As `configureEach`, for the tasks of one type and its subtypes. */
  withType<T extends Task>(type: AbstractType<T>, configure: Configure<T>): void {
    if (!isTaskType(type)) throw new BuildError(`withType() takes a task type, but got ${describeValue(type)}.`);
    this.#addRule(type, syncCallback("withType", configure as Configure<Task>));
  }

  /** @internal */
  find(name: string): TaskHandle | undefined {
    return this.#handles.get(name);
  }

  #addRule(type: AbstractType<Task>, configure: Configure<Task>): void {
    this.#project.assertOpen("configure the tasks of");
    this.#rules.push({ type, configure });
    for (const handle of this.#handles.values()) if (handle.isOfType(type)) handle.addCallback(configure);
  }
}

type AbstractType<T> = abstract new () => T;

function isTaskType(value: unknown): value is TaskType<Task> {
  return value === Task || (typeof value === "function" && value.prototype instanceof Task);
}

function typeAndCallback(method: string, args: unknown[]): [TaskType<Task>, Configure<Task> | undefined] {
  const [first, second] = args;
  if (isTaskType(first)) return [first, second as Configure<Task> | undefined];
  const isOtherClass = typeof first === "function" && /^class\b/.test(Function.prototype.toString.call(first));
  if (second === undefined && !isOtherClass) return [Task, first as Configure<Task> | undefined];
  throw new BuildError(
    `${method}() expected a task type, but got ${isOtherClass ? `class ${first.name}` : describeValue(first)}.`,
    {
      remedy:
        'Pass a class that extends Task from "@tsbuild/runner". A package that defines one must list the runner in its peerDependencies.',
    },
  );
}
