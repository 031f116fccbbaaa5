import path from "node:path";

import type { History } from "../../storage/history/history.ts";
import { KeptFiles } from "../../storage/kept-files.ts";
import { acquireLock } from "../../storage/lock.ts";
import type { StateDir } from "../../storage/state-dir.ts";
import { throwAll } from "../../support/errors.ts";
import { Git } from "../../system/git-facts.ts";
import { Processes } from "../../system/processes/processes.ts";
import type { Plan } from "../planning/plan.ts";
import { Commands } from "./actions/commands.ts";
import { Services } from "./actions/services.ts";
import type { Overhear } from "./actions/transcript.ts";
import { Caches } from "./caching/caches.ts";
import { roleOf } from "./distribution/role.ts";
import { Executor } from "./executor.ts";
import { ProjectSources } from "./fingerprint/project-sources.ts";
import { Observer } from "./observation/observer.ts";
import type { ExecutionOptions, Scripts, Supervision, Watch } from "./options.ts";
import { Owners } from "./outputs/owners.ts";
import { Results } from "./results.ts";
import { createSteps } from "./steps.ts";

export interface Surroundings {
  options: ExecutionOptions;
  supervision: Supervision;
  watch: Watch | undefined;
  overhear: Overhear;
  stateDir: StateDir;
  history: History;
  /** Reports need no lock, so they work while another build runs. */
  needsLock: boolean;
}

/** Runs a plan, and throws its failures. */
export async function execute(plan: Plan, scripts: Scripts, surroundings: Surroundings): Promise<void> {
  const { options, stateDir, history, supervision, watch, overhear } = surroundings;
  const { build } = scripts;
  const { host, rootDir, logger } = build;
  const { interrupt } = supervision;
  const caches = new Caches(plan, scripts, options, interrupt);
  const owners = new Owners(history, rootDir);
  const kept = new KeptFiles(build.userHome, options.keepLimits);
  const git = new Git(rootDir, () => stateDir.emptyRepository());
  const sources = new ProjectSources(history, git, rootDir, watch);
  const results = new Results(history, owners, sources, rootDir);
  if (options.yielding.valuesOf("check").at(-1) === "true")
    return (await import("../checking/check.ts")).checkPlan(plan, history, results, interrupt);
  const observer = new Observer(build, options.observeMode, stateDir.dir, owners);
  const processes = new Processes(path.join(stateDir.locks, `${process.pid}-${Date.now()}.killed`));
  const commands = new Commands(processes, host.inputs.env, host.emit, supervision.keyboard);
  const services = new Services(plan, commands, supervision.services);
  const steps = createSteps(
    options,
    { host, scripts, overhear },
    { rootDir, history, owners, kept, git, watch },
    { processes, commands, services, supervision },
    { results, sources, observer, caches },
  );
  let release: (() => void) | undefined;
  const unlock = (): void => release?.();
  const role = await roleOf(
    { plan, build, options, steps, history, observer, scripts, interrupt, unlock },
    caches.shared,
  );
  const executor = new Executor(plan, options, {
    steps: role?.steps ?? steps,
    away: role?.away,
    scripts,
    results,
    sources,
    modes: observer.modes,
    services,
    interrupt,
    emit: host.emit,
    watch,
  });

  const onWait = (pid: number): void =>
    logger.lifecycle(`Waiting for another build in this folder to finish (process ${pid}).`);
  release = surroundings.needsLock ? await acquireLock(stateDir, interrupt, onWait) : undefined;
  const stopEverything = (): Promise<void> => {
    services.stopAll(interrupt.reason);
    return processes.stopAll(interrupt.reason);
  };
  interrupt.addEventListener("abort", stopEverything);
  supervision.onHurry.add(() => processes.hurry());
  supervision.onPause.add(() => processes.pause());
  try {
    await executor.runTasks();
  } finally {
    unlock();
  }
  await role?.close(executor.failures.length > 0);
  await caches.close();
  kept.prune();
  if (services.anyUp && executor.failures.length === 0)
    logger.lifecycle("Services are running. Press Ctrl-C to stop them.");
  await executor.keepServices();
  services.stopAll();
  await Promise.all([services.stopped(), interrupt.aborted && stopEverything()]);
  processes.close();
  throwAll(executor.failures);
}
