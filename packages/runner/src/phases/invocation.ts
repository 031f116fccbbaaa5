import { AsyncLocalStorage } from "node:async_hooks";
import type { BuildEvent, Emit, Failure, PrintEvent } from "../events/events.ts";
import { describeFailures } from "../events/failures.ts";
import { maskFailure, maskingSecrets } from "../events/masking.ts";
import type { ScriptLoader } from "../scripts/script-loader.ts";
import type { History } from "../storage/history/history.ts";
import type { PropertyValue } from "../text/properties/layer.ts";
import { type PropertyInputs, PropertySources } from "../text/properties/property-sources.ts";
import { Secrets } from "../text/secrets/secrets.ts";
import type { Configurator } from "./configuration/configurator.ts";
import { FileInputs } from "./configuration-cache/file-inputs.ts";
import type { Overhear } from "./execution/actions/transcript.ts";
import type { ExecutionOptions, Watch } from "./execution/options.ts";
import type { BuildLocation } from "./initialization/locate.ts";
import type { Planner, PlanOptions } from "./planning/planner.ts";
import type { BuiltInTasks } from "./planning/task-finder.ts";

export interface RunOptions extends PlanOptions, ExecutionOptions {
  dryRun: boolean;
  configurationCache: boolean;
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
  watcher: Watch | undefined;
  /** Hears every event, with secrets masked. */
  report: Emit;
}

/** One run of the command: what it was given, and the way from its stages to the reporters. */
export class Invocation {
  readonly setup: InvocationSetup;
  readonly location: BuildLocation;
  readonly secrets = new Secrets();
  readonly properties: PropertySources;
  readonly emit: Emit;
  readonly #flushOutput: (task: string) => void;
  /** By task path: who else wants to hear what that task prints. */
  readonly #listeners = new Map<string, (event: PrintEvent) => void>();
  /** What configuration has looked at on disk, unless there is no use in knowing. */
  fileInputs: FileInputs | undefined;
  /** While it is set, what is printed is also added to it. */
  printed: PrintEvent[] | undefined;
  readonly #diversion = new AsyncLocalStorage<Emit>();
  readonly #pipes = new Map<string, Uint8Array>();
  warnings = 0;
  /** Replaced once the history can be read. */
  isProduct: (file: string) => boolean = () => false;

  constructor(setup: InvocationSetup) {
    this.setup = setup;
    this.location = setup.location;
    const masking = maskingSecrets(this.secrets, (event) => this.#deliver(event));
    this.fileInputs = new FileInputs(setup.location.rootDir);
    this.emit = (event) => (this.#diversion.getStore() ?? masking.emit)(event);
    this.#flushOutput = masking.release;
    this.properties = this.sourcesFor(setup.inputs, this.emit);
  }

  readonly watch = (file: string): void => {
    this.setup.watcher?.watch(file);
    this.fileInputs?.note(file);
  };

  /** Only `hear` gets what this work prints, while other work goes on printing. */
  silently<T>(work: () => T, hear: Emit = () => {}): T {
    return this.#diversion.run(hear, work);
  }

  readonly overhear: Overhear = (task, hear) => {
    this.#listeners.set(task, hear);
    return () => {
      this.#flushOutput(task);
      this.#listeners.delete(task);
    };
  };

  sourcesFor(inputs: PropertyInputs, emit: Emit): PropertySources {
    const warn = (text: string): void => emit({ type: "log", level: "warn", text });
    return new PropertySources(this.location.rootDir, inputs, {
      secrets: this.secrets,
      warn,
      watch: this.watch,
      isProduct: (file) => this.isProduct(file),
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
    if ((event.type === "log" || event.type === "output") && event.task !== undefined)
      this.#listeners.get(event.task)?.(event);
    if (event.type === "log" || event.type === "output") this.printed?.push(event);
    this.setup.report(event);
  }
}
