import fs from "node:fs";
import { hashOf, hashOfChunks, hashOfEntries } from "../../support/hash.ts";
import { relativePath } from "../../support/paths.ts";
import { borrowStart, lstatOptional, readChunks, SMALL_FILE_SIZE } from "./reading.ts";
import type { Stats } from "./stat.ts";

/** While this stays the same, we believe that the file does, and do not read it again. */
export type Signature = Pick<Stats, "size" | "mtimeMs" | "ctimeMs" | "ino">;

/** What a file held, and when. */
export interface FileState extends Signature {
  /** One letter for its kind (file, executable, link or folder), then the hash of what it holds. */
  content: string;
}

/** By absolute path. */
export interface Snapshot extends Pick<Map<string, FileState>, "get" | "has" | "keys" | typeof Symbol.iterator> {
  readonly size: number;
  forEach(visit: (state: FileState, file: string) => void): void;
  /** A quick way to tell that nothing has changed. It may say no when that is so. */
  describes?(files: readonly { path: string; stats: Stats }[]): boolean;
  /** A quick way to its `digestOf`. */
  knownDigest?(dir: string): string | undefined;
}

/** A size that no file has, so the stat signature never matches. */
const DISTRUSTED = -1;

export function sameSignature(a: Signature, b: Signature): boolean {
  return a.size === b.size && a.mtimeMs === b.mtimeMs && a.ctimeMs === b.ctimeMs && a.ino === b.ino;
}

/** Whether the file could be written again within the same tick of the file system's clock, and keep its stat signature. */
export function isTooRecent(stats: Stats, now: number): boolean {
  const tick = stats.ctimeMs % 1000 === 0 ? 2000 : 50;
  return Math.max(stats.mtimeMs, stats.ctimeMs) > now - tick;
}

export function fileContent(mode: number, hash: string): string {
  return (mode & 0o100 ? "x" : "f") + hash;
}

/** The content of any folder: its letter, and the hash of nothing. */
export const FOLDER = "d47DEQpj8HBSa-_TImW-5JC";

export function linkContent(target: string): string {
  return `l${hashOf(target)}`;
}

export function contentOf(file: string, stats: Stats): string {
  if (stats.isDirectory()) return FOLDER;
  if (stats.isSymbolicLink()) return linkContent(fs.readlinkSync(file));
  if (!stats.isFile()) return `o${hashOf("")}`;
  const { mode, size } = stats;
  return fileContent(
    mode,
    size < SMALL_FILE_SIZE ? hashOf(borrowStart(file, size)) : hashOfChunks(readChunks(file, size)),
  );
}

export function stateOfFile(stats: Stats, content: string, now: number): FileState {
  const size = isTooRecent(stats, now) ? DISTRUSTED : stats.size;
  return { content, size, mtimeMs: stats.mtimeMs, ctimeMs: stats.ctimeMs, ino: stats.ino };
}

/** Hashes the files whose stat signature differs from the one in `known`, and reuses the others' states as they are. */
export function takeSnapshot(files: readonly { path: string; stats: Stats }[], known: Snapshot | undefined): Snapshot {
  if (known?.describes?.(files)) return known;
  const now = Date.now();
  const snapshot = new Map<string, FileState>();
  for (const { path, stats } of files) {
    const state = known?.get(path);
    snapshot.set(path, state && sameSignature(state, stats) ? state : stateOfFile(stats, contentOf(path, stats), now));
  }
  return snapshot;
}

export interface FileChange {
  path: string;
  change: "was added" | "was removed" | "changed";
}

export function changesBetween(before: Snapshot, after: Snapshot): FileChange[] {
  if (before === after) return [];
  const changes: FileChange[] = [];
  let kept = 0;
  after.forEach((state, path) => {
    const earlier = before.get(path);
    if (earlier) kept++;
    if (earlier !== state && earlier?.content !== state.content)
      changes.push({ path, change: earlier ? "changed" : "was added" });
  });
  if (kept < before.size) {
    for (const path of before.keys()) if (!after.has(path)) changes.push({ path, change: "was removed" });
  }
  return changes;
}

/** Whether storing `after` in place of `before` would spare the next build some hashing. */
export function hasFresherSignatures(before: Snapshot, after: Snapshot): boolean {
  if (before === after) return false;
  let fresher = false;
  after.forEach((state, path) => {
    fresher ||= state.size !== DISTRUSTED && before.get(path) !== state;
  });
  return fresher;
}

/** Covers names and contents, and is the same in any checkout. */
export function digestOf(snapshot: Snapshot, dir: string): string {
  return (
    snapshot.knownDigest?.(dir) ??
    hashOfEntries(Array.from(snapshot, ([path, { content }]) => [relativePath(dir, path), content]))
  );
}

/** The files of a snapshot as they are now. */
export function revisit(snapshot: Snapshot): Snapshot {
  const present = [...snapshot.keys()].flatMap((file) => {
    const stats = lstatOptional(file);
    return stats ? [{ path: file, stats }] : [];
  });
  return takeSnapshot(present, snapshot);
}
