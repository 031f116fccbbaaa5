import type { Assignment } from "../../model/settings/distribution.ts";

/** Holds the assignment of a process that an agent has started. That process sends its receipt as a message. */
export const ASSIGNMENT_VARIABLE = "TSBUILD_ASSIGNMENT";

/** These say where the cache and the state are, which each machine decides for itself. */
export function isRunnerProperty(name: string): boolean {
  return /^(?:tsbuild|org\.gradle|systemProp\.(?:tsbuild|org\.gradle))\./i.test(name);
}

/** What comes from a queue is checked before any of it reaches a command line. */
export function isAssignment(value: Partial<Assignment> | undefined): boolean {
  const isObject = (each: unknown): each is object => typeof each === "object" && each !== null;
  const { build, task, inputs, properties, options } = value ?? {};
  return (
    typeof build === "string" &&
    typeof inputs === "string" &&
    typeof task === "string" &&
    /^:[^\0]+$/.test(task) &&
    isObject(options) &&
    isObject(properties) &&
    Object.entries(properties).every(
      ([name, text]) => /^[^=\0]+$/.test(name) && !isRunnerProperty(name) && typeof text === "string",
    )
  );
}
