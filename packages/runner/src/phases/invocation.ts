import { AsyncLocalStorage } from "node:async_hooks";
import type { BuildEvent, Emit, Failure, PrintEvent } from "../events/events.ts";
import { describeFailures } from "../events/failures.ts";
import { maskFailure, maskingSecrets } from "../events/masking.ts";
import type { ScriptLoader } from "../scripts/script-loader.ts";
import type { History } from "../storage/history/history.ts";
import type { WatchList } from "../system/watching/watch-list.ts";
import type { PropertyValue } from "../text/properties/layer.ts";
import { type PropertyInputs, PropertySources } from "../text/properties/property-sources.ts";
import { Secrets } from "../text/secrets/secrets.ts";
import type { Configurator } from "./configuration/configurator.ts";
import type { ListenToTask } from "./execution/actions/captured-log.ts";
import type { ExecutionOptions } from "./execution/options.ts";
import { FileSystemView } from "./file-system/file-system-view.ts";
import type { BuildLocation } from "./initialization/locate.ts";
import { earlierOutputFiles } from "./planning/generated-property-files.ts";
import type { Planner, PlanOptions } from "./planning/planner.ts";
import type { BuiltInTasks } from "./planning/task-finder.ts";

export interface RunOptions extends PlanOptions, ExecutionOptions {
  dryRun: boolean;
  configurationCache: boolean;
  daemon: boolean;
  daemonIdleTimeout: number;
  configureOnDemand: boolean;
  lowPriority: boolean;
  profile: boolean;
}

/** What a built-in task may use that a script's task may not. */
export interface BuiltInTools {
  configurator: Configurator;
  planner(): Planner;
  history: History;
}

export interface InvocationSetup {
  location: BuildLocation;
  /** What scripts get for `@tsbuild/runner`. A cached configuration needs neither it nor the built-in tasks. */
  api(): Promise<object>;
  createBuiltIns(tools: BuiltInTools): Promise<BuiltInTasks>;
  inputs: PropertyInputs;
  reservedOptions: ReadonlySet<string>;
  /** Folders of packages that scripts may import although they are not installed. */
  packages: Readonly<Record<string, string>>;
  /** Filled in when the first script is needed. A process has one loader, however often it configures the build. */
  scripts: { loader?: ScriptLoader };
  watchList: WatchList | undefined;
  /** Hears every event, with secrets masked. */
  report: Emit;
}

/** One run of the command: what it was given, its view of the disk, and the way from its phases to the console. */
export class Invocation {
  readonly setup: InvocationSetup;
  readonly location: BuildLocation;
  readonly files: FileSystemView;
  readonly secrets = new Secrets();
  readonly properties: PropertySources;
  readonly emit: Emit;
  warnings = 0;
  readonly #flushOutput: (task: string) => void;
  /** Who else wants to hear what is printed: by the path of a task, or under `undefined` for everything. */
  readonly #listeners = new Map<string | undefined, (event: PrintEvent) => void>();
  readonly #diversion = new AsyncLocalStorage<Emit>();
  readonly #pipes = new Map<string, Uint8Array>();
  #isOutputFile: ((file: string) => boolean) | undefined;

  constructor(setup: InvocationSetup) {
    this.setup = setup;
    this.location = setup.location;
    this.files = new FileSystemView(setup.location.rootDir, setup.watchList);
    const masking = maskingSecrets(this.secrets, (event) => this.#deliver(event));
    this.emit = (event) => (this.#diversion.getStore() ?? masking.emit)(event);
    this.#flushOutput = masking.release;
    this.properties = this.sourcesFor(setup.inputs, this.emit);
  }

  /** From now on, a properties file that a task wrote is not read. Properties say where the history is, so it comes late. */
  useHistory(history: History): void {
    this.#isOutputFile = earlierOutputFiles(history);
  }

  /** Only `hear` gets what this work prints, while other work goes on printing. */
  silently<T>(work: () => T, hear: Emit = () => {}): T {
    return this.#diversion.run(hear, work);
  }

  /** Gives the result of some work, and all that was printed meanwhile, with secrets masked. */
  async withPrinted<T>(work: () => Promise<T>): Promise<[T, PrintEvent[]]> {
    const printed: PrintEvent[] = [];
    this.#listeners.set(undefined, (event) => printed.push(event));
    return [await work().finally(() => this.#listeners.delete(undefined)), printed];
  }

  readonly listenToTask: ListenToTask = (task, hear) => {
    this.#listeners.set(task, hear);
    return () => {
      this.#flushOutput(task);
      this.#listeners.delete(task);
    };
  };

  sourcesFor(inputs: PropertyInputs, emit: Emit): PropertySources {
    return new PropertySources(this.location.rootDir, inputs, {
      secrets: this.secrets,
      warn: (text) => emit({ type: "log", level: "warn", text }),
      recordInput: this.files.recordConfigurationInput,
      isOutputFile: (file) => this.#isOutputFile?.(file) ?? false,
      pipes: this.#pipes,
    });
  }

  /** The runner's own options, which are read before any script runs. */
  runnerProperties(): (name: string) => PropertyValue | undefined {
    const property = this.properties.runnerOptions(this.location.rootDir);
    this.secrets.configure(property("secretWords")?.value ?? "", property("secrets")?.value ?? "");
    return property;
  }

  describe(error: unknown): Failure[] {
    return describeFailures(error, this.location.rootDir, this.setup.scripts.loader?.explain);
  }

  masked(failures: readonly Failure[]): Failure[] {
    return failures.map((failure) => maskFailure(this.secrets, failure));
  }

  #deliver(event: BuildEvent): void {
    if (event.type === "log" && event.level === "warn") this.warnings++;
    if (event.type === "log" || event.type === "output") {
      if (event.task !== undefined) this.#listeners.get(event.task)?.(event);
      this.#listeners.get(undefined)?.(event);
    }
    this.setup.report(event);
  }
}
