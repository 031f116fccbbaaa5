import fs from "node:fs";
import { hashOf } from "../../support/hash.ts";
import { getOrCreate } from "../../support/lazy.ts";
import { absolutePath, isWithin } from "../../support/paths.ts";
import { LOCKFILES } from "../../system/files/lockfiles.ts";
import { lstatOptional, SMALL_FILE_SIZE } from "../../system/files/reading.ts";
import {
  contentOf,
  type FileState,
  fileContent,
  type Snapshot,
  sameSignature,
  stateOfFile,
} from "../../system/files/snapshot.ts";
import { CompactStats, type Stats } from "../../system/files/stat.ts";
import { limitHeapFor } from "../../system/heap.ts";
import { orNothing, type WatchList } from "../../system/watching/watch-list.ts";
import { ConfigurationInputs } from "./configuration-inputs.ts";

export interface FolderEntry {
  name: string;
  kind: "file" | "folder" | "link";
}

const SHIM = /\/node_modules\/\.bin\/[^/]+$/;

/**
 * The file system as one build sees it. Many tasks look at the same paths, so the answers are cached until a task may
 * have changed the disk. It also records what the build depends on, for the configuration cache and `--continuous`.
 */
export class FileSystemView {
  readonly configurationInputs: ConfigurationInputs;
  /** Set under `--continuous`. Tasks tell it what they read and write. */
  readonly watchList: WatchList | undefined;
  /** For each folder, the names that a cached plan's check has just found missing, joined by slashes. */
  knownAbsent: Snapshot | undefined;
  readonly #rootDir: string;
  readonly #stats = new Map<string, Stats | null>();
  readonly #entries = new Map<string, FolderEntry[]>();
  readonly #lockfiles = new Map<string, readonly string[]>();
  readonly #derived = { anyFiles: new Map<string, unknown>(), sources: new Map<string, unknown>() };
  /** These outlast `invalidate`, because each is checked against the file's stat signature before it is used. */
  readonly #hashes = new Map<string, FileState>();

  constructor(rootDir: string, watchList: WatchList | undefined) {
    this.#rootDir = rootDir;
    this.watchList = watchList;
    this.configurationInputs = new ConfigurationInputs(rootDir);
  }

  /** Call this before the configuration reads a file, looks for it, or lists a folder. */
  readonly recordConfigurationInput = (file: string): void => {
    this.watchList?.addFile(file);
    this.configurationInputs.add(file);
  };

  /** The lockfiles in a folder. A cached plan notes the missing ones, and checks them all by one look at the folder. */
  lockfilesIn(dir: string): readonly string[] {
    return getOrCreate(this.#lockfiles, dir, () => {
      const absent = this.knownAbsent?.get(dir)?.content.split("/") ?? [];
      const files = LOCKFILES.filter((name) => !absent.includes(name)).map((name) => absolutePath(dir, name));
      return files.filter((file) => {
        this.watchList?.addFile(file);
        const exists = fs.existsSync(file);
        if (!exists && isWithin(this.#rootDir, dir)) this.configurationInputs.addAbsent(file);
        return exists;
      });
    });
  }

  /** Links are not followed. A path that cannot be reached is absent, as it would be for a command. */
  statsOf(file: string): Stats | undefined {
    let stats = this.#stats.get(file);
    if (stats === undefined) {
      const found = orNothing(() => lstatOptional(file));
      stats = found ? new CompactStats(found) : null;
      this.#stats.set(file, stats);
      limitHeapFor(this.#stats.size);
    }
    return stats ?? undefined;
  }

  /** The file's hash and signature. If `known` still describes the file, that very object is returned. */
  stateOf(file: string, stats: Stats, known?: FileState): FileState {
    if (known && sameSignature(known, stats)) return known;
    const shared = this.#hashes.get(file);
    if (shared && sameSignature(shared, stats)) return shared;
    const state = stateOfFile(stats, orNothing(() => this.#contentOf(file, stats)) ?? "unreadable", Date.now());
    this.#hashes.set(file, state);
    return state;
  }

  entriesOf(dir: string): FolderEntry[] {
    return getOrCreate(this.#entries, dir, () =>
      (orNothing(() => fs.readdirSync(dir, { withFileTypes: true })) ?? []).map((entry) => ({
        name: entry.name,
        kind: entry.isDirectory() ? "folder" : entry.isSymbolicLink() ? "link" : "file",
      })),
    );
  }

  /** Caches any value that is computed from files. Pass `sources` if no file that git ignores can change it. */
  remember<T>(key: string, compute: () => T, from: "anyFiles" | "sources" = "anyFiles"): T {
    return getOrCreate(this.#derived[from], key, compute) as T;
  }

  /** Call this when a command, an action or a restore may have changed the disk. A restore knows what it has `written`. */
  invalidate(changed: "anyFiles" | "ignoredFiles" = "anyFiles", written?: readonly string[]): void {
    if (written?.some((file) => LOCKFILES.some((name) => file.endsWith(name))) ?? true) {
      this.knownAbsent = undefined;
      this.#lockfiles.clear();
    }
    this.#stats.clear();
    this.#entries.clear();
    this.#derived.anyFiles.clear();
    if (changed === "anyFiles") this.#derived.sources.clear();
  }

  /** pnpm writes the checkout's path into the scripts that start programs, which would tie every result to that path. */
  #contentOf(file: string, stats: Stats): string {
    if (!stats.isFile() || stats.size > SMALL_FILE_SIZE || !SHIM.test(file)) return contentOf(file, stats);
    const text = fs.readFileSync(file, "latin1").replaceAll(Buffer.from(this.#rootDir).toString("latin1"), "");
    return fileContent(stats.mode, hashOf(text));
  }
}
