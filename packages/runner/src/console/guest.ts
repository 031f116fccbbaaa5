import type { OutputStream } from "../events/events.ts";
import { Modes, RESET_STYLE } from "../support/escape-codes.ts";
import type { Stage } from "./stage.ts";

/** A command that is being typed into. It writes to the screen unhindered, and what it changes there is undone. */
export class Guest {
  readonly task: string;
  readonly #stage: Stage;
  readonly #modes = new Modes();
  #hasUsedCodes = false;

  constructor(task: string, stage: Stage) {
    this.task = task;
    this.#stage = stage;
  }

  print(stream: OutputStream, text: string): void {
    this.#hasUsedCodes ||= text.includes("\x1B");
    this.#modes.follow(text);
    this.#stage.show(stream, text);
  }

  leave(): void {
    if (this.#hasUsedCodes) this.#stage.show("stdout", this.#modes.codesFor("usual") + RESET_STYLE);
  }

  return(): void {
    this.#stage.show("stdout", this.#modes.codesFor("program"));
  }
}
