import type { Build } from "../../../model/settings/build.ts";
import type { BuildCache } from "../../../storage/cache/build-cache.ts";
import type { History } from "../../../storage/history/history.ts";
import { BuildError } from "../../../support/errors.ts";
import type { Plan, TaskNode } from "../../planning/plan.ts";
import type { Observer } from "../observation/observer.ts";
import type { ExecutionOptions, Scripts } from "../options.ts";
import type { AwayRules } from "../scheduler.ts";
import type { Steps } from "../steps.ts";
import { ASSIGNMENT_VARIABLE } from "./protocol.ts";

/** The part that a process plays in a distributed build: it hands tasks out, or it runs one for an agent. */
export interface Role {
  /** The usual steps, some of them changed. */
  steps: Steps;
  away?: AwayRules<TaskNode> | undefined;
  /** Called once no task is running. */
  close(hasFailed: boolean): Promise<void>;
}

export interface RoleTools {
  plan: Plan;
  build: Build;
  options: ExecutionOptions;
  steps: Steps;
  cache: BuildCache;
  history: History;
  observer: Observer;
  scripts: Scripts;
  interrupt: AbortSignal;
  unlock(): void;
}

/** Most builds have none, and load no more of this folder. */
export async function roleOf(
  tools: Omit<RoleTools, "cache">,
  cache: BuildCache | undefined,
): Promise<Role | undefined> {
  const { build, options, plan } = tools;
  const assignment = process.env[ASSIGNMENT_VARIABLE];
  delete process.env[ASSIGNMENT_VARIABLE];
  if (assignment !== undefined) {
    if (!cache?.pushes) throw new BuildError("The task is not cacheable, or there is no remote cache to push to.");
    return new (await import("./assigned-run.ts")).AssignedRun(JSON.parse(assignment), { ...tools, cache });
  }

  if (options.yielding.valuesOf("distribute").at(-1) !== "true") return undefined;
  const { distributor } = build.settings;
  if (!distributor) {
    throw new BuildError("--distribute needs a plugin that reaches the agents.", {
      remedy: 'In settings.ts, call settings.apply(temporalPlugin), from "@tsbuild/temporal-plugin".',
    });
  }
  if (cache?.pushes) return new (await import("./coordinator.ts")).Coordinator(distributor, { ...tools, cache });
  const lack = !plan.some(({ state }) => state.cacheable)
    ? "a cacheable task"
    : `a remote cache that it may push to${options.offline || !options.buildCache ? ", and that is switched off" : ""}`;
  build.logger.warn("--distribute needs %s. Every task runs here.", lack);
  return undefined;
}
