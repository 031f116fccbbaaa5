import path from "node:path";
import { checkedBody, hashOf } from "../support/hash.ts";
import { SOURCE_HASH } from "../support/installation.ts";
import { getOrCreate } from "../support/lazy.ts";
import { isFile, NEWLINE, readOptionalFile } from "../system/files/reading.ts";
import { writeAtomically } from "../system/files/writing.ts";
import type { CompiledScript } from "./compile.ts";

export interface StoredScript {
  compiled: CompiledScript;
  /** V8's code cache of it, once it has run. */
  bytecode: Buffer | undefined;
}

/** Makes way for a file before it is written. */
interface WriteGuard {
  write(file: string, write: () => void): void;
}

/** The bytes of each script, by its file: a line of JSON, then the bytecode. */
type Shelf = Map<string, Buffer>;

/** Few enough that a large build opens few files, and enough that a small part of it reads little. */
const SHELVES = 16;

/**
 * Keeps what esbuild and V8 compiled, so that a warm run neither loads esbuild nor parses a script. If two builds
 * save a shelf at once, what one of them added is simply compiled again.
 */
export class ScriptStore {
  readonly #dir: string;
  readonly #guard: WriteGuard;
  readonly #shelves = new Map<string, Shelf>();
  readonly #unsaved = new Map<string, { version: string; compiled: CompiledScript; bytecode(): Buffer }>();

  constructor(dir: string, guard: WriteGuard) {
    this.#dir = dir;
    this.#guard = guard;
  }

  /** `version` covers the source and everything else that the result depends on. */
  get(file: string, version: string): StoredScript | undefined {
    const unsaved = this.#unsaved.get(file);
    if (unsaved?.version === version) return { compiled: unsaved.compiled, bytecode: undefined };
    const entry = this.#shelf(shelfNameFor(file)).get(file);
    if (!entry) return undefined;
    const end = entry.indexOf(NEWLINE) + 1;
    const stored: { version: string; compiled: CompiledScript } = JSON.parse(entry.toString("utf8", 0, end));
    if (stored.version !== version) return undefined;
    return { compiled: stored.compiled, bytecode: end < entry.length ? entry.subarray(end) : undefined };
  }

  /** `bytecode` is not asked for until `save`, since V8 compiles a function only when it is first called. */
  put(file: string, version: string, compiled: CompiledScript, bytecode = (): Buffer => Buffer.alloc(0)): void {
    this.#unsaved.set(file, { version, compiled, bytecode });
  }

  save(): void {
    const changed = new Set<string>();
    for (const [file, { version, compiled, bytecode }] of this.#unsaved) {
      const name = shelfNameFor(file);
      this.#shelf(name).set(file, Buffer.concat([jsonLine({ version, compiled }), bytecode()]));
      changed.add(name);
    }
    this.#unsaved.clear();
    for (const name of changed) {
      try {
        const file = path.join(this.#dir, name);
        this.#guard.write(file, () => writeShelf(file, this.#shelf(name)));
      } catch {
        // In a read-only checkout, scripts are compiled every time.
      }
    }
  }

  #shelf(name: string): Shelf {
    return getOrCreate(this.#shelves, name, () => readShelf(path.join(this.#dir, name)));
  }
}

function shelfNameFor(file: string): string {
  let sum = 0;
  for (let at = 0; at < file.length; at++) sum = (sum * 31 + file.charCodeAt(at)) % 65_521;
  return String(sum % SHELVES);
}

function jsonLine(value: unknown): Buffer {
  return Buffer.from(`${JSON.stringify(value)}\n`);
}

interface Contents {
  runner: string;
  sizes: [file: string, size: number][];
}

/** A line with a checksum, a line with the contents, and the entries. Those of scripts that have gone are left out. */
function writeShelf(file: string, shelf: Shelf): void {
  const entries = [...shelf].filter(([script]) => isFile(script));
  const contents: Contents = { runner: SOURCE_HASH, sizes: entries.map(([script, { length }]) => [script, length]) };
  const body = Buffer.concat([jsonLine(contents), ...entries.map(([, entry]) => entry)]);
  writeAtomically(file, [Buffer.from(`${hashOf(body)}\n`), body], { shared: true });
}

function readShelf(file: string): Shelf {
  const shelf: Shelf = new Map();
  try {
    const bytes = readOptionalFile(file);
    const body = bytes && checkedBody(bytes);
    if (!body) return shelf;
    let at = body.indexOf(NEWLINE) + 1;
    const { runner, sizes }: Contents = JSON.parse(body.toString("utf8", 0, at));
    for (const [script, size] of runner === SOURCE_HASH ? sizes : []) {
      shelf.set(script, body.subarray(at, at + size));
      at += size;
    }
  } catch {
    // Unreadable means empty.
  }
  return shelf;
}
