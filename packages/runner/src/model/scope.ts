import { AsyncLocalStorage } from "node:async_hooks";
import { noteLazyValue } from "../scripts/tracking/wrapping.ts";
import { BuildError, ContextError } from "../support/errors.ts";
import type { Lazy } from "../support/lazy.ts";
import type { Reads } from "./properties/reads.ts";
import type { TaskState } from "./task/state.ts";

/**
 * On whose behalf a script's code is running. It follows that code through `await`, timers and callbacks, which is how
 * a read, a line of output or a stray rejection finds its task, and how a change to something else is refused.
 */
export interface Scope {
  /** The settings or project being configured, outside any task's callbacks. */
  readonly configuring?: object | undefined;
  readonly task?: TaskState | undefined;
  readonly reads?: Reads | undefined;
  readonly plugin?: string | undefined;
  /** Set while the task runs: fails it. */
  readonly fail?: ((error: unknown) => void) | undefined;
}

const storage = new AsyncLocalStorage<Scope>();
const NOBODY: Scope = {};

export function currentScope(): Scope {
  return storage.getStore() ?? NOBODY;
}

export function inScope<T>(scope: Scope, run: () => T): T {
  return storage.run(scope, run);
}

export function untracked<T>(run: () => T): T {
  return inScope({ ...currentScope(), reads: undefined }, run);
}

/** Runs a plugin's code so that a failure names the plugin. */
export function asPlugin<T>(plugin: string | undefined, run: () => T): T {
  const scope = currentScope();
  if (plugin === undefined || plugin === scope.plugin) return run();
  const blame = (error: unknown): never => {
    throw new ContextError(`In plugin '${plugin}':`, error);
  };
  try {
    const result = inScope({ ...scope, plugin }, run);
    return result instanceof Promise ? (result.catch(blame) as T) : result;
  } catch (error) {
    return blame(error);
  }
}

/** Checks that a script passed a function, and remembers which plugin, if any, it belongs to. */
export function callback<A extends unknown[], R>(method: string, fn: (...args: A) => R): (...args: A) => R {
  if (typeof fn !== "function") throw new BuildError(`${method}() takes a function, but got ${describeValue(fn)}.`);
  const { plugin } = currentScope();
  return plugin === undefined ? fn : (...args) => asPlugin(plugin, () => fn(...args));
}

/** A lazy value that remembers its plugin, as a `callback` does. */
export function lazy<T>(value: Lazy<T>): Lazy<T> {
  if (typeof value !== "function") return value;
  noteLazyValue(value);
  const { task } = currentScope();
  if (task) task.scriptCode.lazyValues = true;
  return callback("", value as () => T);
}

/** A `callback` that has to finish before it returns. */
export function syncCallback<A extends unknown[], R>(method: string, fn: (...args: A) => R): (...args: A) => R {
  const bound = callback(method, fn);
  return (...args) => assertNotPromise(`The callback of ${method}()`, bound(...args));
}

export function assertNotPromise<T>(what: string, result: T): T {
  if (!(result instanceof Promise)) return result;
  result.catch(() => {});
  throw new BuildError(`${what} returned a promise, but it must be synchronous.`, {
    remedy: "Await in the script itself, in afterEvaluate(), or in a task's action.",
  });
}

export function describeValue(value: unknown): string {
  if (typeof value === "string") return JSON.stringify(value);
  if (Array.isArray(value)) return "an array";
  if (value instanceof Promise) return "a promise";
  if (typeof value === "function") return "a function";
  return typeof value === "object" && value !== null ? "an object" : String(value);
}

/** Scripts are not type-checked when they run, so what they pass is checked here. */
export function expectString(what: string, value: unknown): string {
  if (typeof value === "string") return value;
  throw new BuildError(`${what} must be a string, but is ${describeValue(value)}.`);
}
