import { BuildError } from "../../support/errors.ts";
import { didYouMean } from "../../support/suggest.ts";
import { BUILT_IN, type TaskState } from "./state.ts";

/** Scripts are not type-checked when they run, so `task.dependsOn = […]` or `task.cachable = true` would pass unseen. */
export function checkAssignedFields({ task, handle, project, id }: TaskState, known: readonly string[]): void {
  for (const name of Object.keys(task)) {
    if (known.includes(name)) continue;
    const { writable, value } = Object.getOwnPropertyDescriptor(task, name) ?? {};
    if (!writable || typeof value === "function") continue;
    if (name in handle.type.prototype) {
      throw new BuildError(`${name} is a method, and cannot be assigned.`, { remedy: `Write task.${name}(…).` });
    }
    // A type from a script may have fields that start out undefined.
    if (!Object.hasOwn(handle.type, BUILT_IN)) continue;
    const hint = didYouMean(name, ["description", "group", "enabled", "cacheable", "timeout", "retries", "outputLogs"]);
    project.logger.warn("%s", `Task '${id}' has no setting '${name}', so assigning it has no effect.${hint}`);
  }
}
