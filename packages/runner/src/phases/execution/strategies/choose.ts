import type { TaskState } from "../../../model/task/state.ts";
import type { TaskRecord } from "../../../storage/history/record.ts";
import type { ExecutionContext } from "../context.ts";
import type { Strategy } from "../strategy.ts";
import { copyStrategy } from "./copy.ts";
import { declaredStrategy } from "./declared.ts";
import { packageModeStrategy } from "./package-mode.ts";
import { serviceStrategy } from "./service.ts";
import { tracedStrategy } from "./traced.ts";

/** A new strategy gets a file in this folder, and a line here. */
export function chooseStrategy(state: TaskState, earlier: TaskRecord | undefined, context: ExecutionContext): Strategy {
  if (state.kind === "service") return serviceStrategy;
  if (state.isWrittenByTsbuild) return copyStrategy;
  if (!state.flags.observed) return declaredStrategy;
  return context.observer.modes.modeAfter(earlier?.observation, state.flags.cacheable) === "trace"
    ? tracedStrategy
    : packageModeStrategy;
}
