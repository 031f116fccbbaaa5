import fs from "node:fs";
import { hashOf } from "../../../support/hash.ts";
import { getOrCreate } from "../../../support/lazy.ts";
import { lstatOptional, SMALL_FILE_SIZE } from "../../../system/files/reading.ts";
import { contentOf, type FileState, fileContent, sameStamp, stateOfFile } from "../../../system/files/snapshot.ts";
import type { Stats } from "../../../system/files/stat.ts";
import { collectGarbageSooner } from "../../../system/heap.ts";

export interface FolderEntry {
  name: string;
  kind: "file" | "folder" | "link";
}

const MANY_PATHS = 40_000;
const SHIM = /\/node_modules\/\.bin\/[^/]+$/;

/** The disk as this build last saw it. Many tasks read the same paths, and each is looked at once until a task works. */
export class Disk {
  readonly #rootDir: string;
  readonly #stats = new Map<string, Stats | null>();
  readonly #entries = new Map<string, FolderEntry[]>();
  /** These outlast `forget`, since their stamps vouch for them. */
  readonly #states = new Map<string, FileState>();

  constructor(rootDir: string) {
    this.#rootDir = rootDir;
  }

  /** What cannot be reached is absent, as it was for the command. */
  statsOf(file: string): Stats | undefined {
    let stats = this.#stats.get(file);
    if (stats === undefined) {
      stats = attempt(() => lstatOptional(file)) ?? null;
      if (this.#stats.set(file, stats).size === MANY_PATHS) collectGarbageSooner();
    }
    return stats ?? undefined;
  }

  /** It is `known` itself if that still holds. */
  stateOf(file: string, stats: Stats, known: FileState | undefined): FileState {
    if (known && sameStamp(known, stats)) return known;
    const shared = this.#states.get(file);
    if (shared && sameStamp(shared, stats)) return shared;
    const state = stateOfFile(stats, attempt(() => this.#contentOf(file, stats)) ?? "unreadable", Date.now());
    this.#states.set(file, state);
    return state;
  }

  entriesOf(dir: string): FolderEntry[] {
    return getOrCreate(this.#entries, dir, () =>
      (attempt(() => fs.readdirSync(dir, { withFileTypes: true })) ?? []).map((entry) => ({
        name: entry.name,
        kind: entry.isDirectory() ? "folder" : entry.isSymbolicLink() ? "link" : "file",
      })),
    );
  }

  forget(): void {
    this.#stats.clear();
    this.#entries.clear();
  }

  /** pnpm writes the checkout's path into the scripts that start programs, which would tie every result to that path. */
  #contentOf(file: string, stats: Stats): string {
    if (!stats.isFile() || stats.size > SMALL_FILE_SIZE || !SHIM.test(file)) return contentOf(file, stats);
    return fileContent(
      stats.mode,
      hashOf(fs.readFileSync(file, "latin1").replaceAll(Buffer.from(this.#rootDir).toString("latin1"), "")),
    );
  }
}

function attempt<T>(look: () => T): T | undefined {
  try {
    return look();
  } catch {
    return undefined;
  }
}
