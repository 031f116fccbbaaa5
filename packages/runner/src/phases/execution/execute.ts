import path from "node:path";
import type { Build } from "../../model/settings/build.ts";
import { BuildCache } from "../../storage/cache/build-cache.ts";
import { LocalCache } from "../../storage/cache/local-cache.ts";
import { History } from "../../storage/history/history.ts";
import { acquireLock } from "../../storage/lock.ts";
import type { StateDir } from "../../storage/state-dir.ts";
import { throwAll } from "../../support/errors.ts";
import { Processes } from "../../system/processes/processes.ts";
import type { Plan } from "../planning/plan.ts";
import { Commands } from "./actions/commands.ts";
import { Services } from "./actions/services.ts";
import { remoteCacheOf } from "./caching/remote-settings.ts";
import { Executor } from "./executor.ts";
import { readRepeater } from "./fingerprint/reads.ts";
import { Tools } from "./fingerprint/tools.ts";
import { Owners } from "./outputs/owners.ts";
import { Results } from "./results.ts";
import type { Workplace } from "./run-parts.ts";

export type Surroundings = Pick<
  Workplace,
  "options" | "supervision" | "observer" | "loader" | "listeners" | "flushOutput"
> & {
  stateDir: StateDir;
  /** Reports need no lock, so they work while another build runs. */
  needsLock: boolean;
  caching: { maxSize: number; offline: boolean } | undefined;
};

/** Runs a plan, and throws its failures. */
export async function execute(plan: Plan, build: Build, surroundings: Surroundings): Promise<void> {
  const { stateDir, supervision, caching, observer } = surroundings;
  const { host, rootDir, logger } = build;
  const { interrupt } = supervision;
  const remote = caching && !caching.offline ? remoteCacheOf(build.settings) : undefined;
  const warn = (message: string): void => host.emit({ type: "log", level: "warn", text: message });
  const cache =
    caching && new BuildCache(new LocalCache(build.userHome, caching.maxSize), remote?.config, interrupt, warn);
  const history = new History(stateDir, rootDir);
  const processes = new Processes(path.join(stateDir.locks, `${process.pid}-${Date.now()}.killed`));
  const commands = new Commands(processes, host.inputs.env, host.emit);
  const owners = new Owners(history, rootDir);
  const { args, cacheDebug: debug } = surroundings.options;
  const services = new Services(plan, commands);
  const results = new Results(history, owners, rootDir);
  const credentials = remote?.credentials ?? [];
  const executor = new Executor(plan, {
    ...surroundings,
    rootDir,
    host,
    history,
    results,
    processes,
    services,
    cache,
    credentials,
    commands,
    owners,
    args,
    debug,
    env: host.inputs.env,
    secrets: host.secrets,
    repeatReads: readRepeater({ rootDir, readers: host.readers, args, loader: surroundings.loader, watch: observer }),
    tools: new Tools(host.watch),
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
  try {
    await executor.runTasks();
  } finally {
    release?.();
  }
  await cache?.close();
  observer?.settled(services.anyUp);
  if (!observer && services.anyUp && executor.failures.length === 0)
    logger.lifecycle("Services are running. Press Ctrl-C to stop them.");
  await executor.keepServices();
  services.stopAll();
  await Promise.all([services.stopped(), interrupt.aborted && stopEverything()]);
  processes.close();
  throwAll(executor.failures);
}
