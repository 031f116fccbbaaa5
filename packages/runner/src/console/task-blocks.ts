import type { OutputStream, TaskOutcome } from "../events/events.ts";
import { Spool } from "./spool.ts";
import type { Screen } from "./terminal.ts";

/** The line above a task's output, or nothing. `outcome` is unknown while it runs. */
export type Heading = (task: string, outcome: TaskOutcome | undefined, hasOutput: boolean) => string | undefined;

/** Keeps each task's output in one block. A task that runs alone streams, and the others' blocks wait for it. */
export class TaskBlocks {
  readonly #screen: Screen;
  readonly #heading: Heading;
  readonly #running = new Map<string, Spool>();
  readonly #finished: { task: string; outcome: TaskOutcome; spool: Spool }[] = [];
  /** For each service, the line that it has begun on each stream. */
  readonly #services = new Map<string, Record<OutputStream, string>>();
  /** The headings of tasks that had nothing to do. They come by the hundred, and one write serves them all. */
  #idle = "";
  #streaming: string | undefined;
  #openLine: OutputStream | undefined;

  constructor(screen: Screen, heading: Heading) {
    this.#screen = screen;
    this.#heading = heading;
  }

  start(task: string, isService: boolean): void {
    if (isService) this.#services.set(task, { stdout: "", stderr: "" });
    else this.#running.set(task, new Spool());
  }

  /** `holds` keeps it back even from a task that runs alone, whose outcome is about to be known. */
  print(task: string | undefined, stream: OutputStream, text: string, holds = false): void {
    const spool = task === undefined || task === this.#streaming ? undefined : this.#running.get(task);
    if (spool) {
      spool.add(stream, text);
      if (!holds) this.#streamIfAlone();
    } else if (task !== undefined && this.#services.has(task)) this.#printPrefixed(task, stream, text);
    else this.#write(stream, text);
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
    this.#screen.write("stdout", this.#idle);
    this.#idle = "";
  }

  /** Prints whatever is still waiting. */
  flush(): void {
    this.#streaming = undefined;
    this.#printFinished();
    this.printIdle();
    for (const [task, spool] of this.#running) if (!spool.isEmpty) this.#printBlock(task, undefined, spool);
    for (const [task, begun] of this.#services) {
      for (const stream of ["stdout", "stderr"] as const)
        if (begun[stream] !== "") this.#printPrefixed(task, stream, "\n");
    }
  }

  /** Ends a line that a task left open. */
  endLine(): void {
    if (this.#openLine) this.#write(this.#openLine, "\n");
  }

  /** The same, unless the task that left it open is still writing. */
  endFinishedLine(): void {
    if (this.#streaming === undefined) this.endLine();
  }

  #streamIfAlone(): void {
    if (this.#streaming !== undefined || this.#running.size !== 1) return;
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
    this.#writeHeading(task, outcome, !spool.isEmpty);
    spool.drain((stream, text) => this.#write(stream, text));
  }

  #printPrefixed(task: string, stream: OutputStream, text: string): void {
    const begun = this.#services.get(task) ?? { stdout: "", stderr: "" };
    const lines = (begun[stream] + text).split("\n");
    begun[stream] = (lines.at(-1) ?? "").length > 1 << 16 ? "" : (lines.pop() ?? "");
    if (lines.length === 0) return;
    this.endLine();
    this.#write(stream, lines.map((line) => `[${task}] ${line}\n`).join(""));
  }

  #writeHeading(task: string, outcome: TaskOutcome | undefined, hasOutput: boolean): void {
    const heading = this.#heading(task, outcome, hasOutput);
    if (heading === undefined) return;
    this.endLine();
    if (outcome === "UP_TO_DATE") {
      if (this.#idle === "") setImmediate(() => this.printIdle());
      this.#idle += `${heading}\n`;
    } else this.#write("stdout", `${heading}\n`);
  }

  #write(stream: OutputStream, text: string): void {
    if (text === "") return;
    this.printIdle();
    this.#screen.write(stream, text);
    this.#openLine = text.endsWith("\n") ? undefined : stream;
  }
}
