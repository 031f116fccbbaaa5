import type { OutputStream } from "../events/events.ts";
import { Modes, RESET_STYLE } from "../support/escape-codes.ts";
import type { ScreenWithFooter } from "./screen-with-footer.ts";

/** A command that is being typed into. It writes to the screen unhindered, and what it changes there is undone. */
export class InteractiveProcess {
  readonly task: string;
  readonly #display: ScreenWithFooter;
  readonly #modes = new Modes();
  #hasUsedCodes = false;

  constructor(task: string, display: ScreenWithFooter) {
    this.task = task;
    this.#display = display;
  }

  print(stream: OutputStream, text: string): void {
    this.#hasUsedCodes ||= text.includes("\x1B");
    this.#modes.follow(text);
    this.#display.show(stream, text);
  }

  leave(): void {
    if (this.#hasUsedCodes) this.#display.show("stdout", this.#modes.codesFor("usual") + RESET_STYLE);
  }

  return(): void {
    this.#display.show("stdout", this.#modes.codesFor("program"));
  }
}
