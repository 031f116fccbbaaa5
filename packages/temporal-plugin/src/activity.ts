import { ApplicationFailure, Context } from "@temporalio/activity";
import { type Client, WorkflowFailedError } from "@temporalio/client";
import type { Agent, Assignment, Receipt } from "@tsbuild/runner";
import { leaseIdOf } from "./client.ts";

const HEARTBEAT_EVERY = 1000;

/** Runs an assignment until it is done, or Temporal cancels it, or its build's lease ends, or the agent is `stopping`. */
export async function runAssignment(
  assignment: Assignment,
  agent: Agent,
  client: Client,
  stopping: AbortSignal,
): Promise<Receipt> {
  const context = Context.current();
  const lease = client.workflow.getHandle(leaseIdOf(assignment.build));
  const over = new AbortController();
  const abandon = (): void => over.abort(ApplicationFailure.nonRetryable("Its build is over."));
  const heartbeats = setInterval(() => context.heartbeat(), HEARTBEAT_EVERY);
  try {
    if ((await lease.describe()).status.name !== "RUNNING") abandon();
    over.signal.throwIfAborted();
    client
      .withAbortSignal(over.signal, () => lease.result())
      .then(abandon, (error) => error instanceof WorkflowFailedError && abandon());
    return await agent.run(assignment, AbortSignal.any([over.signal, context.cancellationSignal, stopping]));
  } catch (error) {
    over.signal.throwIfAborted();
    throw stopping.aborted ? ApplicationFailure.retryable("Its agent was stopped.") : error;
  } finally {
    clearInterval(heartbeats);
    over.abort();
  }
}
