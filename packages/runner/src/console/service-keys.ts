import { CTRL_C } from "../support/escape-codes.ts";
import type { ServiceView } from "./service-view.ts";

/** All that keys can do to a build. */
export interface Controls {
  type(task: string, keys: string): void;
  restart(service: string): void;
  quit(): void;
}

const LEAVE = "\x1D";
const ESCAPE = "\x1B";
// biome-ignore lint/suspicious/noControlCharactersInRegex: an arrow key is an escape code
const KEY = /^(?:\x1B\[[0-?]*[@-~]|\x1BO.|.)/su;
/** Tab, right and down; Shift-Tab, left and up. */
const STEPS: Readonly<Record<string, number>> = {
  "\t": 1,
  "\x1B[C": 1,
  "\x1B[B": 1,
  "\x1B[Z": -1,
  "\x1B[D": -1,
  "\x1B[A": -1,
};

/** What the keys do while services are up. */
export class ServiceKeys {
  areListed = false;
  readonly #view: ServiceView;
  readonly #controls: Controls;
  readonly #interrupt: () => void;

  constructor(view: ServiceView, controls: Controls, interrupt: () => void) {
    this.#view = view;
    this.#controls = controls;
    this.#interrupt = interrupt;
  }

  hear(keys: string): void {
    if (keys.includes(CTRL_C)) {
      this.#view.stopTyping();
      this.#interrupt();
    } else for (let rest = keys; rest !== ""; ) rest = rest.slice(this.#take(rest));
  }

  /** Acts on the start of the text, and tells how much of it that was. */
  #take(keys: string): number {
    const { interactive } = this.#view;
    const taken = (interactive ? keys.split(LEAVE, 1)[0] : KEY.exec(keys)?.[0]) || LEAVE;
    if (taken === LEAVE) this.#view.stopTyping();
    else if (interactive) this.#controls.type(interactive.task, taken);
    else this.#press(taken);
    return taken.length;
  }

  #press(key: string): void {
    const view = this.#view;
    const tasks = [...view.states.keys()];
    const step = STEPS[key];
    const target = view.chosen ?? (tasks.length === 1 ? tasks[0] : undefined);
    this.areListed = key === "?" && !this.areListed;
    if (/^[1-9]$/.test(key)) view.choose(tasks[Number(key) - 1] ?? view.chosen);
    else if (step) {
      const round = [undefined, ...tasks];
      view.choose(round.at((round.indexOf(view.chosen) + step) % round.length));
    } else if (key === "a" || key === ESCAPE) view.choose(undefined);
    else if (key === "r") for (const task of target ? [target] : tasks) this.#controls.restart(task);
    else if (key === "q") this.#controls.quit();
    else if (key === "i" || key === "\r") {
      if (target && view.states.get(target) !== "exited") view.startTyping(target);
      else this.areListed = true;
    }
  }
}
