import type { BuildEvent, OutputLogs, OutputStream, PrintEvent, TaskOutcome } from "../events/events.ts";
import { Spool } from "./spool.ts";

type Print = (task: string, stream: OutputStream, text: string) => void;

/** Applies `outputLogs`: it withholds a task's output until the outcome tells whether to print it. */
export class OutputFilter {
  readonly #print: Print;
  readonly #tasks = new Map<string, { mode: OutputLogs; isService: boolean; held: Spool }>();

  constructor(print: Print) {
    this.#print = print;
  }

  start({ task, isService, outputLogs: mode = "full" }: BuildEvent & { type: "task-started" }): void {
    if (mode !== "full") this.#tasks.set(task, { mode, isService, held: new Spool() });
  }

  /** Warnings, errors and what `--info` adds are not a task's output, so they always pass. */
  withholds(event: BuildEvent): boolean {
    const isOutput = event.type === "output" || (event.type === "log" && /quiet|lifecycle/.test(event.level));
    if (!isOutput || event.task === undefined) return false;
    const mode = this.#tasks.get(event.task)?.mode;
    return mode === "new-only" ? event.replayed === true : mode !== undefined;
  }

  hold({ task = "" }: PrintEvent, stream: OutputStream, text: string): void {
    const entry = this.#tasks.get(task);
    if (entry?.mode !== "none") entry?.held.add(stream, text);
  }

  finish(task: string, outcome: TaskOutcome): void {
    const entry = this.#tasks.get(task);
    // A service goes on printing, and may fail yet.
    if (!entry || (entry.isService && outcome !== "FAILED")) return;
    // An agent's output is replayed too, but it is new.
    const isShown = entry.mode === "new-only" ? outcome !== "FROM_CACHE" : outcome === "FAILED";
    if (!isShown) entry.held.drain(() => {});
    this.release(task);
  }

  /** Prints what is held for a task, and withholds no more. */
  release(task: string): void {
    this.#tasks.get(task)?.held.drain((stream, text) => this.#print(task, stream, text));
    this.#tasks.delete(task);
  }

  /** A task that has not finished when the build ends may be what ended it. */
  flush(): void {
    for (const [task, { isService }] of this.#tasks) if (!isService) this.release(task);
  }
}
