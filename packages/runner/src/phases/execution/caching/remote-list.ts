import type { EntryStore } from "../../../storage/cache/build-cache.ts";
import { hexHashOf } from "../../../support/hash.ts";
import { memoize } from "../../../support/lazy.ts";

/** Enough versions to keep each item findable while many others are added after it. */
const MOST_ITEMS = 24;

/**
 * A list in the remote cache, newest item first. A server may keep the first upload of a key and ignore later ones, so
 * the list is never overwritten: each version has a key of its own, numbered from 0, and a search finds the last.
 */
export class RemoteList {
  readonly #cache: EntryStore;
  readonly #name: string;
  readonly #task: string;
  readonly #latest = memoize(() => this.#search());

  constructor(cache: EntryStore, name: string, task: string) {
    this.#cache = cache;
    this.#name = name;
    this.#task = task;
  }

  async items(): Promise<string[][]> {
    return (await this.#latest()).items;
  }

  /** Adds an item, in the background. If two machines do so at once, one item is lost until its next miss. */
  add(item: string[]): void {
    this.#cache.inBackground(async () => {
      const { version, items } = await this.#latest();
      if (items.some((each) => each.join("\n") === item.join("\n"))) return;
      this.#cache.put(
        { key: this.#keyOf(version + 1), items: [], log: [], readSets: [item, ...items].slice(0, MOST_ITEMS) },
        "",
        true,
      );
    });
  }

  /** Doubles the number until a version is missing, and then halves the distance. */
  async #search(): Promise<{ version: number; items: string[][] }> {
    let found = { version: -1, items: [] as string[][] };
    for (let missing = Infinity; found.version + 1 < missing; ) {
      const version = missing === Infinity ? Math.max(0, 2 * found.version + 1) : (found.version + missing) >> 1;
      const entry = await this.#cache.get("remote", this.#keyOf(version), this.#task, () => {});
      if (entry) found = { version, items: entry.manifest.readSets ?? [] };
      else missing = version;
    }
    return found;
  }

  #keyOf(version: number): string {
    return hexHashOf(`list\0${this.#name}\0${version}`);
  }
}
