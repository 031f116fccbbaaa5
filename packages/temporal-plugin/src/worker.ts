import os from "node:os";
import { DefaultLogger, NativeConnection, Runtime, Worker } from "@temporalio/worker";
import { type Agent, BuildError, type Logger, type Receipt } from "@tsbuild/runner";
import { runAssignment } from "./activity.ts";
import { openClient, rootMessageOf } from "./client.ts";
import type { Server } from "./server.ts";
import { workflowBundle } from "./workflow-bundle.ts";
import type { Activities } from "./workflows.ts";

interface Options {
  name: string | undefined;
  /** In milliseconds. */
  idleTimeout: number | undefined;
  logger: Logger;
  signal: AbortSignal;
}

/** The agent's side: takes tasks from the queue until it is interrupted, or has been idle for too long. */
export async function serve(server: Server, agent: Agent, options: Options): Promise<void> {
  const { logger, signal, idleTimeout = Infinity, name = `${os.hostname()}:${process.pid}` } = options;
  const { namespace, taskQueue } = server;
  Runtime.install({
    logger: new DefaultLogger("WARN", ({ message }) => logger.info("Temporal: %s", message)),
    telemetryOptions: { logging: { filter: { core: "WARN", other: "WARN" }, forward: {} } },
    shutdownSignals: [],
  });
  const client = await openClient(server);

  let running = 0;
  let lastBusy = Date.now();
  const activities: Activities = {
    async run(assignment) {
      let ending = "was cut short";
      running++;
      logger.lifecycle("%s started", assignment.task);
      try {
        const receipt = await runAssignment(assignment, agent, client, signal);
        ending = describe(receipt);
        return { agent: name, receipt };
      } finally {
        running--;
        lastBusy = Date.now();
        logger.lifecycle("%s %s", assignment.task, ending);
      }
    },
  };

  let connection: NativeConnection | undefined;
  let idleCheck: NodeJS.Timeout | undefined;
  try {
    connection = await NativeConnection.connect(server.connection);
    const worker = await Worker.create({
      connection,
      namespace,
      taskQueue,
      activities,
      identity: name,
      workflowBundle: await workflowBundle(),
      maxConcurrentActivityTaskExecutions: agent.workers,
      maxHeartbeatThrottleInterval: "2s",
      // A cached workflow would wait for this agent after it had died.
      maxCachedWorkflows: 0,
      // An idle agent that is ending finishes what it took at the last moment.
      shutdownGraceTime: "7 days",
    });
    logger.lifecycle(`Agent ${name} takes tasks from '${taskQueue}', ${agent.workers} at a time.`);
    lastBusy = Date.now();
    await worker.runUntil(
      new Promise<void>((resolve) => {
        if (signal.aborted) resolve();
        signal.addEventListener("abort", () => resolve());
        idleCheck = setInterval(() => running === 0 && Date.now() - lastBusy >= idleTimeout && resolve(), 250);
      }),
    );
    if (!signal.aborted) logger.lifecycle("The agent has been idle for %d s, and ends.", idleTimeout / 1000);
  } catch (error) {
    throw new BuildError(`The agent cannot work for ${server.connection.address}: ${rootMessageOf(error)}.`, {
      remedy: "Check the server, and the properties tsbuild.temporal.*.",
    });
  } finally {
    clearInterval(idleCheck);
    await Promise.allSettled([connection?.close(), client.connection.close()]);
  }
}

function describe(receipt: Receipt): string {
  if ("reason" in receipt) return `is left to its build, because ${receipt.reason}`;
  return receipt.outcome === "differs" ? "has other inputs here than in its build" : receipt.outcome;
}
