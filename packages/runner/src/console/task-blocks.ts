import type { OutputStream, TaskOutcome } from "../events/events.ts";
import type { LogGroups } from "./log-groups.ts";
import type { ScreenWithFooter } from "./screen-with-footer.ts";
import { Spool } from "./spool.ts";

/** The line above a task's output, or nothing. `outcome` is unknown while it runs. */
export type Heading = (task: string, outcome: TaskOutcome | undefined, hasOutput: boolean) => string | undefined;

/** Keeps each task's output in one block. A task that runs alone streams, and the others' blocks wait for it. */
export class TaskBlocks {
  readonly #display: ScreenWithFooter;
  readonly #heading: Heading;
  /** If set, no task streams, since only its outcome tells whether to fold its output. */
  groups: LogGroups | undefined;
  readonly #running = new Map<string, Spool>();
  readonly #finished: { task: string; outcome: TaskOutcome; spool: Spool }[] = [];
  /** The headings of tasks that had nothing to do. They come by the hundred, and one write serves them all. */
  #idle = "";
  #streaming: string | undefined;

  constructor(display: ScreenWithFooter, heading: Heading) {
    this.#display = display;
    this.#heading = heading;
  }

  start(task: string): void {
    this.#running.set(task, new Spool());
  }

  /** Lets this task stream from now on, even if another does. */
  promote(task: string): void {
    const spool = this.#running.get(task);
    if (!spool || task === this.#streaming) return;
    this.#streaming = task;
    this.#writeHeading(task, undefined, true);
    spool.drain((stream, text) => this.#write(stream, text));
  }

  /** `holds` keeps it back even from a task that runs alone, whose outcome is about to be known. */
  print(task: string | undefined, stream: OutputStream, text: string, holds = false): void {
    const spool = task === undefined || task === this.#streaming ? undefined : this.#running.get(task);
    if (spool) {
      spool.add(stream, text);
      if (!holds) this.#streamIfAlone();
    } else this.#write(stream, text);
  }

  finish(task: string, outcome: TaskOutcome): void {
    const spool = this.#running.get(task) ?? new Spool();
    this.#running.delete(task);
    if (task === this.#streaming) {
      this.#streaming = undefined;
      if (outcome !== "SUCCESS") this.#writeHeading(task, outcome, true);
    } else {
      this.#finished.push({ task, outcome, spool });
    }
    if (this.#streaming === undefined) this.#printFinished();
    // The next task starts at once, so whether one is really left alone shows only after that.
    if (this.#running.size === 1) setImmediate(() => this.#streamIfAlone());
  }

  printIdle(): void {
    if (this.#idle === "") return;
    this.#display.write("stdout", this.#idle);
    this.#idle = "";
  }

  /** Prints whatever is still waiting. */
  flush(): void {
    this.#streaming = undefined;
    this.#printFinished();
    this.printIdle();
    for (const [task, spool] of this.#running) if (!spool.isEmpty) this.#printBlock(task, undefined, spool);
  }

  /** Ends a line that a task left open, unless that task is still writing. */
  endFinishedLine(): void {
    if (this.#streaming === undefined) this.#display.endLine();
  }

  #streamIfAlone(): void {
    if (this.groups || this.#streaming !== undefined || this.#running.size !== 1) return;
    for (const [task, spool] of this.#running) {
      if (spool.isEmpty) return;
      this.#streaming = task;
      this.#printBlock(task, undefined, spool);
    }
  }

  #printFinished(): void {
    for (const { task, outcome, spool } of this.#finished.splice(0)) this.#printBlock(task, outcome, spool);
  }

  #printBlock(task: string, outcome: TaskOutcome | undefined, spool: Spool): void {
    const { groups } = this;
    if (groups && spool.hasText && outcome !== undefined && outcome !== "FAILED") {
      this.#display.endLine();
      this.#write("stdout", groups.open(this.#heading(task, outcome, true) ?? task));
      // CI reads the two streams apart, so what went to standard error could land outside the group.
      spool.drain((_, text) => this.#write("stdout", groups.withoutMarkers(text)));
      this.#display.endLine();
      this.#write("stdout", groups.close());
    } else {
      this.#writeHeading(task, outcome, !spool.isEmpty);
      spool.drain((stream, text) => this.#write(stream, groups?.withoutMarkers(text) ?? text));
    }
  }

  #writeHeading(task: string, outcome: TaskOutcome | undefined, hasOutput: boolean): void {
    const heading = this.#heading(task, outcome, hasOutput);
    if (heading === undefined) return;
    this.#display.endLine();
    if (outcome === "UP_TO_DATE") {
      if (this.#idle === "") setImmediate(() => this.printIdle());
      this.#idle += `${heading}\n`;
    } else this.#write("stdout", `${heading}\n`);
  }

  #write(stream: OutputStream, text: string): void {
    if (text === "") return;
    this.printIdle();
    this.#display.write(stream, text);
  }
}
