import type { PrintEvent } from "../../../events/events.ts";

/** Passes on what a task prints, with secrets masked, until the returned function is called. */
export type ListenToTask = (task: string, hear: (event: PrintEvent) => void) => () => void;

const LONGEST = 4 * 1024 * 1024;

/** What a task has printed, so that a cache hit can print it again. */
export class CapturedLog {
  readonly events: PrintEvent[] = [];
  warned = false;
  #room: number;

  constructor(isWanted: boolean) {
    this.#room = isWanted ? LONGEST : -1;
  }

  readonly hear = (event: PrintEvent): void => {
    if (event.type === "log" && event.level === "warn") this.warned = true;
    if (
      this.#room < 0 ||
      (event.type === "log" && (event.revealsSecrets || event.level === "info" || event.level === "debug"))
    )
      return;
    this.#room -= event.text.length;
    const last = this.events.at(-1);
    if (this.#room < 0)
      this.events.push({ type: "log", level: "lifecycle", text: "(The cache keeps no more of this task's output.)" });
    // In one piece, so that a redrawn line can be told from its drafts when it is replayed.
    else if (last?.type === "output" && event.type === "output" && last.stream === event.stream)
      last.text += event.text;
    else this.events.push({ ...event });
  };
}
