import path from "node:path";
import { ConfigurationStore } from "../../../storage/configuration-store.ts";
import type { StateDir } from "../../../storage/state-dir.ts";
import { hexHashOf } from "../../../support/hash.ts";
import { SOURCE_HASH } from "../../../support/installation.ts";
import { getOrCreate } from "../../../support/lazy.ts";
import { LOCKFILES } from "../../../system/files/lockfiles.ts";
import { statOptional } from "../../../system/files/reading.ts";
import { installMismatch, installRecordsOf, lockfilePart } from "../../../system/lockfiles/lockfile.ts";
import type { FileSystemView } from "../../file-system/file-system-view.ts";

type Parts = Record<string, [part: string, mismatch: string]>;

/** The lockfile stands for the installed packages of a task whose reads are not traced. */
export class Lockfiles {
  readonly #files: FileSystemView;
  readonly #stateDir: StateDir;
  /** Parsing a large lockfile takes a second, so each project's part of it is stored. */
  readonly #stored = new Map<string, { store: ConfigurationStore<Parts>; parts: Parts; hasGrown: boolean }>();

  constructor(files: FileSystemView, stateDir: StateDir) {
    this.#files = files;
    this.#stateDir = stateDir;
  }

  /** For the project in `dir`, by a label for messages. */
  valuesFor(dir: string, use: "whole" | "part" | "none"): Map<string, string> {
    if (use === "none") return new Map();
    const lockfiles = this.#nearest(dir);
    if (use === "whole") return new Map([["the lockfile", lockfiles.map((file) => this.#hashOf(file)).join()]]);
    const parts = lockfiles.map((file) => this.#partOf(file, dir));
    return new Map([
      ["its part of the lockfile", parts.map(([part]) => part).join()],
      ["what is installed", parts.map(([, mismatch]) => mismatch).join("")],
    ]);
  }

  save(): void {
    for (const { store, parts, hasGrown } of this.#stored.values()) if (hasGrown) store.save(JSON.stringify(parts));
  }

  #partOf(lockfile: string, dir: string): Parts[string] {
    // Yarn keeps its catalogs and resolutions outside the lockfile.
    const settings = ["package.json", ".yarnrc.yml"].map((name) => path.join(lockfile, "..", name));
    const hashes = [lockfile, ...installRecordsOf(lockfile), ...settings].map((file) => this.#hashOf(file));
    const key = `lockfile-${hexHashOf([SOURCE_HASH, lockfile, ...hashes].join()).slice(0, 32)}`;
    const stored = getOrCreate(this.#stored, key, () => {
      const store = new ConfigurationStore<Parts>(this.#stateDir, key);
      return { store, parts: store.load() ?? {}, hasGrown: false };
    });
    stored.hasGrown ||= !stored.parts[dir];
    stored.parts[dir] ??= [lockfilePart(lockfile, dir), installMismatch(lockfile, dir)];
    return stored.parts[dir];
  }

  #nearest(dir: string): string[] {
    const find = (): string[] => {
      const found = LOCKFILES.map((name) => dir + path.sep + name).filter((file) => this.#hashOf(file));
      return found.length > 0 || path.dirname(dir) === dir ? found : this.#nearest(path.dirname(dir));
    };
    return this.#files.remember(`lockfiles of ${dir}`, find, "sources");
  }

  #hashOf(file: string): string {
    const hash = (): string => {
      this.#files.watchList?.addFile(file);
      const stats = statOptional(file);
      return stats?.isFile() ? this.#files.stateOf(file, stats).content : "";
    };
    return this.#files.remember(`hash of ${file}`, hash, "sources");
  }
}
