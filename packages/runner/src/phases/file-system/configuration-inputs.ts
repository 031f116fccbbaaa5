import fs from "node:fs";
import path from "node:path";
import { type PackedSnapshot, packSnapshot, unpackSnapshot } from "../../storage/history/stored-snapshot.ts";
import { hashOf } from "../../support/hash.ts";
import { getOrCreate } from "../../support/lazy.ts";
import { absolutePath, displayPath } from "../../support/paths.ts";
import { isNeverEntered } from "../../system/files/query.ts";
import { statOptional } from "../../system/files/reading.ts";
import { contentOf, type FileState, type Snapshot, sameSignature, stateOfFile } from "../../system/files/snapshot.ts";
import type { Stats } from "../../system/files/stat.ts";

export interface StoredFiles {
  present: PackedSnapshot;
  /** Most paths are absent. While a folder keeps its stat signature, none of the names in its content can have appeared. */
  absent: PackedSnapshot;
}

/** The files that configuration looked at, as they were then, and the folders that it listed. */
export class ConfigurationInputs {
  readonly #rootDir: string;
  readonly #states = new Map<string, FileState | undefined>();
  /** Whether some file could not be read. */
  isIncomplete = false;
  /** Builds that do not use the configuration cache switch this off. */
  isRecording = true;

  constructor(rootDir: string) {
    this.#rootDir = rootDir;
  }

  /** Call this before reading it, so that a change in between shows next time. */
  add(file: string): void {
    if (!this.isRecording || this.#states.has(file)) return;
    try {
      const stats = statOptional(file);
      this.#states.set(file, stats && stateOf(file, stats));
    } catch {
      this.isIncomplete = true;
    }
  }

  addAbsent(file: string): void {
    if (this.isRecording && !this.#states.has(file)) this.#states.set(file, undefined);
  }

  /** Takes in the files of an earlier build, so that `pack` covers them too. */
  adopt({ present, absent }: StoredFiles): void {
    for (const [file, state] of unpackSnapshot(present, this.#rootDir)) this.#states.set(file, state);
    for (const [dir, { content }] of unpackSnapshot(absent, this.#rootDir))
      for (const name of content.split("/")) this.#states.set(absolutePath(dir, name), undefined);
  }

  /** Gives the files in the form that is stored, or the name of one that has changed since it was added. */
  pack(): StoredFiles | string {
    const present = new Map<string, FileState>();
    const absent = new Map<string, { stats: Stats | undefined; names: string[] }>();
    for (const [file, known] of this.#states) {
      const dir = path.dirname(file);
      if (!known)
        getOrCreate(absent, dir, () => ({ stats: statOptional(dir), names: [] })).names.push(path.basename(file));
      const stats = statOptional(file);
      const now = stats && (known && sameSignature(known, stats) ? known : stateOf(file, stats));
      if (now?.content !== known?.content) return displayPath(this.#rootDir, file);
      if (now) present.set(file, now);
    }
    const folders = Array.from(absent, ([dir, { stats, names }]): [string, FileState] => [
      dir,
      // A link that leads nowhere is absent too, and can come to life without its folder changing.
      stats && !hasDeadLinks(dir)
        ? stateOfFile(stats, names.join("/"), Date.now())
        : { content: names.join("/"), size: -1, mtimeMs: 0, ctimeMs: 0, ino: 0 },
    ]);
    return { present: packSnapshot(present, this.#rootDir), absent: packSnapshot(new Map(folders), this.#rootDir) };
  }
}

/** The first of these files that has changed, or else how many had to be read because their signatures differ. */
export function checkFiles(
  { present, absent }: StoredFiles,
  rootDir: string,
  mayHaveChanged: (file: string) => boolean = () => true,
): { changed: string } | { changed?: undefined; slow: number; absent: Snapshot } {
  let slow = 0;
  for (const [file, known] of unpackSnapshot(present, rootDir)) {
    if (!mayHaveChanged(file)) continue;
    const stats = statOptional(file);
    if (stats && sameSignature(known, stats)) continue;
    if (!stats || stateOf(file, stats).content !== known.content) return { changed: displayPath(rootDir, file) };
    slow++;
  }
  const folders = unpackSnapshot(absent, rootDir);
  for (const [dir, known] of folders) {
    // The name may be one that is not watched.
    if (!mayHaveChanged(dir) && !known.content.includes(".git")) continue;
    const stats = statOptional(dir);
    if (!stats && known.ino !== 0) return { changed: displayPath(rootDir, dir) };
    if (!stats || sameSignature(known, stats)) continue;
    const appeared = known.content.split("/").find((name) => statOptional(absolutePath(dir, name)));
    if (appeared) return { changed: displayPath(rootDir, absolutePath(dir, appeared)) };
    slow++;
  }
  return { slow, absent: folders };
}

/** The real path counts too, since a link that leads elsewhere changes what an import or a package is. */
function stateOf(file: string, stats: Stats): FileState {
  // Tools keep their caches beside the packages, whose names never start with a dot.
  const isLeftOut = (name: string): boolean =>
    isNeverEntered(name) || (name[0] === "." && path.basename(file) === "node_modules");
  const content = stats.isDirectory()
    ? fs
        .readdirSync(file, { withFileTypes: true })
        .flatMap((entry) =>
          isLeftOut(entry.name) ? [] : `${entry.name} ${entry.isDirectory()} ${entry.isSymbolicLink()}`,
        )
        .sort()
        .join("/")
    : contentOf(file, stats);
  return stateOfFile(stats, hashOf(content + fs.realpathSync.native(file)), Date.now());
}

function hasDeadLinks(dir: string): boolean {
  try {
    return fs
      .readdirSync(dir, { withFileTypes: true })
      .some((entry) => entry.isSymbolicLink() && !fs.existsSync(path.join(dir, entry.name)));
  } catch {
    return true;
  }
}
