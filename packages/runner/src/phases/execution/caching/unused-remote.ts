import type { Build } from "../../../model/settings/build.ts";
import type { ScriptLoader } from "../../../scripts/script-loader.ts";
import { readOptionalText } from "../../../system/files/reading.ts";
import { scriptsOf } from "../../configuration/scripts.ts";
import type { Plan } from "../../planning/plan.ts";
import { hasRemoteCache } from "./remote-settings.ts";

/** A task that is not in this plan may be cacheable, and has not been created. So the scripts' text is searched too. */
export function warnOfUnusedRemoteCache(plan: Plan, build: Build, loader: ScriptLoader): void {
  const states = plan.map(({ state }) => state);
  const couldBeShared = states.filter(
    ({ flags, kind, outputs }) => flags.observed || (kind === "command" && outputs.length > 0),
  );
  if (!couldBeShared[0] || states.some(({ flags }) => flags.cacheable) || !hasRemoteCache(build.settings)) return;
  const scripts = loader.filesBehind(states.flatMap(({ project }) => scriptsOf(project)));
  if ([...scripts].some((file) => /^(?!\s*\/\/).*\.cacheable\b/m.test(readOptionalText(file) ?? ""))) return;
  build.logger.warn(
    "A remote cache is set, but no task is cacheable, so nothing is shared. Add this to settings.ts:\n  %s",
    `settings.configureTasks("${couldBeShared[0].handle.name}", (task) => { task.cacheable = true; });`,
  );
}
