// Scripts are not type-checked when they run, so what they assign to a task's settings is checked here.
import { OUTPUT_LOGS, type OutputLogs } from "../../events/events.ts";
import { BuildError } from "../../support/errors.ts";
import { enumerate } from "../../support/text.ts";
import { describeValue } from "../scope.ts";

export function expectTimeout(milliseconds: number | undefined): number | undefined {
  if (milliseconds === undefined || (typeof milliseconds === "number" && milliseconds > 0)) return milliseconds;
  throw new BuildError(`A timeout must be a positive number of milliseconds, but is ${describeValue(milliseconds)}.`);
}

export function expectRetries(retries: number): number {
  if (Number.isSafeInteger(retries) && retries >= 0) return retries;
  throw new BuildError(`retries must be a whole number, zero or more, but is ${describeValue(retries)}.`, {
    remedy: "Write task.retries = 2 to allow three attempts in all.",
  });
}

export function expectOutputLogs(mode: OutputLogs | undefined): OutputLogs | undefined {
  if (mode === undefined || OUTPUT_LOGS.includes(mode)) return mode;
  throw new BuildError(`outputLogs cannot be ${describeValue(mode)}.`, {
    remedy: `Use ${enumerate(
      OUTPUT_LOGS.map((each) => `"${each}"`),
      "or",
    )}.`,
  });
}
