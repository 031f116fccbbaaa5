import {
  type BuildEvent,
  type Failure,
  isFlaky,
  LOG_LEVELS,
  type LogLevel,
  type OutputStream,
  type PrintEvent,
  type TaskOutcome,
} from "../events/events.ts";
import { asPlainText } from "../support/escape-codes.ts";
import { memoize } from "../support/lazy.ts";
import { formatDuration, plural } from "../support/text.ts";
import { isTerminal } from "../system/processes/own-terminal.ts";
import { formatFailure } from "./failure-text.ts";
import { InteractiveProcess } from "./interactive-process.ts";
import { LiveView } from "./live-view.ts";
import { logGroupsFor } from "./log-groups.ts";
import { OutputFilter } from "./output-filter.ts";
import type { ScreenWithFooter } from "./screen-with-footer.ts";
import type { ServiceView } from "./service-view.ts";
import { tallyOf } from "./tally.ts";
import { TaskBlocks } from "./task-blocks.ts";
import { createPalette, type Palette } from "./terminal.ts";

export interface ConsoleOptions {
  logLevel: LogLevel;
  console: "auto" | "plain" | "rich" | "verbose";
  warningMode: "all" | "summary" | "none" | "fail";
  stacktrace: boolean;
}

export interface Style {
  isRich: boolean;
  /** It has a footer that is redrawn. */
  isLive: boolean;
  hasColour: boolean;
  palette: Palette;
}

export function styleOf(options: ConsoleOptions, env: Readonly<Record<string, string | undefined>>): Style {
  const isRich = options.console === "auto" ? env.TERM !== "dumb" && isTerminal(1) : options.console !== "plain";
  const hasColour = isRich && !env.NO_COLOR;
  return { isRich, isLive: isRich && shows(options, "lifecycle"), hasColour, palette: createPalette(hasColour) };
}

function shows({ logLevel }: ConsoleOptions, level: LogLevel): boolean {
  return LOG_LEVELS.indexOf(level) <= LOG_LEVELS.indexOf(logLevel);
}

/** Prints one build. */
export class ConsoleReporter {
  /** The task that has the keyboard, and with it the screen. */
  interactive: InteractiveProcess | undefined;
  readonly #options: ConsoleOptions;
  readonly #display: ScreenWithFooter;
  readonly #services: ServiceView;
  readonly #palette: Palette;
  readonly #blocks: TaskBlocks;
  readonly #live: LiveView | undefined;
  readonly #elapsed: () => string;
  readonly #outcomes = new Map<string, TaskOutcome>();
  readonly #flaky = new Map<string, number | undefined>();
  readonly #filter = new OutputFilter((task, stream, text) => this.#show(task, stream, text, true));
  /** A terminal shows progress as it happens, so only tasks with something to say leave a heading there. */
  readonly #headsEveryTask: boolean;
  readonly #keepsReplayedCodes = memoize(() => isTerminal(1));
  #isMachineReadable = false;
  #warnings = 0;

  constructor(
    options: ConsoleOptions & { startedAt: number },
    style: Style,
    display: ScreenWithFooter,
    services: ServiceView,
  ) {
    this.#options = options;
    this.#display = display;
    this.#services = services;
    this.#palette = style.palette;
    this.#elapsed = () => formatDuration((process.uptime() - options.startedAt) * 1000);
    this.#headsEveryTask = !style.isRich || options.console === "verbose";
    this.#live = style.isLive ? new LiveView(display, style.palette, style.hasColour, this.#elapsed) : undefined;
    this.#blocks = new TaskBlocks(display, (task, outcome, hasOutput) => this.#heading(task, outcome, hasOutput));
  }

