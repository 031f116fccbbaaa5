import path from "node:path";
import { ConfigurationStore } from "../../../storage/configuration-store.ts";
import type { StateDir } from "../../../storage/state-dir.ts";
import { hexHashOf } from "../../../support/hash.ts";
import { SOURCE_HASH } from "../../../support/installation.ts";
import { getOrCreate } from "../../../support/lazy.ts";
import { readOptionalJson, statOptional } from "../../../system/files/reading.ts";
import { installMismatch, installRecordsOf, lockfilePart } from "../../../system/lockfiles/lockfile.ts";
import { orNothing } from "../../../system/watching/watch-list.ts";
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

  /** The files that decide the project's part of the lockfile. */
  filesBehindParts(dir: string): string[] {
    return this.#nearest(dir).flatMap((lockfile) => this.#filesBehind(lockfile));
  }

  save(): void {
    for (const { store, parts, hasGrown } of this.#stored.values()) if (hasGrown) store.save(JSON.stringify(parts));
  }

  #partOf(lockfile: string, dir: string): Parts[string] {
    const hashes = this.#filesBehind(lockfile).map((file) => this.#hashOf(file));
    const key = `lockfile-${hexHashOf([SOURCE_HASH, lockfile, ...hashes].join()).slice(0, 32)}`;
    const stored = getOrCreate(this.#stored, key, () => {
      const store = new ConfigurationStore<Parts>(this.#stateDir, key);
      return { store, parts: store.load() ?? {}, hasGrown: false };
    });
    stored.hasGrown ||= !stored.parts[dir];
    stored.parts[dir] ??= [lockfilePart(lockfile, dir), installMismatch(lockfile, dir)];
    return stored.parts[dir];
  }

  #filesBehind(lockfile: string): string[] {
    return this.#files.remember(`files behind ${lockfile}`, () => filesBehind(lockfile), "sources");
  }

  #nearest(dir: string): string[] {
    const found = this.#files.lockfilesIn(dir).filter((file) => this.#hashOf(file));
    const above = path.dirname(dir);
    return found.length > 0 || above === dir ? found : this.#nearest(above);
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

function filesBehind(lockfile: string): string[] {
  const beside = (name: string): string => path.join(lockfile, "..", name);
  // Yarn keeps its catalogs and resolutions outside the lockfile, and Bun names its patches without their hashes.
  const manifest = lockfile.endsWith("bun.lock")
    ? orNothing(() => readOptionalJson<{ patchedDependencies?: object }>(beside("package.json")))
    : undefined;
  const patches = Object.values(manifest?.patchedDependencies ?? {}).map(String);
  return [lockfile, ...installRecordsOf(lockfile), ...["package.json", ".yarnrc.yml", ...patches].map(beside)];
}
