import type { BuiltInTools } from "../../phases/invocation.ts";
import type { BuiltInTasks } from "../../phases/planning/task-finder.ts";

export interface ReportTools extends BuiltInTools {
  builtIns: BuiltInTasks;
  /** Has this run once the build has succeeded and let go of the terminal. It gives the exit status. Unset with `--continuous`. */
  handOver: ((run: () => Promise<number>) => void) | undefined;
}
