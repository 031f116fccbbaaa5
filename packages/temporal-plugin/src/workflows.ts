// This runs in Temporal's sandbox. Each task is a workflow of its own, so no history grows with the size of a build.
import { condition, continueAsNew, defineQuery, defineSignal, proxyActivities, setHandler } from "@temporalio/workflow";
import type { Assignment, Receipt } from "@tsbuild/runner";

export interface Delivery {
  agent: string;
  receipt: Receipt;
}

export interface Activities {
  run(assignment: Assignment): Promise<Delivery>;
}

const RENEWALS_PER_RUN = 20;

// A task that fails is a result, so only a lost agent leads to another attempt.
const { run } = proxyActivities<Activities>({
  startToCloseTimeout: "7 days",
  heartbeatTimeout: "10s",
  retry: { maximumAttempts: 3, initialInterval: "200ms" },
  // Or it would overtake tasks of higher priority.
  allowEagerDispatch: false,
});

export function task(assignment: Assignment): Promise<Delivery> {
  return run(assignment);
}

/** Runs for as long as the build renews it. Agents stop the build's tasks when it ends. */
export async function lease(): Promise<void> {
  let isRenewed = false;
  setHandler(defineSignal("renew"), () => {
    isRenewed = true;
  });
  setHandler(defineQuery("ping"), () => true);
  for (let count = 0; count < RENEWALS_PER_RUN; count++) {
    if (!(await condition(() => isRenewed, "15s"))) return;
    isRenewed = false;
  }
  await continueAsNew();
}
