import fs from "node:fs";
import type * as Tty from "node:tty";
import type { OutputStream } from "../events/events.ts";
import { errorCode } from "../support/errors.ts";
import { loadLibrary } from "../support/installation.ts";

export interface Screen {
  write(stream: OutputStream, text: string): void;
}

const DESCRIPTORS = { stdout: 1, stderr: 2 };

/**
 * Writes synchronously, so a slow reader slows the build down instead of filling its memory, and nothing is lost at exit.
 * When the reader has gone, as with `| head -1`, the rest is dropped and the build carries on.
 */
export function createScreen(): Screen {
  const closed = new Set<OutputStream>();
  return {
    write(stream, text) {
      const bytes = Buffer.from(text);
      for (let done = 0; done < bytes.length && !closed.has(stream); ) {
        try {
          done += fs.writeSync(DESCRIPTORS[stream], bytes, done);
        } catch (error) {
          if (errorCode(error) === "EAGAIN") Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 1);
          else closed.add(stream);
        }
      }
    },
  };
}

export function isTerminal(): boolean {
  return fs.fstatSync(1).isCharacterDevice() && loadLibrary<typeof Tty>("node:tty").isatty(1);
}

export type Palette = Record<"bold" | "dim" | "red" | "green" | "yellow", (text: string) => string>;

export function createPalette(hasColour: boolean): Palette {
  const paint = (code: number) => (text: string) => (hasColour ? `\x1B[${code}m${text}\x1B[0m` : text);
  return { bold: paint(1), dim: paint(2), red: paint(31), green: paint(32), yellow: paint(33) };
}
