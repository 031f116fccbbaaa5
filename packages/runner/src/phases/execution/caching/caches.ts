import type { TaskState } from "../../../model/task/state.ts";
import { BuildCache } from "../../../storage/cache/build-cache.ts";
import { LocalCache } from "../../../storage/cache/local-cache.ts";
import type { RemoteConfig } from "../../../storage/cache/remote-cache.ts";
import type { Plan } from "../../planning/plan.ts";
import type { ExecutionOptions, Scripts } from "../options.ts";
import { remoteCacheOf } from "./remote-settings.ts";

/** Opens the build cache. Only the settings know the remote one, so a stand-in has just the local. */
export class Caches {
  /** The remote cache's own. */
  readonly credentials: string[] = [];
  readonly #scripts: Scripts;
  readonly #options: ExecutionOptions;
  readonly #interrupt: AbortSignal;
  readonly #isShared: boolean;
  #local: BuildCache | undefined;
  #whole: BuildCache | undefined;

  constructor(plan: Plan, scripts: Scripts, options: ExecutionOptions, interrupt: AbortSignal) {
    this.#scripts = scripts;
    this.#options = options;
    this.#interrupt = interrupt;
    this.#isShared = options.buildCache && !options.offline && plan.some(({ state }) => state.cacheable);
    // A mistake in its settings is reported before any task runs.
    if (this.#isShared && scripts.loader) this.#openWhole();
  }

  /** The local cache with the remote one behind it, if it has been opened. */
  get shared(): BuildCache | undefined {
    return this.#whole;
  }

  get mayPush(): boolean {
    return this.#isShared && (this.#whole?.pushes ?? true);
  }

  for(state: TaskState): BuildCache | undefined {
    if (!this.#options.buildCache) return undefined;
    if (this.#isShared && !state.standIn) return this.#whole ?? this.#openWhole();
    this.#local ??= this.#open(undefined);
    return this.#local;
  }

  async close(): Promise<void> {
    await this.#local?.close();
    await this.#whole?.close();
  }

  #openWhole(): BuildCache {
    const remote = remoteCacheOf(this.#scripts.build.settings);
    this.credentials.push(...(remote?.credentials ?? []));
    this.#whole = this.#open(remote?.config);
    return this.#whole;
  }

  #open(remote: RemoteConfig | undefined): BuildCache {
    const { userHome, host } = this.#scripts.build;
    const warn = (text: string): void => host.emit({ type: "log", level: "warn", text });
    return new BuildCache(new LocalCache(userHome, this.#options.cacheMaxSize), remote, this.#interrupt, warn);
  }
}
