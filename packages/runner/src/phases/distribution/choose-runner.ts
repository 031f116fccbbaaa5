// The only file here that the rest of tsbuild imports. Most builds are not distributed, and load no other.
import type { Build } from "../../model/settings/build.ts";
import type { Agent } from "../../model/settings/distribution.ts";
import { BuildError } from "../../support/errors.ts";
import type { ExecutionContext } from "../execution/context.ts";
import type { ExecutionOptions } from "../execution/options.ts";
import type { TaskRunner } from "../execution/task-runner.ts";
import { ASSIGNMENT_VARIABLE } from "./protocol.ts";

export async function openAgent(build: Build, options: ExecutionOptions): Promise<Agent> {
  return (await import("./agent.ts")).createAgent(build, options);
}

/** The runner for a build that hands tasks to agents, or for the process in which an agent runs one of them. */
export async function distributedRunner(context: ExecutionContext): Promise<TaskRunner | undefined> {
  const { options, plan } = context;
  const { build } = context.scripts;
  const cache = context.caches.shared;
  const assignment = process.env[ASSIGNMENT_VARIABLE];
  delete process.env[ASSIGNMENT_VARIABLE];
  if (assignment !== undefined) {
    if (!cache?.pushes) throw new BuildError("The task is not cacheable, or there is no remote cache to push to.");
    return new (await import("./assigned-run.ts")).AssignedRun(JSON.parse(assignment), context, cache);
  }

  if (options.yielding.valuesOf("distribute").at(-1) !== "true") return undefined;
  const { distributor } = build.settings;
  if (!distributor) {
    throw new BuildError("--distribute needs a plugin that reaches the agents.", {
      remedy: 'In settings.ts, call settings.apply(temporalPlugin), from "@tsbuild/temporal-plugin".',
    });
  }
  if (cache?.pushes) return new (await import("./coordinator.ts")).Coordinator(distributor, context, cache);
  const lack = !plan.some(({ state }) => state.flags.cacheable)
    ? "a cacheable task"
    : `a remote cache that it may push to${options.offline || !options.buildCache ? ", and that is switched off" : ""}`;
  build.logger.warn("--distribute needs %s. Every task runs here.", lack);
  return undefined;
}
