import fs from "node:fs";
import path from "node:path";
import { BuildError, errorCode, messageOf } from "../../support/errors.ts";
import type { Stats } from "./stat.ts";

export const CHUNK_SIZE = 1 << 20;
export const SMALL_FILE_SIZE = 1 << 16;
export const NEWLINE = 10;

const NO_THROW = { throwIfNoEntry: false } as const;
// Given just an encoding, Node builds these anew each time, in a way that V8 is slow at.
const AS_TEXT = { encoding: "utf8", flag: "r" } as const;

/** Only a path that leads nowhere is absent. Any other failure to read it is an error. */
function absentOrThrow(error: unknown, file: string): undefined {
  const code = errorCode(error);
  if (code === "ENOENT" || code === "ENOTDIR") return undefined;
  throw unreadable(error, file);
}

function unreadable(error: unknown, file: string): BuildError {
  const code = errorCode(error);
  if (code === "EISDIR")
    return new BuildError(`Cannot read ${file}: it is a folder.`, { remedy: "Put a file there, or remove it." });
  if (code === "ELOOP")
    return new BuildError(`Cannot read ${file}: its links form a loop.`, { remedy: "Repair the link, or remove it." });
  const reason = code === "EACCES" || code === "EPERM" ? "permission denied" : messageOf(error);
  return new BuildError(`Cannot read ${file}: ${reason}.`, {
    remedy: "Check its permissions, and those of its folder.",
  });
}

export function statOptional(file: string): Stats | undefined {
  try {
    return fs.statSync(file, NO_THROW);
  } catch (error) {
    return absentOrThrow(error, file);
  }
}

export function lstatOptional(file: string): Stats | undefined {
  try {
    return fs.lstatSync(file, NO_THROW);
  } catch (error) {
    return absentOrThrow(error, file);
  }
}

export function isFile(file: string): boolean {
  return statOptional(file)?.isFile() ?? false;
}

export function isDirectory(file: string): boolean {
  return statOptional(file)?.isDirectory() ?? false;
}

export function readOptionalFile(file: string): Buffer | undefined {
  try {
    return fs.readFileSync(file);
  } catch (error) {
    return absentOrThrow(error, file);
  }
}

const scratch = Buffer.allocUnsafeSlow(SMALL_FILE_SIZE);

/** The first `size` bytes of a file. */
export function readStart(file: string, size: number, buffer: Buffer = Buffer.allocUnsafe(size)): Buffer {
  const descriptor = openForReading(file);
  try {
    let done = 0;
    for (let count = 1; done < size && count > 0; done += count)
      count = fs.readSync(descriptor, buffer, done, size - done, done);
    return buffer.subarray(0, done);
  } finally {
    fs.closeSync(descriptor);
  }
}

/** The same, but valid only until the next call. That spares each small file a buffer of its own. */
export function borrowStart(file: string, size: number): Buffer {
  return readStart(file, size, size <= scratch.length ? scratch : undefined);
}

/** A whole file, valid only until the next call. A small one takes no `stat`. It throws if there is no such file. */
export function borrowFile(file: string): Buffer {
  // A named pipe in its place must not hang the build.
  const descriptor = fs.openSync(file, fs.constants.O_RDONLY | (fs.constants.O_NONBLOCK ?? 0));
  try {
    const count = fs.readSync(descriptor, scratch, 0, scratch.length, 0);
    return count < scratch.length ? scratch.subarray(0, count) : fs.readFileSync(descriptor);
  } finally {
    fs.closeSync(descriptor);
  }
}

export function readOptionalText(file: string): string | undefined {
  try {
    return fs.readFileSync(file, AS_TEXT);
  } catch (error) {
    return absentOrThrow(error, file);
  }
}

export function listOptionalDirectory(dir: string): string[] {
  try {
    return fs.readdirSync(dir);
  } catch (error) {
    return absentOrThrow(error, dir) ?? [];
  }
}

export function readOptionalJson<T>(file: string): T | undefined {
  const text = isFile(file) ? readOptionalText(file) : undefined;
  try {
    return text === undefined ? undefined : (JSON.parse(text.replace(/^\uFEFF/, "")) as T);
  } catch (error) {
    const position = /at position (\d+)/.exec(messageOf(error))?.[1];
    const line = position === undefined ? "" : `:${text?.slice(0, Number(position)).split("\n").length}`;
    throw new BuildError(`${file}${line} is not valid JSON: ${messageOf(error)}`, { remedy: "Correct the file." });
  }
}

/** The bytes of a file from `start`, piece by piece. Each piece is valid only until the next is asked for. */
export function* readChunks(file: string, length: number, start = 0): Generator<Buffer> {
  const descriptor = openForReading(file);
  try {
    const buffer = Buffer.allocUnsafe(Math.min(length, CHUNK_SIZE));
    for (let done = 0; done < length; ) {
      const count = fs.readSync(descriptor, buffer, 0, Math.min(buffer.length, length - done), start + done);
      if (count === 0) return;
      done += count;
      yield count === buffer.length ? buffer : buffer.subarray(0, count);
    }
  } finally {
    fs.closeSync(descriptor);
  }
}

function openForReading(file: string): number {
  try {
    return fs.openSync(file, "r");
  } catch (error) {
    throw unreadable(error, file);
  }
}

/** The real path of a file that may not exist yet. */
export function realPathOf(file: string): string {
  if (fs.existsSync(file)) return fs.realpathSync.native(file);
  const dir = path.dirname(file);
  return dir === file ? file : path.join(realPathOf(dir), path.basename(file));
}
