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
import { Executor } from "./executor.ts";
import { Ledger } from "./ledger.ts";
import { remoteCacheOf } from "./remote-settings.ts";
import { Services } from "./services.ts";
import { Tools } from "./tools.ts";
import type { Workplace } from "./workplace.ts";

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
  const services = new Services(plan);
  const ledger = new Ledger(history, rootDir);
  const credentials = remote?.credentials ?? [];
  const executor = new Executor(plan, {
    ...surroundings,
    rootDir,
    host,
    history,
    ledger,
    processes,
    services,
    cache,
    credentials,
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
