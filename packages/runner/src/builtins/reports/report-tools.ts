import type { Configurator } from "../../phases/configuration/configurator.ts";
import type { Planner } from "../../phases/planning/planner.ts";
import type { BuiltInTasks } from "../../phases/planning/task-finder.ts";

/** What a built-in task may use that a script's task may not. */
export interface ReportTools {
  configurator: Configurator;
  planner(): Planner;
  builtIns: BuiltInTasks;
}