  handle(event: BuildEvent): void {
    if (!this.#isMachineReadable && !this.#filter.withholds(event)) this.#live?.handle(event);
    switch (event.type) {
      case "output":
        this.#print(event, event.stream, event.text);
        return;
      case "log":
        this.#log(event);
        return;
      case "phase":
      case "task-moved":
        return;
      case "planned":
        this.#isMachineReadable = event.machineReadable;
        if (event.machineReadable) this.#live?.close();
        else if (this.#shows("lifecycle")) this.#blocks.groups = logGroupsFor(process.env);
        return;
      case "task-started":
        if (!this.#isMachineReadable) this.#filter.start(event);
        if (event.isService) this.#services.add(event.task);
        else {
          this.#services.remove(event.task);
          this.#blocks.start(event.task);
        }
        return;
      case "service":
        this.#services.setState(event.task, event.state);
        return;
      case "keyboard":
        if (this.interactive) return;
        this.#filter.release(event.task);
        this.#blocks.promote(event.task);
        this.#display.reserve();
        this.interactive = new InteractiveProcess(event.task, this.#display);
        return;
      case "task-finished":
        if (event.task === this.interactive?.task) this.#dismissInteractive();
        this.#outcomes.set(event.task, event.outcome);
        if (isFlaky(event)) this.#flaky.set(event.task, event.attempts);
        this.#filter.finish(event.task, event.outcome);
        this.#blocks.finish(event.task, event.outcome);
        // The live view can be drawn only at the start of a line.
        if (this.#live && !this.#isMachineReadable) this.#blocks.endFinishedLine();
        return;
      case "finished":
        this.#finish(event.failures, event.interrupted);
        return;
      default:
        event satisfies never;
    }
  }

  /** Prints whatever is still waiting, and clears up. */
  close(): void {
    this.#dismissInteractive();
    this.#live?.close();
    this.#filter.flush();
    this.#blocks.flush();
  }

  #dismissInteractive(): void {
    if (!this.interactive) return;
    this.interactive.leave();
    this.interactive = undefined;
    this.#display.release();
  }

  #print(event: PrintEvent, stream: OutputStream, raw: string): void {
    const text = event.replayed && !this.#keepsReplayedCodes() ? asPlainText(raw) : raw;
    if (this.#filter.withholds(event)) this.#filter.hold(event, stream, text);
    else this.#show(event.task, stream, text, event.replayed);
  }

  #show(task: string | undefined, stream: OutputStream, text: string, holds = false): void {
    if (this.interactive && task === this.interactive.task) this.interactive.print(stream, text);
    else if (task !== undefined && this.#services.has(task)) {
      this.#blocks.printIdle();
      this.#services.print(task, stream, text);
    } else this.#blocks.print(task, stream, text, holds);
  }

  #shows(level: LogLevel): boolean {
    return shows(this.#options, level);
  }

  #log(event: PrintEvent & { type: "log" }): void {
    const { level, text } = event;
    // A task logs why it runs, shown or not, before an action that may block or write to the terminal itself.
    this.#blocks.printIdle();
    if (level === "warn") this.#warnings++;
    if (!this.#shows(level) || (level === "warn" && /summary|none/.test(this.#options.warningMode))) return;
    const isStderr = level === "error" || level === "warn" || (this.#isMachineReadable && level !== "quiet");
    const label = level === "warn" ? `${this.#palette.yellow("Warning:")} ` : "";
    // In its task's group, a warning would go unseen.
    if (label && this.#blocks.groups && event.task)
      this.#show(undefined, "stderr", `${label}[${event.task}] ${text}\n`);
    else this.#print(event, isStderr ? "stderr" : "stdout", `${label}${text}\n`);
  }

  #heading(task: string, outcome: TaskOutcome | undefined, hasOutput: boolean): string | undefined {
    if (
      !this.#shows("lifecycle") ||
      this.#isMachineReadable ||
      !(this.#headsEveryTask || hasOutput || outcome === "FAILED")
    )
      return undefined;
    const { bold, red, yellow } = this.#palette;
    const status =
      outcome === undefined || outcome === "SUCCESS"
        ? ""
        : ` ${(outcome === "FAILED" ? red : yellow)(outcome.replaceAll("_", "-"))}`;
    return bold(`> Task ${task}`) + status + (this.#flaky.has(task) ? ` ${yellow("FLAKY")}` : "");
  }

  #finish(failures: readonly Failure[], interrupted: boolean): void {
    const { red, green, bold } = this.#palette;
    const { stacktrace, warningMode } = this.#options;
    const hasFailed = failures.length > 0 || interrupted;
    const hasSummary = this.#shows("lifecycle") && (hasFailed || !this.#isMachineReadable);
    this.close();
    this.#services.flush();
    if (hasFailed || hasSummary) this.#display.endLine();
    if (warningMode === "summary" && this.#warnings > 0 && this.#shows("warn")) {
      this.#display.write(
        "stderr",
        `\nThis build gave ${plural(this.#warnings, "warning")}. Use --warning-mode=all to see each.\n`,
      );
    }
    for (const failure of failures)
      this.#display.write("stderr", `\n${formatFailure(failure, stacktrace, this.#palette)}\n`);
    if (!hasSummary) return;

    const verdict = bold(hasFailed ? red("BUILD FAILED") : green("BUILD SUCCESSFUL"));
    const outcomes = [...this.#outcomes.values()];
    const tally = outcomes.length > 0 ? `${tallyOf(outcomes, interrupted && failures.length === 0)}\n` : "";
    const flaky = Array.from(this.#flaky, ([task, attempts]) => `Flaky: ${task} passed on attempt ${attempts}.\n`);
    this.#display.write(
      hasFailed ? "stderr" : "stdout",
      `\n${verdict} in ${this.#elapsed()}${interrupted ? " (interrupted)" : ""}\n${tally}${flaky.join("")}`,
    );
  }
}
