import path from "node:path";
import type { Failure } from "../events/events.ts";
import { writeAtomically } from "../system/files/writing.ts";
import type { Span, TaskSpan, Timeline } from "./timeline.ts";

/** Writes the page and the trace, and returns their paths. */
export function writeProfile(dir: string, timeline: Timeline, failures: readonly Failure[]): string[] {
  const files = { "profile.html": renderPage(timeline, failures), "trace.json": JSON.stringify(renderTrace(timeline)) };
  return Object.entries(files).map(([name, text]) => {
    writeAtomically(path.join(dir, name), [Buffer.from(text)], { shared: true });
    return path.join(dir, name);
  });
}

/** Chrome's trace event format, which Perfetto and chrome://tracing open. */
function renderTrace({ phases, tasks }: Timeline): object {
  const event = ({ name, start, end }: Span, cat: string, tid: number): object => ({
    name,
    cat,
    ph: "X",
    pid: 1,
    tid,
    ts: Math.round(start * 1000),
    dur: Math.round((end - start) * 1000),
  });
  const taskEvents = Array.from(tasks.values(), (task) => ({
    ...event(task, "task", task.lane + 1),
    args: { outcome: task.outcome, reasons: task.reasons, agent: task.agent },
  }));
  return { displayTimeUnit: "ms", traceEvents: [...phases.map((phase) => event(phase, "phase", 0)), ...taskEvents] };
}

/** Markup that `html` has made. Anything else that goes into it is escaped, so a name can only ever be text. */
class Markup {
  readonly text: string;

  constructor(text: string) {
    this.text = text;
  }
}

function html(parts: TemplateStringsArray, ...values: (string | number | Markup | Markup[])[]): Markup {
  const render = (value: string | number | Markup): string =>
    value instanceof Markup
      ? value.text
      : String(value).replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
  return new Markup(
    parts.reduce((text, part, index) => text + [values[index - 1] ?? ""].flat().map(render).join("") + part),
  );
}

const STYLE = new Markup(`
  :root { color-scheme: light dark; font: 14px/1.5 system-ui, sans-serif }
  body { max-width: 1100px; margin: 2rem auto; padding: 0 1rem }
  table { width: 100%; border-collapse: collapse }
  th, td { padding: .25rem .5rem; border-bottom: 1px solid #8883; text-align: left; vertical-align: top; overflow-wrap: anywhere }
  .time { text-align: right; white-space: nowrap; font-variant-numeric: tabular-nums }
  td:first-child { min-width: 14rem }
  .outcome { white-space: nowrap }
  .track { width: 38% }
  .bar { height: .9rem; margin-top: .2rem; min-width: 2px; border-radius: 2px; background: #8b949e }
  .SUCCESS { background: #2f81f7 } .FAILED { background: #e5484d } .FROM_CACHE { background: #2da44e }
  .critical { font-weight: 600 } .critical .bar { outline: 2px solid #e3a008 }
  pre { white-space: pre-wrap; padding: .75rem; border-left: 3px solid #e5484d; background: #8881 }`);

function renderPage(timeline: Timeline, failures: readonly Failure[]): string {
  const total = timeline.phases.at(-1)?.end ?? 1;
  const critical = new Set(timeline.criticalPath());
  const time = (milliseconds: number): string => `${Math.round(milliseconds).toLocaleString("en")} ms`;
  const percent = (milliseconds: number): string => ((100 * milliseconds) / total).toFixed(2);
  const timing = ({ start, end }: Span, kind: string): Markup =>
    html`<td class="time">${time(end - start)}</td><td class="track"><div class="bar ${kind}" style="margin-left:${percent(start)}%;width:${percent(end - start)}%"></div></td>`;
  const taskRow = (task: TaskSpan): Markup =>
    html`<tr class="${critical.has(task) ? "critical" : ""}"><td>${task.name}${task.agent ? ` on ${task.agent}` : ""}</td><td class="outcome">${task.outcome.replaceAll("_", "-")}</td>${timing(task, task.outcome)}
<td>${task.reasons.map((reason) => html`<div>${reason}</div>`)}</td></tr>\n`;

  return html`<!doctype html>
<html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>tsbuild profile</title><style>${STYLE}</style></head><body>
<h1>Build ${failures.length > 0 ? "failed" : "succeeded"} in ${time(total)}</h1>
${failures.map(({ context, message }) => html`<pre>${[...context, message].join("\n")}</pre>`)}
<h2>Phases</h2>
<table>${timeline.phases.map((phase) => html`<tr><td>${phase.name}</td>${timing(phase, "SUCCESS")}</tr>`)}</table>
<h2>Critical path</h2>
<p>The longest chain of related tasks took ${time([...critical].reduce((sum, { start, end }) => sum + end - start, 0))}. It is outlined in the timeline.</p>
<ol>${[...critical].map(({ name, start, end }) => html`<li>${name} (${time(end - start)})</li>`)}</ol>
<h2>Timeline</h2>
<table><tr><th>Task</th><th>Outcome</th><th class="time">Time</th><th></th><th>Why it ran</th></tr>
${[...timeline.tasks.values()].map(taskRow)}</table>
</body></html>\n`.text;
}
