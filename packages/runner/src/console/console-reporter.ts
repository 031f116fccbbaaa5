import {
  type BuildEvent,
  type Failure,
  LOG_LEVELS,
  type LogLevel,
  type PrintEvent,
  type TaskOutcome,
} from "../events/events.ts";
import { formatDuration, plural } from "../support/text.ts";
import { formatFailure } from "./failure-text.ts";
import { LiveView } from "./live-view.ts";
import { TaskBlocks } from "./task-blocks.ts";
import { createPalette, isTerminal, type Palette, type Screen } from "./terminal.ts";

export interface ConsoleOptions {
  logLevel: LogLevel;
  console: "auto" | "plain" | "rich" | "verbose";
  warningMode: "all" | "summary" | "none" | "fail";
  stacktrace: boolean;
}

const COUNTED_AS: Record<TaskOutcome, string> = {
  SUCCESS: "executed",
  FAILED: "failed",
  FROM_CACHE: "from cache",
  UP_TO_DATE: "up-to-date",
  SKIPPED: "skipped",
  NO_SOURCE: "without source",
};

export class ConsoleReporter {
  readonly #options: ConsoleOptions;
  readonly #screen: Screen;
  readonly #palette: Palette;
  readonly #blocks: TaskBlocks;
  readonly #live: LiveView | undefined;
  readonly #outcomes = new Map<string, TaskOutcome>();
  /** A terminal shows progress as it happens, so only tasks with something to say leave a heading there. */
  readonly #headsEveryTask: boolean;
  #isMachineReadable = false;
  #warnings = 0;

  constructor(options: ConsoleOptions, screen: Screen, env: Readonly<Record<string, string | undefined>>) {
    const isRich = options.console === "auto" ? env.TERM !== "dumb" && isTerminal() : options.console !== "plain";
    this.#options = options;
    this.#palette = createPalette(isRich && !env.NO_COLOR);
    this.#headsEveryTask = !isRich || options.console === "verbose";
    this.#live = isRich && this.#shows("lifecycle") ? new LiveView(screen, this.#palette, !env.NO_COLOR) : undefined;
    this.#screen = this.#live ?? screen;
    this.#blocks = new TaskBlocks(this.#screen, (task, outcome, hasOutput) => this.#heading(task, outcome, hasOutput));
  }

  handle(event: BuildEvent): void {
    if (!this.#isMachineReadable) this.#live?.handle(event);
    switch (event.type) {
      case "output":
        this.#blocks.print(event.task, event.stream, event.text, event.replayed);
        return;
      case "log":
        this.#log(event);
        return;
      case "phase":
        return;
      case "planned":
        this.#isMachineReadable = event.machineReadable;
        if (event.machineReadable) this.#live?.close();
        return;
      case "task-started":
        this.#blocks.start(event.task, event.isService);
        return;
      case "task-finished":
        this.#outcomes.set(event.task, event.outcome);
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

  #shows(level: LogLevel): boolean {
    return LOG_LEVELS.indexOf(level) <= LOG_LEVELS.indexOf(this.#options.logLevel);
  }

  #log({ level, text, task, replayed }: PrintEvent & { type: "log" }): void {
    // A task logs why it runs, shown or not, before an action that may block or write to the terminal itself.
    this.#blocks.printIdle();
    if (level === "warn") this.#warnings++;
    if (!this.#shows(level) || (level === "warn" && /summary|none/.test(this.#options.warningMode))) return;
    const isStderr = level === "error" || level === "warn" || (this.#isMachineReadable && level !== "quiet");
    const line = level === "warn" ? `${this.#palette.yellow("Warning:")} ${text}` : text;
    this.#blocks.print(task, isStderr ? "stderr" : "stdout", `${line}\n`, replayed);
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
    return bold(`> Task ${task}`) + status;
  }

  #finish(failures: readonly Failure[], interrupted: boolean): void {
    const { red, green, bold } = this.#palette;
    const { stacktrace, warningMode } = this.#options;
    const hasFailed = failures.length > 0 || interrupted;
    const hasSummary = this.#shows("lifecycle") && (hasFailed || !this.#isMachineReadable);
    this.#blocks.flush();
    if (hasFailed || hasSummary) this.#blocks.endLine();
    if (warningMode === "summary" && this.#warnings > 0 && this.#shows("warn")) {
      this.#screen.write(
        "stderr",
        `\nThis build gave ${plural(this.#warnings, "warning")}. Use --warning-mode=all to see each.\n`,
      );
    }
    for (const failure of failures)
      this.#screen.write("stderr", `\n${formatFailure(failure, stacktrace, this.#palette)}\n`);
    if (!hasSummary) return;

    const verdict = bold(hasFailed ? red("BUILD FAILED") : green("BUILD SUCCESSFUL"));
    const outcomes = [...this.#outcomes.values()];
    const counts = Object.entries(COUNTED_AS).flatMap(([outcome, label]) => {
      const count = outcomes.filter((each) => each === outcome).length;
      const isCutShort = outcome === "FAILED" && interrupted && failures.length === 0;
      return count > 0 ? [`${count} ${isCutShort ? "interrupted" : label}`] : [];
    });
    const tally = outcomes.length > 0 ? `${plural(outcomes.length, "task")}: ${counts.join(", ")}\n` : "";
    this.#screen.write(
      hasFailed ? "stderr" : "stdout",
      `\n${verdict} in ${formatDuration(process.uptime() * 1000)}${interrupted ? " (interrupted)" : ""}\n${tally}`,
    );
  }
}
