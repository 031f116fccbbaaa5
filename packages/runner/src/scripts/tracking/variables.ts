import { variableKey } from "../../system/processes/variables.ts";
import { addValue, type InputTracker, type ScriptCall } from "./input-tracker.ts";
import { wrapProperty } from "./wrapping.ts";

/** Gives scripts that are configuring a `process.env` which records what they read from it. */
export function trackVariables(tracker: InputTracker): void {
  const env = process.env;
  const noteRead = (call: ScriptCall, name: string): void => {
    tracker.variablesRead.add(name);
    addValue(call, `environment variable '${variableKey(name)}'`, JSON.stringify(env[name]));
    call.inputs.variables.set(name, env[name] ?? "");
  };
  const reading = <T>(read: (target: object, name: string | symbol) => T): typeof read => {
    const trap: typeof read = (target, name) => {
      const call = typeof name === "string" && !(name in Object.prototype) ? tracker.callOf(trap, true) : undefined;
      if (call) noteRead(call, String(name));
      return read(target, name);
    };
    return trap;
  };
  const changing = <Args extends unknown[]>(change: (...args: Args) => boolean): typeof change => {
    const trap: typeof change = (...args) => {
      const call = tracker.callOf(trap, true);
      if (call) tracker.noteUncacheable(call.script, "changed process.env");
      return change(...args);
    };
    return trap;
  };
  const ownKeys = (): string[] => {
    const call = tracker.callOf(ownKeys, true);
    if (call) tracker.noteUncacheable(call.script, "listed process.env");
    if (call) addValue(call, "the list of environment variables", Object.keys(env).sort().join());
    return Object.keys(env);
  };
  const tracked = new Proxy(env, {
    get: reading((target, name) => Reflect.get(target, name)),
    has: reading(Reflect.has),
    // Listing the names asks for each descriptor, and that is not yet a read of its value.
    getOwnPropertyDescriptor: (target, name) =>
      Reflect.getOwnPropertyDescriptor(target, name) ?? void tracked[name as string],
    set: changing((target, name, value) => Reflect.set(target, name, value)),
    defineProperty: changing(Reflect.defineProperty),
    deleteProperty: changing(Reflect.deleteProperty),
    ownKeys,
  }) as NodeJS.ProcessEnv;
  wrapProperty(tracker, process, "env", (_, value) => (value === env ? tracked : value));

  // A proxy cannot be cloned, so it is copied first.
  const withoutProxy = (value: unknown): unknown => {
    if (value === tracked) {
      // The copy is made here, where the stack no longer shows a script, so every variable counts as read.
      const call = tracker.callOf(structuredClone, true);
      if (call) tracker.noteUncacheable(call.script, "listed process.env");
      if (call) for (const name of Object.keys(env)) noteRead(call, name);
      return { ...env };
    }
    const isHolder =
      typeof value === "object" && value?.constructor === Object && Object.values(value).includes(tracked);
    return isHolder
      ? Object.fromEntries(Object.entries(value).map(([name, each]) => [name, withoutProxy(each)]))
      : value;
  };
  const clone = structuredClone;
  globalThis.structuredClone = ((value: unknown, ...rest: []) => clone(withoutProxy(value), ...rest)) as typeof clone;
}
