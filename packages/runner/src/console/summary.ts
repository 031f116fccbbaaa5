import { type Failure, isFlaky, type TaskOutcome } from "../events/events.ts";
import { formatDuration } from "../support/text.ts";
import { COUNTED_AS, tallyOf } from "./tally.ts";
import type { Timeline } from "./timeline.ts";

/** What `--summary` writes. Users' programs read it, so fields may only be added. */
export interface Summary {
  outcome: "SUCCESS" | "FAILED" | "INTERRUPTED";
  durationMs: number;
  timeSavedMs: number;
  tasks: TaskSummary[];
  notStarted: string[];
  failures: string[];
}

interface TaskSummary {
  path: string;
  outcome: TaskOutcome;
  startMs: number;
  durationMs: number;
  reasons: string[];
  cache: "local" | "remote" | null;
  timeSavedMs: number;
  attempts: number;
  flaky: boolean;
  agent: string | null;
}

/** GitHub drops a step's summary that is larger than a megabyte. */
const MOST_ROWS = 100;

/** `mask` hides secrets. It has to see each text before any escaping changes it. */
export function summarize(
  timeline: Timeline,
  failures: readonly Failure[],
  interrupted: boolean,
  mask: (text: string) => string,
): Summary {
  const tasks = Array.from(timeline.tasks.values(), (task): TaskSummary => {
    const durationMs = Math.round(task.end - task.start);
    return {
      path: mask(task.name),
      outcome: task.outcome,
      startMs: Math.round(task.start),
      durationMs,
      reasons: task.reasons.map(mask),
      cache: task.reuse?.cache ?? null,
      timeSavedMs: Math.max(0, (task.reuse?.duration ?? 0) - durationMs),
      attempts: task.attempts ?? 1,
      flaky: isFlaky(task),
      agent: task.agent ? mask(task.agent) : null,
    };
  });
  return {
    outcome: failures.length > 0 ? "FAILED" : interrupted ? "INTERRUPTED" : "SUCCESS",
    durationMs: Math.round(process.uptime() * 1000),
    timeSavedMs: tasks.reduce((sum, { timeSavedMs }) => sum + timeSavedMs, 0),
    tasks,
    notStarted: timeline.planned?.tasks().flatMap(({ path }) => (timeline.tasks.has(path) ? [] : mask(path))) ?? [],
    failures: failures.map(({ context, message }) => mask([...context, message].join("\n"))),
  };
}

/** A table for GitHub, with what needs attention first, and then the slowest tasks. */
export function renderMarkdown({ outcome, durationMs, timeSavedMs, tasks }: Summary): string {
  const verdict = { SUCCESS: "succeeded in", FAILED: "failed in", INTERRUPTED: "was interrupted after" }[outcome];
  const heading = `\n### tsbuild ${verdict} ${formatDuration(durationMs)}\n\n`;
  if (tasks.length === 0) return heading;
  const urgency = (task: TaskSummary): number => (task.outcome === "FAILED" ? 2 : Number(task.flaky));
  const shown = tasks.toSorted((a, b) => urgency(b) - urgency(a) || b.durationMs - a.durationMs).slice(0, MOST_ROWS);
  const rows = shown.map((task) => [
    codeCell(task.path),
    task.flaky ? `flaky: passed on attempt ${task.attempts}` : COUNTED_AS[task.outcome],
    task.cache ?? "",
    formatDuration(task.durationMs),
    task.timeSavedMs > 0 ? formatDuration(task.timeSavedMs) : "",
  ]);
  const table = [["Task", "Outcome", "Cache", "Time", "Saved"], ["---", "---", "---", "--:", "--:"], ...rows];
  const tally = tallyOf(
    tasks.map((task) => task.outcome),
    outcome === "INTERRUPTED",
  );
  return [
    `${heading}${tally}. Time saved: ${formatDuration(timeSavedMs)}.\n`,
    ...table.map((cells) => `| ${cells.join(" | ")} |`),
    tasks.length > shown.length ? `\nThe table leaves out the ${tasks.length - shown.length} quickest.\n` : "",
  ].join("\n");
}

/** In `code`, GitHub makes no emoji of `:a:`. Whatever Markdown or HTML could act on becomes a character reference. */
function codeCell(text: string): string {
  return `<code>${text.replace(/\p{Cc}/gu, " ").replace(/[^\p{L}\p{N} :./-]/gu, (each) => `&#${each.codePointAt(0)};`)}</code>`;
}
