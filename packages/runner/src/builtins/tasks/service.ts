import { BUILT_IN, type TaskKind } from "../../model/task/state.ts";
import { Task } from "../../model/task/task.ts";
import { BuildError } from "../../support/errors.ts";
import { evaluate, type Lazy } from "../../support/lazy.ts";
import type { Readiness } from "../../system/processes/readiness.ts";
import { Exec } from "./exec.ts";

/**
 * A command that stays up. Its dependants start once it is ready, and it is stopped when they have finished. If the
 * command line names it, it stays until Ctrl-C. If it exits by itself, the build fails.
 */
export class Service extends Exec {
  /** @internal */
  static override readonly [BUILT_IN]: TaskKind = "service";

  #readiness: { port: Lazy<number> } | { output: RegExp } | undefined;

  constructor() {
    super();
    const state = Task.stateOf(this);
    state.flags.terminal = "interactive";
    state.settings.set("how it is run", () => {
      const readiness = this.#readinessNow();
      return [state.flags.terminal, readiness && ("port" in readiness ? readiness.port : String(readiness.output))];
    });
  }

  /** It is ready once this port on this machine accepts connections, or its output matches. Otherwise, once started. */
  readyWhen(readiness: { port: Lazy<number> } | { output: RegExp }): this {
    this.assertOpen("change the readiness of");
    if (!("port" in readiness || readiness.output instanceof RegExp)) {
      throw new BuildError("readyWhen() takes { port: 8080 } or { output: /listening/ }.");
    }
    this.#readiness = readiness;
    return this;
  }

  override run(): Promise<void> {
    return Task.stateOf(this).acting.startService(...this.invocation(), this.#readinessNow());
  }

  #readinessNow(): Readiness | undefined {
    const readiness = this.#readiness;
    return readiness && "port" in readiness ? { port: Number(evaluate(readiness.port)) } : readiness;
  }
}
