import fs from "node:fs";
import path from "node:path";
import { errorCode } from "../../support/errors.ts";
import { isWithin } from "../../support/paths.ts";
import { lstatOptional } from "./reading.ts";

/** Opens a file for writing, creating its folder only if that turns out to be missing. */
export function openForWriting(file: string, mode?: number): number {
  try {
    return fs.openSync(file, "w", mode);
  } catch (error) {
    if (errorCode(error) !== "ENOENT") throw error;
    fs.mkdirSync(path.dirname(file), { recursive: true });
    return fs.openSync(file, "w", mode);
  }
}

export function writeAll(descriptor: number, data: Uint8Array): void {
  for (let done = 0; done < data.length; ) done += fs.writeSync(descriptor, data, done);
}

export function append(file: string, data: Uint8Array): void {
  const descriptor = fs.openSync(file, "a");
  try {
    writeAll(descriptor, data);
  } finally {
    fs.closeSync(descriptor);
  }
}

export const PARTIAL_SUFFIX = ".tsbuild-partial";

/** Starts the name of a place where files wait to be installed. No query finds one. */
export const STAGING_PREFIX = ".tsbuild-staging-";

/** Where an output file is assembled. The name is fixed, so the next build can clear what a killed one left. */
export function partialPathOf(file: string): string {
  return path.basename(file).length > 200 ? path.join(path.dirname(file), PARTIAL_SUFFIX) : file + PARTIAL_SUFFIX;
}

export interface WriteOptions {
  /** Set exactly, whatever the umask. */
  mode?: number | undefined;
  /** Whether other processes may be writing the same file. */
  shared?: boolean;
}

/** Writes a file whole or not at all. */
export function writeAtomically(file: string, chunks: Iterable<Uint8Array>, { mode, shared }: WriteOptions = {}): void {
  const partial = shared ? `${file}.${process.pid}${PARTIAL_SUFFIX}` : partialPathOf(file);
  const descriptor = openForWriting(partial, mode);
  try {
    try {
      for (const chunk of chunks) writeAll(descriptor, chunk);
      if (mode !== undefined) fs.fchmodSync(descriptor, mode);
    } finally {
      fs.closeSync(descriptor);
    }
    fs.renameSync(partial, file);
  } catch (error) {
    fs.rmSync(partial, { force: true });
    throw error;
  }
}

/** Removes a file, a link or an empty folder, then the folders that this leaves empty below `keepDir`. */
export function removeAndPrune(file: string, keepDir: string): void {
  const stats = lstatOptional(file);
  if (!stats) return;
  if (!stats.isDirectory()) fs.unlinkSync(file);
  for (
    let dir = stats.isDirectory() ? file : path.dirname(file);
    dir !== keepDir && isWithin(keepDir, dir);
    dir = path.dirname(dir)
  ) {
    try {
      fs.rmdirSync(dir);
    } catch {
      return; // Not empty.
    }
  }
}
