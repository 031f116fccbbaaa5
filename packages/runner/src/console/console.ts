import type { BuildEvent, OutputStream } from "../events/events.ts";
import { isInBackground, isOnTerminal, isTerminal, windowSize } from "../system/processes/own-terminal.ts";
import { type ConsoleOptions, ConsoleReporter, type Style, styleOf } from "./console-reporter.ts";
import { Keyboard } from "./keyboard.ts";
import { ScreenWithFooter } from "./screen-with-footer.ts";
import { type Controls, ServiceKeys } from "./service-keys.ts";
import { ServiceView } from "./service-view.ts";
import { statusLines } from "./status-line.ts";
import type { Screen } from "./terminal.ts";

export type { Controls };

/** A shell sends no signal when it brings a running job to the front. */
const LOOK_AGAIN_AFTER = 500;

/** The screen and the keyboard, for one build or many in turn, and for the services that outlive them. */
export class Console implements Screen {
  readonly #display: ScreenWithFooter;
  readonly #controls: Controls;
  readonly #keyboard = new Keyboard();
  #parts: { style: Style; reporter: ConsoleReporter; services: ServiceView; keys: ServiceKeys } | undefined;
  /** The interactive task, and whether its keys go through us. */
  #typist: { task: string; isRelayed: boolean } | undefined;
  #hasFailed = false;
  #isAway = false;
  #lookAgain: NodeJS.Timeout | undefined;
  #followsWindow = false;

  constructor(screen: Screen, controls: Controls) {
    this.#display = new ScreenWithFooter(screen);
    this.#controls = controls;
    process.on("exit", () => this.close());
  }

  /** Call this before a build's first event. `startedAt` is by `process.uptime()`. */
  begin(options: ConsoleOptions, startedAt = 0): void {
    const style = styleOf(options, process.env);
    const services = this.#parts?.services ?? new ServiceView(this.#display, style.palette, isOnTerminal());
    const keys =
      this.#parts?.keys ?? new ServiceKeys(services, this.#controls, () => this.#keyboard.signalJob("SIGINT"));
    const reporter = new ConsoleReporter({ ...options, startedAt }, style, this.#display, services);
    this.#parts = { style, reporter, services, keys };
  }

  write(stream: OutputStream, text: string): void {
    this.#display.endLine();
    this.#display.write(stream, text);
  }

  handle(event: BuildEvent): void {
    const typist = this.#typist;
    if (event.type === "keyboard") {
      this.#typist = event;
      this.#parts?.services.choose(undefined);
      this.#display.setFooter("services", []);
    } else if (event.type === "task-finished" && event.task === typist?.task) this.#typist = undefined;
    else if (event.type === "finished") this.#hasFailed = event.failures.length > 0;
    this.#parts?.reporter.handle(event);
    if (event.type === "finished") this.end();
    else if (event.type === "service" || typist !== this.#typist) this.#refresh();
  }

  /** The build is over, perhaps because its process died. */
  end(): void {
    this.#typist = undefined;
    this.#parts?.reporter.close();
    this.#refresh();
  }

  /** Hands the terminal back as it was, until the returned function is called. */
  stepAway(): () => void {
    const interactive = this.#parts?.reporter.interactive ?? this.#parts?.services.interactive;
    this.#isAway = true;
    this.#refresh();
    this.#display.eraseFooter();
    interactive?.leave();
    return () => {
      interactive?.return();
      this.#isAway = false;
      this.#refresh();
    };
  }

  close(): void {
    this.#isAway = true;
    this.end();
    this.#parts?.services.flush();
    this.#parts?.services.choose(undefined);
  }

  /** Gives the keyboard to whoever is due it, and draws the status line. */
  #refresh(): void {
    if (!this.#parts) return;
    const { style, services, keys } = this.#parts;
    const hasStatus = services.states.size > 0 && style.isLive && isOnTerminal();
    const isHere = (hasStatus || this.#typist !== undefined) && this.#isInFront();
    const typist = isHere ? this.#typist : undefined;
    const isShown = isHere && !typist;
    if (isShown && !this.#followsWindow) process.stdout.on("resize", () => this.#refresh());
    this.#followsWindow ||= isShown;
    const hasKeyboard = isShown && isTerminal(0);
    const press = (text: string): void => {
      keys.hear(text);
      this.#refresh();
    };
    const relay = typist?.isRelayed ? (text: string): void => this.#controls.type(typist.task, text) : undefined;
    this.#keyboard.listen(hasKeyboard ? press : relay);

    const { states, chosen, interactive } = services;
    const hidesFailure = this.#hasFailed && chosen !== undefined;
    const status = { services: states, chosen, hasKeyboard, hidesFailure, showsKeys: keys.areListed };
    this.#display.setFooter(
      "services",
      isShown && !interactive ? statusLines(status, windowSize(), style.palette) : [],
    );
  }

  #isInFront(): boolean {
    clearTimeout(this.#lookAgain);
    if (this.#isAway) return false;
    if (this.#keyboard.isReading || !isInBackground()) return true;
    this.#lookAgain = setTimeout(() => this.#refresh(), LOOK_AGAIN_AFTER).unref();
    return false;
  }
}
