import { promisify } from "node:util";
import type { InputTracker, ScriptCall } from "./input-tracker.ts";

type AnyFunction = (...args: unknown[]) => unknown;

/** Hears of a script's call before it is made, and may return a function to hear its result or its error. */
export type CallListener = (call: ScriptCall, args: unknown[]) => ((outcome: unknown) => void) | undefined;

const trackers = new WeakMap<object, InputTracker>();
/** One of Node's functions may call another, and that is not a second use. */
let isInTrackedCall = false;

/** A script may pass `Date.now` itself as a lazy value. tsbuild then makes the call, so no stack would show the script. */
export function noteLazyValue(value: { name: string }): void {
  trackers.get(value)?.noteUncacheable(undefined, `passed ${value.name} as a lazy value`);
}

/** Replaces a function of `owner`, if it has one so called, by one that tells `listener` of scripts' calls. */
export function wrapFunction(tracker: InputTracker, owner: object, name: string, listener: CallListener): void {
  const original: unknown = Reflect.get(owner, name);
  if (typeof original === "function") Reflect.set(owner, name, wrap(tracker, original as AnyFunction, listener));
}

function wrap(tracker: InputTracker, original: AnyFunction, listener: CallListener): AnyFunction {
  function wrapper(this: unknown, ...args: unknown[]): unknown {
    const call = isInTrackedCall ? undefined : tracker.callOf(wrapper, true);
    if (!call) return original.apply(this, args);
    isInTrackedCall = true;
    try {
      return callAndReport(original, this, args, listener(call, args));
    } finally {
      isInTrackedCall = false;
    }
  }
  const members = Object.getOwnPropertyDescriptors(original) as Record<string | symbol, PropertyDescriptor>;
  const promised: AnyFunction | undefined = Reflect.get(original, promisify.custom);
  if (promised)
    members[promisify.custom] = { value: promised === original ? wrapper : wrap(tracker, promised, listener) };
  for (const name of ["prototype", "arguments", "caller"]) delete members[name];
  trackers.set(wrapper, tracker);
  return Object.defineProperties(wrapper, members);
}

/** The outcome may be returned, thrown, promised or passed to a callback. */
function callAndReport(
  original: AnyFunction,
  self: unknown,
  args: unknown[],
  report: ((outcome: unknown) => void) | undefined,
): unknown {
  const callback = args.at(-1);
  if (!report) return original.apply(self, args);
  if (typeof callback === "function") {
    const reportFirst = (error: unknown, ...values: unknown[]): unknown => {
      report(error ?? values[0]);
      return callback(error, ...values);
    };
    return original.apply(self, [...args.slice(0, -1), reportFirst]);
  }
  try {
    const result = original.apply(self, args);
    if (result instanceof Promise) result.then(report, report);
    else report(result);
    return result;
  } catch (error) {
    report(error);
    throw error;
  }
}

/** Replaces a property of `owner` by one that lets `listener` see, and replace, the value that a script reads. */
export function wrapProperty(
  tracker: InputTracker,
  owner: object,
  name: string,
  listener: (call: ScriptCall, value: unknown) => unknown,
): void {
  let descriptor = Object.getOwnPropertyDescriptor(owner, name);
  if (!descriptor?.configurable) return;
  const get = (): unknown => {
    const value = descriptor?.get ? descriptor.get.call(owner) : descriptor?.value;
    const call = isInTrackedCall ? undefined : tracker.callOf(get, false);
    return call ? listener(call, value) : value;
  };
  const set = (value: unknown): void => {
    descriptor = { value };
  };
  Object.defineProperty(owner, name, { get, set, configurable: true, enumerable: descriptor.enumerable ?? false });
}

/** Runs code that is known to be the loader's, and so spares each of its calls a look at the stack. */
export function withoutTracking<T>(work: () => T): T {
  const was = isInTrackedCall;
  isInTrackedCall = true;
  try {
    return work();
  } finally {
    isInTrackedCall = was;
  }
}
