import { BuildCache } from "../../../storage/cache/build-cache.ts";
import { LocalCache } from "../../../storage/cache/local-cache.ts";
import type { Plan } from "../../planning/plan.ts";
import type { ExecutionOptions, Scripts } from "../options.ts";
import { remoteCacheOf } from "./remote-settings.ts";

/** Opens the build cache. Only the settings know the remote cache, so there is just the local one until they are loaded. */
export class Caches {
  /** The remote cache's own secrets. Reading them makes no task secret. */
  readonly credentials: string[] = [];
  readonly #scripts: Scripts;
  readonly #options: ExecutionOptions;
  readonly #interrupt: AbortSignal;
  readonly #mayUseRemote: boolean;
  #local: BuildCache | undefined;
  #withRemote: BuildCache | undefined;

  constructor(plan: Plan, scripts: Scripts, options: ExecutionOptions, interrupt: AbortSignal) {
    this.#scripts = scripts;
    this.#options = options;
    this.#interrupt = interrupt;
    this.#mayUseRemote = options.buildCache && !options.offline && plan.some(({ state }) => state.flags.cacheable);
    // A mistake in the remote cache's settings is reported before any task runs.
    if (this.#mayUseRemote && scripts.loader) this.open();
  }

  /** The local cache with the remote one behind it, if that has been opened. */
  get shared(): BuildCache | undefined {
    return this.#withRemote;
  }

  get mayPush(): boolean {
    return this.#mayUseRemote && (this.#withRemote?.pushes ?? this.#scripts.hasRemoteCache ?? true);
  }

  open(): BuildCache | undefined {
    if (!this.#options.buildCache) return undefined;
    if (this.#mayUseRemote && this.#scripts.loader) this.#withRemote ??= this.#create(true);
    else this.#local ??= this.#create(false);
    return this.#withRemote ?? this.#local;
  }

  async close(): Promise<void> {
    await this.#local?.close();
    await this.#withRemote?.close();
  }

  #create(withRemote: boolean): BuildCache {
    const { userHome, host, settings } = this.#scripts.build;
    const remote = withRemote ? remoteCacheOf(settings) : undefined;
    this.credentials.push(...(remote?.credentials ?? []));
    const warn = (text: string): void => host.emit({ type: "log", level: "warn", text });
    return new BuildCache(new LocalCache(userHome, this.#options.cacheMaxSize), remote?.config, this.#interrupt, warn);
  }
}
