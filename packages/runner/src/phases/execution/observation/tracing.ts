import fs from "node:fs";
import path from "node:path";
import type { ExecResult } from "../../../model/task/context.ts";
import { changing } from "../../../system/files/faults.ts";
import type { Command } from "../../../system/processes/command.ts";
import { countedConnections } from "../../../system/tracing/connections.ts";
import { readTrace, type Trace } from "../../../system/tracing/trace.ts";
import { tracedCommand } from "../../../system/tracing/tracer.ts";

/** Traces the commands of one run of a task. */
export class Tracing {
  readonly #tracer: string;
  readonly #mayListen: boolean;
  readonly #dir: string;
  readonly #logs: string[] = [];

  constructor(tracer: string, temporaryDir: string, mayListen: boolean) {
    this.#tracer = tracer;
    this.#mayListen = mayListen;
    this.#dir = changing("write to", temporaryDir, () => fs.mkdtempSync(path.join(temporaryDir, "tsbuild-trace-")));
  }

  /** `start` runs what it is given in the command's name. */
  async run(command: Command, start: (launch: Command) => Promise<ExecResult>): Promise<ExecResult> {
    const log = path.join(this.#dir, String(this.#logs.length));
    this.#logs.push(log);
    const traced = start(tracedCommand(this.#tracer, log, command, this.#mayListen));
    const status = await traced.then(
      ({ exitCode }) => exitCode,
      () => undefined,
    );
    // Nothing has run then, and without the tracer it fails in the usual words.
    return status !== 0 && "program" in command && readTrace([log]).startError ? start(command) : traced;
  }

  /** Connections that are not to `ignored` addresses become reasons not to record the run. */
  async finish(ignored: readonly string[], projectDir: string): Promise<Trace> {
    const trace = readTrace(this.#logs);
    fs.rmSync(this.#dir, { recursive: true, force: true });
    if (trace.connections)
      trace.whyIncomplete.push(...(await countedConnections(trace.connections, ignored, projectDir)));
    return trace;
  }
}
