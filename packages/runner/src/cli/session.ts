import { Console } from "../console/console.ts";
import type { ConsoleOptions } from "../console/console-reporter.ts";
import type { Screen } from "../console/terminal.ts";
import type { BuildEvent, Emit } from "../events/events.ts";
import { ServiceHost, type ServiceKeeper } from "../phases/execution/services/service-host.ts";
import type { WatchList } from "../system/watching/watch-list.ts";
import type { Secrets } from "../text/secrets/secrets.ts";
import type { Signals } from "./process-hooks.ts";

/** A build's console and services. They are in its own process, or with `--continuous` in the one that watches. */
export interface Session {
  readonly screen: Screen;
  readonly services: ServiceKeeper;
  readonly watchList: WatchList | undefined;
  /** The user pressed `q` when only services were left, which is no failure. */
  readonly wasQuit: boolean;
  begin(options: ConsoleOptions): void;
  report(event: BuildEvent): void;
  /** It must work while the process exits. */
  end(): void;
  close(): Promise<void>;
}

export interface SessionTools {
  signals: Signals;
  /** Masks secrets. */
  emit: Emit;
  secrets(): Secrets;
}

export class LocalSession implements Session {
  readonly screen: Console;
  readonly services: ServiceHost;
  readonly watchList = undefined;
  wasQuit = false;
  #unfinished = 0;

  constructor(screen: Screen, { signals, emit }: SessionTools) {
    const services = new ServiceHost(emit);
    this.services = services;
    this.screen = new Console(screen, {
      type: (task, keys) => (services.has(task) ? services.type(task, keys) : signals.keyboard.type?.(keys)),
      restart: (task) => services.restart(task),
      quit: () => {
        this.wasQuit ||= this.#unfinished <= 0 && !signals.interrupt.aborted;
        signals.keyboard.interrupt();
      },
    });
    signals.onHurry.add(() => services.processes.hurry());
    signals.onPause.add(() => services.processes.pause()).add(() => this.screen.stepAway());
  }

  begin(options: ConsoleOptions): void {
    this.screen.begin(options);
  }

  report(event: BuildEvent): void {
    if (event.type === "planned") this.#unfinished = event.count;
    else if (event.type === "task-finished") this.#unfinished--;
    this.screen.handle(event);
  }

  end(): void {
    this.screen.close();
  }

  close(): Promise<void> {
    return this.services.stopAll();
  }
}
