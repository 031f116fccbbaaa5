import type { Observation, ObservationMode } from "../../../storage/history/record.ts";
import { BuildError } from "../../../support/errors.ts";
import { findTracer } from "../../../system/tracing/tracer.ts";
import type { ExecutionOptions } from "../options.ts";

/** Chooses between tracing and observing in package mode. Trying the tracer costs a process, so that waits for a need. */
export class ModeChoice {
  readonly #setting: ExecutionOptions["observeMode"];
  #found: ReturnType<typeof findTracer> | undefined;

  constructor(setting: ExecutionOptions["observeMode"]) {
    this.#setting = setting;
    if (setting === "package") this.#found = { problem: "tsbuild.observe.mode says so" };
  }

  /** Why tasks are observed in package mode, if that is known to be so. */
  get whyPackageMode(): string | undefined {
    return this.#found && "problem" in this.#found ? this.#found.problem : undefined;
  }

  /** If the last run was traced, we assume that tracing works, because checking its trace needs no tracer. */
  modeAfter(earlier: Observation | undefined, isCacheable: boolean): ObservationMode {
    // A cacheable task's trace may come from another machine, whatever the setting here.
    const checksTrace = earlier?.mode === "trace" && (isCacheable || this.#setting !== "package");
    return checksTrace || this.tracer() ? "trace" : "package";
  }

  canTrace(): boolean {
    this.#found ??= findTracer();
    return "program" in this.#found;
  }

  tracer(): string | undefined {
    this.#found ??= findTracer();
    if ("program" in this.#found) return this.#found.program;
    if (this.#setting !== "trace") return undefined;
    throw new BuildError(`tsbuild.observe.mode is 'trace', but ${this.#found.problem}.`, {
      remedy:
        "Set it to 'auto', which then observes in package mode. Tracing needs Linux, ptrace, and a C compiler when tsbuild is installed from git.",
    });
  }
}
