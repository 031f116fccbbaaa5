import path from "node:path";
import type { Build } from "../../model/settings/build.ts";
import type { ScriptLoader } from "../../scripts/script-loader.ts";
import { BuildCache } from "../../storage/cache/build-cache.ts";
import { LocalCache } from "../../storage/cache/local-cache.ts";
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
import { remoteCacheOf } from "./caching/remote-settings.ts";
import { Executor } from "./executor.ts";
import { ProjectSources } from "./fingerprint/project-sources.ts";
import { Observer } from "./observation/observer.ts";
import type { ExecutionOptions, Supervision, Watch } from "./options.ts";
import { Owners } from "./outputs/owners.ts";
import { Results } from "./results.ts";
import { createSteps } from "./steps.ts";

export interface Surroundings {
  options: ExecutionOptions;
  supervision: Supervision;
  watch: Watch | undefined;
  loader: ScriptLoader;
  overhear: Overhear;
  stateDir: StateDir;
  history: History;
  /** Reports need no lock, so they work while another build runs. */
  needsLock: boolean;
}

/** Runs a plan, and throws its failures. */
export async function execute(plan: Plan, build: Build, surroundings: Surroundings): Promise<void> {
  const { options, stateDir, history, supervision, watch, loader, overhear } = surroundings;
  const { host, rootDir, logger } = build;
  const { interrupt } = supervision;
  const { cache, credentials } = openCache(plan, build, options, interrupt);
  const owners = new Owners(history, rootDir);
  const kept = new KeptFiles(build.userHome, options.keepLimits);
  const git = new Git(rootDir, () => stateDir.emptyRepository());
  const sources = new ProjectSources(history, git, rootDir, watch);
  const results = new Results(history, owners, sources, rootDir);
  const observer = new Observer(build, options.observeMode, stateDir.dir, owners);
  const processes = new Processes(path.join(stateDir.locks, `${process.pid}-${Date.now()}.killed`));
  const commands = new Commands(processes, host.inputs.env, host.emit, supervision.keyboard);
  const services = new Services(plan, commands, supervision.services);
  const steps = createSteps(
    options,
    { host, loader, overhear },
    { rootDir, history, owners, kept, git, watch },
    { processes, commands, services, supervision },
    { results, sources, observer, cache, credentials },
  );
  const executor = new Executor(plan, options, {
    steps,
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
  const release = surroundings.needsLock ? await acquireLock(stateDir, interrupt, onWait) : undefined;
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
    release?.();
  }
  await cache?.close();
  kept.prune();
  if (services.anyUp && executor.failures.length === 0)
    logger.lifecycle("Services are running. Press Ctrl-C to stop them.");
  await executor.keepServices();
  services.stopAll();
  await Promise.all([services.stopped(), interrupt.aborted && stopEverything()]);
  processes.close();
  throwAll(executor.failures);
}

function openCache(
  plan: Plan,
  build: Build,
  options: ExecutionOptions,
  interrupt: AbortSignal,
): { cache: BuildCache | undefined; credentials: string[] } {
  if (!options.buildCache || !plan.some(({ state }) => state.cacheable || state.observed))
    return { cache: undefined, credentials: [] };
  const remote =
    options.offline || !plan.some(({ state }) => state.cacheable) ? undefined : remoteCacheOf(build.settings);
  const warn = (text: string): void => build.host.emit({ type: "log", level: "warn", text });
  const local = new LocalCache(build.userHome, options.cacheMaxSize);
  return { cache: new BuildCache(local, remote?.config, interrupt, warn), credentials: remote?.credentials ?? [] };
}
