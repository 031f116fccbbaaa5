import fs from "node:fs";
import type * as Os from "node:os";
import path from "node:path";
import type { OutputStream } from "../events/events.ts";
import { loadLibrary } from "../support/installation.ts";
import { writeAll } from "../system/files/writing.ts";

const MOST_IN_MEMORY = 1 << 20;

type Piece = [stream: OutputStream, text: string];

/** Output that has to wait its turn. What does not fit in a megabyte waits on disk. */
export class Spool {
  /** Whether it holds more than white space. */
  hasText = false;
  #pieces: Piece[] = [];
  #length = 0;
  #hasRoom = true;
  #overflow: { dir: string; descriptor: number; batchSizes: number[] } | undefined;

  get isEmpty(): boolean {
    return this.#length === 0 && !this.#overflow;
  }

  add(stream: OutputStream, text: string): void {
    this.hasText ||= /\S/.test(text);
    const last = this.#pieces.at(-1);
    if (last?.[0] === stream && last[1].length < MOST_IN_MEMORY) last[1] += text;
    else this.#pieces.push([stream, text]);
    this.#length += text.length;
    if (this.#length >= MOST_IN_MEMORY && this.#hasRoom) this.#moveToDisk();
  }

  /** With no room there, the output stays in memory: it is no reason to fail a task, or to lose any. */
  #moveToDisk(): void {
    try {
      this.#overflow ??= openOverflow();
      const batch = Buffer.from(JSON.stringify(this.#pieces));
      writeAll(this.#overflow.descriptor, batch);
      this.#overflow.batchSizes.push(batch.length);
      this.#pieces = [];
      this.#length = 0;
    } catch {
      this.#hasRoom = false;
    }
  }

  drain(write: (...piece: Piece) => void): void {
    if (this.#overflow) {
      const { dir, descriptor, batchSizes } = this.#overflow;
      const buffer = Buffer.allocUnsafe(batchSizes.reduce((a, b) => Math.max(a, b), 0));
      let position = 0;
      for (const size of batchSizes) {
        position += fs.readSync(descriptor, buffer, 0, size, position);
        for (const piece of JSON.parse(buffer.toString("utf8", 0, size)) as Piece[]) write(...piece);
      }
      fs.closeSync(descriptor);
      fs.rmSync(dir, { recursive: true, force: true });
      this.#overflow = undefined;
    }
    for (const piece of this.#pieces.splice(0)) write(...piece);
    this.#length = 0;
    this.hasText = false;
  }
}

function openOverflow(): { dir: string; descriptor: number; batchSizes: number[] } {
  const dir = fs.mkdtempSync(path.join(loadLibrary<typeof Os>("node:os").tmpdir(), "tsbuild-output-"));
  const descriptor = fs.openSync(path.join(dir, "spool"), "w+");
  // Where an open file can be removed, not even a killed build leaves it behind.
  if (process.platform !== "win32") fs.rmSync(dir, { recursive: true });
  return { dir, descriptor, batchSizes: [] };
}
