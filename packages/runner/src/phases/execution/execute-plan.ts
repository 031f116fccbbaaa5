import { acquireLock } from "../../storage/lock.ts";
import { throwAll } from "../../support/errors.ts";
import type { ExecutionContext } from "./context.ts";
import { TaskLoop } from "./task-loop.ts";
import type { TaskRunner } from "./task-runner.ts";

/** Takes the checkout's lock, runs every task of the plan, waits for uploads and services, and throws the failures. */
export async function executePlan(context: ExecutionContext, runner: TaskRunner, needsLock: boolean): Promise<void> {
  const { supervision, services, processes } = context;
  const { interrupt } = supervision;
  const { logger } = context.scripts.build;
  const onWait = (pid: number): void =>
    logger.lifecycle(`Waiting for another build in this folder to finish (process ${pid}).`);
  const releaseLock = needsLock ? await acquireLock(context.stateDir, interrupt, onWait) : () => {};
  const stopEverything = (): Promise<void> => {
    services.stopAll(interrupt.reason);
    return processes.stopAll(interrupt.reason);
  };
  interrupt.addEventListener("abort", stopEverything);
  supervision.onHurry.add(() => processes.hurry());
  supervision.onPause.add(() => processes.pause());

  const loop = new TaskLoop(context, runner, releaseLock);
  await loop.runTasks().finally(releaseLock);
  await runner.close?.(loop.failures.length > 0);
  await context.caches.close();
  context.keptFiles.prune();
  context.lockfiles.save();
  context.history.removeUnusedGroups();
  if (services.anyUp && loop.failures.length === 0)
    logger.lifecycle("Services are running. Press Ctrl-C to stop them.");
  await loop.waitForServices();
  services.stopAll();
  await Promise.all([services.stopped(), interrupt.aborted && stopEverything()]);
  processes.close();
  throwAll(loop.failures);
}
