import type { TaskOutcome } from "../events/events.ts";
import { plural } from "../support/text.ts";

export const COUNTED_AS: Record<TaskOutcome, string> = {
  SUCCESS: "executed",
  FAILED: "failed",
  FROM_CACHE: "from cache",
  UP_TO_DATE: "up-to-date",
  SKIPPED: "skipped",
  NO_SOURCE: "without source",
};

/** Such as "3 tasks: 1 executed, 2 from cache". With `isCutShort`, it was an interrupt that ended the failed ones. */
export function tallyOf(outcomes: readonly TaskOutcome[], isCutShort: boolean): string {
  const counts = Object.entries(COUNTED_AS).flatMap(([outcome, label]) => {
    const count = outcomes.filter((each) => each === outcome).length;
    return count > 0 ? [`${count} ${outcome === "FAILED" && isCutShort ? "interrupted" : label}`] : [];
  });
  return `${plural(outcomes.length, "task")}: ${counts.join(", ")}`;
}
