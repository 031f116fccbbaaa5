import fs from "node:fs";
import path from "node:path";
import { renderMarkdown, summarize } from "../console/summary.ts";
import type { Timeline } from "../console/timeline.ts";
import type { Failure } from "../events/events.ts";
import type { Invocation, RunOptions } from "../phases/invocation.ts";
import { BuildError, messageOf } from "../support/errors.ts";
import type { Environment } from "../system/processes/command.ts";
import type { CommandLine } from "./parse.ts";

/** Writes a build's summary to the file of `--summary`, and to GitHub's page for the step. */
export class Summaries {
  /** Unset if the build failed before they were read. */
  options: RunOptions | undefined;
  readonly #commandLine: CommandLine;
  readonly #timeline: Timeline;
  readonly #stepFile: string | undefined;
  /** A script may change the working directory. */
  readonly #cwd = process.cwd();

  constructor(commandLine: CommandLine, timeline: Timeline, env: Environment) {
    this.#commandLine = commandLine;
    this.#timeline = timeline;
    this.#stepFile = env.GITHUB_STEP_SUMMARY;
  }

  /** It throws only if the file that the user asked for cannot be written. */
  write(failures: readonly Failure[], interrupted: boolean, { secrets, emit }: Invocation): void {
    const file = this.#file();
    const stepFile = this.options?.dryRun || this.#timeline.planned?.machineReadable ? undefined : this.#stepFile;
    if (file === undefined && !stepFile) return;
    const summary = summarize(this.#timeline, failures, interrupted, (text) => secrets.maskText(text));
    try {
      if (stepFile) fs.appendFileSync(stepFile, renderMarkdown(summary));
    } catch (error) {
      emit({ type: "log", level: "warn", text: `Cannot write to GITHUB_STEP_SUMMARY: ${messageOf(error)}` });
    }
    if (file === undefined) return;
    try {
      const target = path.resolve(this.#cwd, file);
      fs.mkdirSync(path.dirname(target), { recursive: true });
      fs.writeFileSync(target, `${JSON.stringify(summary, undefined, 2)}\n`);
    } catch (error) {
      throw new BuildError(`Cannot write the summary to '${file}': ${messageOf(error)}`, {
        remedy: "Give --summary a file that can be written, as in --summary=build/summary.json.",
      });
    }
  }

  #file(): string | undefined {
    const { options, words } = this.#commandLine;
    const given = (this.options?.yielding.valuesOf("summary") ?? options.summary)?.at(-1);
    if (given !== undefined || this.#timeline.planned) return given;
    // With no plan, a `--summary` after a task may be that task's own option, so its value is treated with care.
    const named = words
      .map((word, index) => (word === "--summary" ? words[index + 1] : /^--summary=(.*)/s.exec(word)?.[1]))
      .findLast(Boolean);
    return named?.endsWith(".json") && isAbsentOrSummary(path.resolve(this.#cwd, named)) ? named : undefined;
  }
}

function isAbsentOrSummary(file: string): boolean {
  try {
    return "timeSavedMs" in JSON.parse(fs.readFileSync(file, "utf8"));
  } catch {
    return !fs.existsSync(file);
  }
}
