import type { Emit, ServiceState } from "../../../events/events.ts";
import { BuildError, messageOf } from "../../../support/errors.ts";
import { withoutCodes } from "../../../support/escape-codes.ts";
import { sleep } from "../../../support/sleep.ts";
import { type Command, describeCommand, type OutputStream } from "../../../system/processes/command.ts";
import { type Child, type Exit, Processes, type StartOptions } from "../../../system/processes/processes.ts";
import { isPortOpen } from "../../../system/processes/readiness.ts";
import { describeExit } from "../actions/commands.ts";

export interface ServiceFingerprint {
  hash: string;
  /** The keys of what the task's actions read, which the hash covers. */
  reads: string[];
}

/** All that it takes to start a service, as plain data. */
export interface ServiceSpec {
  task: string;
  command: Command;
  options: Omit<StartOptions, "onOutput">;
  port: number | undefined;
  pattern: { source: string; flags: string } | undefined;
  fingerprint: ServiceFingerprint | undefined;
}

/** Owns the services' processes: in the build's own process, or with `--continuous` in the one that watches. */
export interface ServiceKeeper {
  readonly outlivesBuild: boolean;
  /** The services that earlier builds left, with the fingerprints of those that are still ready. */
  readonly inherited: ReadonlyMap<string, ServiceFingerprint | null>;
  /** Hears of a service that ended by itself after it was ready. */
  onExit: (task: string, error: unknown) => void;
  /** Replaces any service of that task, and waits until this one is ready. */
  start(spec: ServiceSpec): Promise<void>;
  stop(task: string, signal?: NodeJS.Signals): Promise<void>;
}

interface Service {
  readonly spec: ServiceSpec;
  state: ServiceState;
  child: Child | undefined;
  /** Settles when the one that it replaces has gone. */
  readonly hasRoom: Promise<void>;
}

export class ServiceHost implements ServiceKeeper {
  readonly outlivesBuild = false;
  readonly inherited = new Map<string, null>();
  readonly processes = new Processes();
  onExit: ServiceKeeper["onExit"] = () => {};
  readonly #services = new Map<string, Service>();
  readonly #emit: Emit;

  constructor(emit: Emit) {
    this.#emit = emit;
  }

  /** The services that the next build finds running. */
  runningServices(): [string, ServiceFingerprint | null][] {
    return Array.from(this.#services.values())
      .filter(({ state }) => state !== "stopped")
      .map(({ spec, state }) => [spec.task, (state === "ready" && spec.fingerprint) || null]);
  }

  has(task: string): boolean {
    return (this.#services.get(task)?.state ?? "stopped") !== "stopped";
  }

  async start(spec: ServiceSpec): Promise<void> {
    const hasRoom = halt(this.#services.get(spec.task), "SIGTERM");
    const service: Service = { spec, state: "starting", child: undefined, hasRoom };
    this.#services.set(spec.task, service);
    this.#enter(service, "starting");
    try {
      await hasRoom;
      await this.#launch(service);
    } catch (error) {
      if (service.state === "starting") this.#enter(service, "exited");
      throw error;
    }
  }

  async stop(task: string, signal: NodeJS.Signals = "SIGTERM"): Promise<void> {
    const service = this.#services.get(task);
    await halt(service, signal);
    if (service && service === this.#services.get(task)) this.#enter(service, "stopped");
  }

  async stopAll(signal?: NodeJS.Signals): Promise<void> {
    await Promise.all([...this.#services.keys()].reverse().map((task) => this.stop(task, signal)));
    this.processes.close();
  }

  restart(task: string): void {
    const service = this.#services.get(task);
    // Someone is waiting for one that is starting.
    if (service?.state !== "ready" && service?.state !== "exited") return;
    const started = this.start(service.spec);
    const successor = this.#services.get(task);
    started.catch((error) => successor?.state === "exited" && this.#lose(task, error));
  }

  type(task: string, keys: string): void {
    this.#services.get(task)?.child?.type?.(keys);
  }

  async #launch(service: Service): Promise<void> {
    const { task, command, options, port, pattern } = service.spec;
    if (port !== undefined && (await isPortOpen(port))) {
      throw new BuildError(`Port ${port} is already in use, so there is no telling when the service is ready.`, {
        remedy: "Stop what is listening there, or choose another port.",
      });
    }
    let failure: unknown;
    const assertAlive = (): void => {
      if (service.state === "stopped") throw new BuildError("The service was stopped before it was ready.");
      if (failure) throw failure;
    };
    assertAlive();
    let isReady = port === undefined && pattern === undefined;
    const matches = pattern && outputMatcher(new RegExp(pattern.source, pattern.flags));
    const child = this.processes.start(command, {
      ...options,
      onOutput: (stream, text) => {
        this.#emit({ type: "output", task, stream, text });
        if (matches && !isReady) isReady = matches(stream, text);
      },
    });
    service.child = child;
    child.exit.then(
      (exit) => {
        failure = exitError(command, exit, service.state === "ready");
        if (service.state !== "ready") return;
        this.#enter(service, "exited");
        this.#lose(task, failure);
      },
      (error) => (failure = error),
    );
    do {
      await sleep(10);
      if (port !== undefined) isReady = await isPortOpen(port);
      assertAlive();
    } while (!isReady);
    this.#enter(service, "ready");
  }

  #enter(service: Service, state: ServiceState): void {
    service.state = state;
    this.#emit({ type: "service", task: service.spec.task, state });
  }

  #lose(task: string, error: unknown): void {
    // At once, since a task that needs it may now be waiting in vain.
    this.#emit({ type: "log", level: "error", task, text: messageOf(error) });
    this.onExit(task, error);
  }
}

async function halt(service: Service | undefined, signal: NodeJS.Signals): Promise<void> {
  if (!service) return;
  service.state = "stopped";
  await Promise.all([service.hasRoom, service.child?.stop(signal)]);
  // Wait for the end of its output, but not for ever, since it may be impossible to kill.
  await Promise.race([service.child?.exit.catch(() => {}), sleep(1000)]);
}

function outputMatcher(pattern: RegExp): (stream: OutputStream, text: string) => boolean {
  const recent = { stdout: "", stderr: "" };
  return (stream, text) => {
    recent[stream] = recent[stream].slice(-4096) + text;
    const plain = withoutCodes(recent[stream]);
    return [plain, ...plain.split(/[\r\n]/)].some((each) => each.search(pattern) >= 0);
  };
}

function exitError(command: Command, exit: Exit, wasReady: boolean): BuildError {
  const when = wasReady ? "while it was still needed" : "before it was ready";
  return new BuildError(`The service '${describeCommand(command)}' ${describeExit(exit)} ${when}.`, {
    remedy:
      exit.code === 0
        ? "A service has to stay up until it is stopped. For a command that finishes, use Exec, or a script of another name."
        : "See what it printed above.",
  });
}
