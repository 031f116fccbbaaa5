import fs from "node:fs";
import pLimit from "p-limit";
import { messageOf } from "../../support/errors.ts";
import { memoize } from "../../support/lazy.ts";
import { DamagedEntry, Entry, entryBytes, type Manifest } from "./entry.ts";
import type { LocalCache } from "./local-cache.ts";
import type { RemoteCache, RemoteConfig } from "./remote-cache.ts";
import type { RemoteFailure } from "./transport.ts";

export type Place = "local" | "remote";

/** What a task uses of the cache. */
export type EntryStore = Pick<BuildCache, "places" | "pushes" | "get" | "put" | "inBackground">;

const MOST_TRANSFERS = 16;
const MOST_REFUSALS = 3;

/** The local cache, and the remote one behind it. Whatever goes wrong with either is a warning and a miss. */
export class BuildCache {
  readonly #local: LocalCache;
  readonly #config: RemoteConfig | undefined;
  readonly #warn: (message: string) => void;
  readonly #remote: () => Promise<RemoteCache>;
  readonly #limit = pLimit(MOST_TRANSFERS);
  readonly #warned = new Set<string>();
  readonly #background: Promise<void>[] = [];
  #uploads: Promise<void> = Promise.resolve();
  #refusalsInARow = 0;
  #trouble: string | undefined;
  #transfers = 0;
  #remoteState: "unused" | "used" | "failed" = "unused";
  #hasLocalFailed = false;

  constructor(
    local: LocalCache,
    config: RemoteConfig | undefined,
    signal: AbortSignal,
    warn: (message: string) => void,
  ) {
    this.#local = local;
    this.#config = config;
    this.#warn = (message) => signal.aborted || warn(message);
    this.#remote = memoize(
      async () => new (await import("./remote-cache.ts")).RemoteCache(config as RemoteConfig, signal),
    );
  }

  get places(): Place[] {
    return this.#config && this.#remoteState !== "failed" ? ["local", "remote"] : ["local"];
  }

  get pushes(): boolean {
    return this.#config?.push === true;
  }

  /** `check` throws `DamagedEntry` for an entry that must not be used. A remote entry that passes is kept locally. */
  async get(
    place: Place,
    key: string,
    subject: string,
    check: (manifest: Manifest) => void,
  ): Promise<Entry | undefined> {
    try {
      if (place === "remote" && !(await this.#download(key))) return undefined;
      const size = this.#local.use(key);
      if (size === undefined) return undefined;
      const entry = new Entry(this.#local.fileOf(key), size, key);
      check(entry.manifest);
      return entry;
    } catch (error) {
      if (!(error instanceof DamagedEntry)) return this.#localFailed(error);
      this.#warn(`The ${place} cache's entry for ${subject} was not used, because ${error.message}.`);
      this.#local.remove(key);
      return undefined;
    }
  }

  /** Stores the items of the manifest, which are in `dir`. An upload goes on in the background. */
  put(manifest: Manifest, dir: string, mayLeaveMachine: boolean): void {
    const { key } = manifest;
    try {
      this.#local.put(key, entryBytes(manifest, dir));
    } catch (error) {
      this.#localFailed(error);
      return;
    }
    if (!mayLeaveMachine || !this.pushes) return;
    this.#uploads = this.#uploads.then(() => this.#upload(key));
  }

  /** Starts work that may read from the remote cache and then push to it. The build waits for it at its end. */
  inBackground(work: () => Promise<void>): void {
    this.#background.push(work().catch((error) => this.#localFailed(error)));
  }

  /** Pushes an entry of the local cache, unless the server has it. */
  offer(key: string): void {
    this.#uploads = this.#uploads.then(async () => {
      if (!(await this.#transfer(key, (remote) => remote.has(key)).catch(() => false))) await this.#upload(key);
    });
  }

  /** Waits for the uploads so far, and gives the last thing that went wrong with the remote cache, if any did. */
  async flush(): Promise<string | undefined> {
    await Promise.all(this.#background);
    await this.#uploads;
    return this.#trouble;
  }

  async close(): Promise<void> {
    await this.flush();
    if (this.#remoteState !== "unused") (await this.#remote()).close();
    try {
      this.#local.trim();
    } catch (error) {
      this.#localFailed(error);
    }
  }

  #download(key: string): Promise<boolean | undefined> {
    return this.#transfer(key, async (remote, scratch) => {
      try {
        if (!(await remote.download(key, scratch))) return false;
      } catch (error) {
        if (error instanceof DamagedEntry) throw error;
        if (this.places.includes("remote")) this.#remoteFailed(error, "This build goes on without it.");
        this.#remoteState = "failed";
        return false;
      }
      this.#local.adopt(key, scratch);
      return true;
    });
  }

  /** No failure here ends downloads. One entry may be refused for its own sake, so it takes several to end uploads. */
  async #upload(key: string): Promise<void> {
    if (this.#refusalsInARow >= MOST_REFUSALS) return;
    try {
      await this.#transfer(key, (remote, scratch) => remote.upload(key, this.#local.fileOf(key), scratch));
      this.#refusalsInARow = 0;
    } catch (error) {
      const { status } = error as RemoteFailure;
      if (status !== 413) this.#refusalsInARow += status === undefined ? MOST_REFUSALS : 1;
      this.#remoteFailed(error, "Not every result is pushed.");
    }
  }

  #transfer<T>(key: string, transfer: (remote: RemoteCache, scratch: string) => Promise<T>): Promise<T | undefined> {
    return this.#limit(async () => {
      if (!this.places.includes("remote")) return undefined;
      this.#remoteState = "used";
      const scratch = this.#local.scratchFileFor(`${key}-${this.#transfers++}`);
      try {
        return await transfer(await this.#remote(), scratch);
      } finally {
        fs.rmSync(scratch, { force: true });
      }
    });
  }

  #remoteFailed(error: unknown, consequence: string): void {
    this.#trouble = `remote cache at ${this.#config?.url.origin} ${messageOf(error)}`;
    const warning = `The ${this.#trouble}. ${consequence}`;
    if (!this.#warned.has(warning)) this.#warn(warning);
    this.#warned.add(warning);
  }

  #localFailed(error: unknown): undefined {
    if (!this.#hasLocalFailed) this.#warn(`The local build cache cannot be used: ${messageOf(error)}`);
    this.#hasLocalFailed = true;
    return undefined;
  }
}
