import { knownOutputsOf } from "../../planning/declared-paths.ts";
import { createOutputFolders } from "../outputs/declared-outputs.ts";
import type { Strategy } from "../strategy.ts";
import { declaredStrategy, withNothingToScan } from "./declared.ts";

/** For a command that stays up. It never finishes writing, so its outputs are neither recorded nor removed. */
export const serviceStrategy: Strategy = {
  ...declaredStrategy,
  whyAlwaysRuns: () => "it is a service",
  prepareRun(task) {
    createOutputFolders(knownOutputsOf(task.state));
    return withNothingToScan(task);
  },
};
