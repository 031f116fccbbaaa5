import fs from "node:fs";
import type * as Net from "node:net";
import type * as Decoding from "node:string_decoder";
import type * as Tty from "node:tty";
import { errorCode } from "../../support/errors.ts";
import { joiningCodes } from "../../support/escape-codes.ts";
import { loadLibrary } from "../../support/installation.ts";
import { windowSize } from "./own-terminal.ts";

export interface PtyLibrary {
  open(columns: number, rows: number): { master: number; slave: number; pty: string };
  resize(master: number, columns: number, rows: number): void;
}

/**
 * Only node-pty's binding, so that Node still starts the command. Its `spawn` loses the end of fast output, and always
 * makes a controlling terminal, on which a password prompt would wait for ever. On Windows it redraws the output, in
 * which no secret could then be found.
 */
export function loadPtyLibrary(): PtyLibrary | undefined {
  if (process.platform === "win32") return undefined;
  try {
    const loader = loadLibrary<{ requireBinary(file: string): PtyLibrary }>("@lydell/node-pty/requireBinary.js");
    return loader.requireBinary("pty.node");
  } catch {
    return undefined;
  }
}

const CHUNK = 1 << 14;
/** More than any system keeps unread in a terminal. */
const MOST_UNREAD = 1 << 18;
const RETRY_AFTER = 20;

/** A terminal for one command. Its output arrives as from a pipe, with plain line ends. */
export class PseudoTerminal {
  readonly path: string;
  /** Our end. */
  readonly master: number;
  /** The command's end. We hold it too, as some systems drop unread output when its last holder closes it. */
  readonly slave: number;
  /** Settles when nobody can write any more, and everything has been read. */
  readonly closed: Promise<void>;
  readonly #library: PtyLibrary;
  readonly #stream: Tty.ReadStream;
  readonly #buffer = Buffer.allocUnsafe(CHUNK);
  readonly #decoder = new (loadLibrary<typeof Decoding>("node:string_decoder").StringDecoder)();
  readonly #joinCodes = joiningCodes();
  readonly #onOutput: (text: string) => void;
  #heldReturn = "";
  #unsent = Buffer.alloc(0);
  #holdsSlave = true;

  constructor(library: PtyLibrary, onOutput: (text: string) => void) {
    const { master, slave, pty } = library.open(...windowSize());
    this.#library = library;
    this.#onOutput = onOutput;
    this.path = pty;
    this.master = master;
    // Opened anew, because every other command would inherit the library's descriptor.
    this.slave = fs.openSync(pty, fs.constants.O_RDWR | fs.constants.O_NOCTTY);
    fs.closeSync(slave);
    const options: Net.SocketConstructorOpts & Net.ConnectOpts = {
      onread: { buffer: this.#buffer, callback: (size) => this.#accept(size) },
    };
    this.#stream = new (loadLibrary<typeof Tty>("node:tty").ReadStream)(master, options);
    // Node takes a short read after a hang-up for the end, although a terminal hands out its rest in short reads.
    this.#stream.on("end", () => this.close()).on("error", () => {});
    this.closed = new Promise<void>((resolve) => this.#stream.on("close", () => resolve()).resume());
  }

  get isOpen(): boolean {
    return !this.#stream.destroyed;
  }

  type(text: string): void {
    const isWaiting = this.#unsent.length > 0;
    this.#unsent = Buffer.concat([this.#unsent, Buffer.from(text)]);
    if (!isWaiting) this.#send();
  }

  fitWindow(): void {
    if (this.isOpen) this.#library.resize(this.master, ...windowSize());
  }

  /** The command has ended. The terminal closes when whatever it left behind lets go too. */
  release(): void {
    if (!this.#holdsSlave) return;
    this.#holdsSlave = false;
    this.#drain();
    fs.closeSync(this.slave);
  }

  close(): void {
    this.release();
    this.#drain();
    this.#stream.destroy();
  }

  #drain(): void {
    try {
      for (let total = 0, size = 1; this.isOpen && size > 0 && total < MOST_UNREAD; total += size) {
        size = fs.readSync(this.master, this.#buffer);
        this.#accept(size);
      }
    } catch (error) {
      if (errorCode(error) !== "EAGAIN" && errorCode(error) !== "EIO") throw error;
    }
  }

  /** The terminal puts a return before each newline, which must not reach the cache or the masking. */
  #accept(size: number): true {
    const text = this.#heldReturn + this.#joinCodes(this.#decoder.write(this.#buffer.subarray(0, size)));
    this.#heldReturn = text.endsWith("\r") ? "\r" : "";
    if (text !== this.#heldReturn)
      this.#onOutput((this.#heldReturn ? text.slice(0, -1) : text).replaceAll("\r\n", "\n"));
    return true;
  }

  /** Not through the stream, which would block the build while the command does not read. */
  #send(): void {
    if (!this.isOpen) return;
    try {
      this.#unsent = this.#unsent.subarray(fs.writeSync(this.master, this.#unsent));
    } catch (error) {
      if (errorCode(error) !== "EAGAIN") return;
    }
    if (this.#unsent.length > 0) setTimeout(() => this.#send(), RETRY_AFTER).unref();
  }
}
