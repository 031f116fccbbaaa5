import type { BuildEvent, Phase, Reuse, TaskOutcome } from "../events/events.ts";

/** Times are milliseconds since the process started. */
export interface Span {
  name: string;
  start: number;
  end: number;
}

export interface TaskSpan extends Span {
  outcome: TaskOutcome;
  reasons: readonly string[];
  /** Tasks that overlap in time have different lanes. */
  lane: number;
  /** The agent that ran it, if one did. */
  agent?: string | undefined;
  attempts?: number | undefined;
  reuse?: Reuse | undefined;
}

/** Records what happened when. */
export class Timeline {
  readonly phases: Span[] = [{ name: "start-up", start: 0, end: 0 }];
  readonly tasks = new Map<string, TaskSpan>();
  /** Unset until the build has a plan. */
  planned: (BuildEvent & { type: "planned" }) | undefined;
  readonly #lanes: (string | undefined)[] = [];
  #hasService = false;

  handle(event: BuildEvent): void {
    const now = process.uptime() * 1000;
    if (event.type === "phase" || event.type === "finished")
      this.#enter(event.type === "phase" ? event.phase : undefined, now);
    else if (event.type === "planned") this.planned = event;
    else if (event.type === "task-started") {
      this.#hasService ||= event.isService;
      const free = this.#lanes.indexOf(undefined);
      const lane = free < 0 ? this.#lanes.length : free;
      this.#lanes[lane] = event.task;
      this.tasks.set(event.task, { name: event.task, start: now, end: now, outcome: "FAILED", reasons: [], lane });
    } else if (event.type === "task-moved") {
      const span = this.tasks.get(event.task);
      if (span) span.agent = event.agent;
    } else if (event.type === "task-finished") {
      const span = this.tasks.get(event.task);
      if (!span) return;
      if (this.#lanes[span.lane] === event.task) {
        this.#lanes[span.lane] = undefined;
        Object.assign(span, { end: now, reasons: event.reasons, attempts: event.attempts, reuse: event.reuse });
      }
      span.outcome = event.outcome;
    }
  }

  /** Whether every task has passed, so that only services can be keeping the build alive. */
  get hasOnlyServicesLeft(): boolean {
    const passed = [...this.tasks.values()].filter(({ outcome }) => outcome !== "FAILED");
    return this.#hasService && passed.length === this.planned?.count;
  }

  /** The chain of related tasks that took longest, which no number of workers could shorten. */
  criticalPath(): TaskSpan[] {
    const chains = new Map<string, { length: number; previous: string | undefined }>();
    const lengthOf = (path: string | undefined): number => chains.get(path ?? "")?.length ?? -1;
    const longest = (paths: Iterable<string>): string | undefined =>
      [...paths].reduce<string | undefined>((best, path) => (lengthOf(path) > lengthOf(best) ? path : best), undefined);
    for (const { path, after } of this.planned?.tasks() ?? []) {
      const span = this.tasks.get(path);
      const previous = longest(after);
      if (span) chains.set(path, { length: Math.max(0, lengthOf(previous)) + span.end - span.start, previous });
    }
    const chain: TaskSpan[] = [];
    for (let path = longest(chains.keys()); path !== undefined; path = chains.get(path)?.previous)
      chain.push(this.tasks.get(path) as TaskSpan);
    return chain.reverse();
  }

  #enter(phase: Phase | undefined, now: number): void {
    (this.phases.at(-1) as Span).end = now;
    if (phase) this.phases.push({ name: phase, start: now, end: now });
  }
}
