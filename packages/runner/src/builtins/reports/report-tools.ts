import type { BuiltInTools } from "../../phases/invocation.ts";
import type { BuiltInTasks } from "../../phases/planning/task-finder.ts";

export interface ReportTools extends BuiltInTools {
  builtIns: BuiltInTasks;
}
