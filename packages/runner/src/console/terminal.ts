import fs from "node:fs";
import type { OutputStream } from "../events/events.ts";
import { errorCode } from "../support/errors.ts";

export interface Screen {
  write(stream: OutputStream, text: string): void;
}

export function createScreen(): Screen {
  const writers = { stdout: createWriter(1), stderr: createWriter(2) };
  return { write: (stream, text) => writers[stream](text) };
}

/**
 * Writes synchronously, so a slow reader slows the build down instead of filling its memory, and nothing is lost at exit.
 * When the reader has gone, as with `| head -1`, the rest is dropped and the build carries on.
 */
export function createWriter(descriptor: number): (text: string) => void {
  let isClosed = false;
  return (text) => {
    const bytes = Buffer.from(text);
    for (let done = 0; done < bytes.length && !isClosed; ) {
      try {
        done += fs.writeSync(descriptor, bytes, done);
      } catch (error) {
        if (errorCode(error) === "EAGAIN") Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 1);
        else isClosed = true;
      }
    }
  };
}

export type Palette = Record<"bold" | "dim" | "red" | "green" | "yellow", (text: string) => string>;

export function createPalette(hasColour: boolean): Palette {
  const paint = (code: number) => (text: string) => (hasColour ? `\x1B[${code}m${text}\x1B[0m` : text);
  return { bold: paint(1), dim: paint(2), red: paint(31), green: paint(32), yellow: paint(33) };
}
