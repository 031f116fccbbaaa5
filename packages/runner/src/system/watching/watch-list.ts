import fs from "node:fs";
import { type FileQuery, findFiles } from "../files/query.ts";
import type { Stats } from "../files/stat.ts";

/** What a build depended on, as it tells the process that watches for it. */
export interface WatchReport {
  /** Scripts, properties files and the like, which may be absent; and folders whose list of entries matters. */
  files: string[];
  queries: FileQuery[];
  /** Folders that a command listed, in which any new or missing name matters. */
  listings: string[];
  /** How each file was when the build looked at it, so that an edit made meanwhile is not lost. */
  seen: [file: string, signature: string][] | undefined;
  outputFiles: string[];
}

export function signatureOf({ size, mtimeMs, ctimeMs, ino }: Stats): string {
  return `${size} ${mtimeMs} ${ctimeMs} ${ino}`;
}

/** A watcher never fails on a file. The build that it starts can say what is wrong. */
export function orNothing<T>(look: () => T): T | undefined {
  try {
    return look();
  } catch {
    return undefined;
  }
}

/** Collects a report as the build goes. */
export class WatchList {
  readonly #files = new Set<string>();
  readonly #queries = new Map<string, FileQuery>();
  readonly #listings = new Set<string>();
  readonly #seen = new Map<string, string>();
  readonly #outputFiles = new Set<string>();

  addFile(file: string): void {
    if (this.#files.has(file)) return;
    this.#files.add(file);
    const stats = orNothing(() => fs.statSync(file, { throwIfNoEntry: false }));
    if (stats?.isFile()) this.#see(file, stats);
  }

  addInputs(queries: readonly FileQuery[]): void {
    for (const query of queries) {
      this.#queries.set(JSON.stringify(query), query);
      for (const { path, stats } of orNothing(() => findFiles(query, { followLinks: true })) ?? [])
        this.#see(path, stats);
    }
  }

  addListing(dir: string): void {
    this.#listings.add(dir);
  }

  addOutputFiles(files: Iterable<string>): void {
    for (const file of files) this.#outputFiles.add(file);
  }

  report(): WatchReport {
    return {
      files: [...this.#files],
      queries: [...this.#queries.values()],
      listings: [...this.#listings],
      seen: [...this.#seen],
      outputFiles: [...this.#outputFiles],
    };
  }

  #see(file: string, stats: Stats): void {
    if (!this.#seen.has(file)) this.#seen.set(file, signatureOf(stats));
  }
}
