import path from "node:path";
import { borrowOptionalFile, NEWLINE, writeAtomically } from "../files/io.ts";
import { checkedBody, hashOf, hexHashOf } from "../support/hash.ts";
import { SOURCE_HASH } from "../support/installation.ts";
import type { Helpers } from "./shared-helpers.ts";

/** A module as CommonJS, in which `import()` has become `__load()`. */
export interface CompiledScript {
  code: string;
  helpers: Helpers | undefined;
  sourceMap: string | undefined;
  /** The literal specifiers of its imports and `require` calls, and of its `import()` calls. */
  imports: string[];
  dynamicImports: string[];
  isEsm: boolean;
  /** Whether it has top-level `await`, and so returns a promise. */
  isAsync: boolean;
}

export interface StoredScript {
  compiled: CompiledScript;
  /** V8's code cache of it, once it has run. */
  bytecode: Buffer | undefined;
}

/**
 * Keeps what tsx and V8 compiled, so that a warm run loads neither tsx nor esbuild, and parses no script. Each file has
 * one entry: a line with a checksum, a line of JSON, and the bytecode.
 */
export class CompiledScriptStore {
  readonly #dir: string;
  readonly #beforeWrite: () => void;
  readonly #unsaved = new Map<string, () => Buffer[]>();

  constructor(dir: string, beforeWrite: () => void) {
    this.#dir = dir;
    this.#beforeWrite = beforeWrite;
  }

  /** `version` covers the source and everything else that the result depends on. */
  get(file: string, version: string): StoredScript | undefined {
    try {
      const entry = borrowOptionalFile(this.#entryFor(file));
      const body = entry && checkedBody(entry);
      if (!body) return undefined;
      const end = body.indexOf(NEWLINE) + 1;
      const [origin, compiled] = JSON.parse(body.toString("utf8", 0, end));
      if (origin !== originOf(file, version)) return undefined;
      return { compiled, bytecode: end < body.length ? Buffer.from(body.subarray(end)) : undefined };
    } catch {
      return undefined;
    }
  }

  /** `bytecode` is not asked for until `save`, since V8 compiles a function only when it is first called. */
  put(file: string, version: string, compiled: CompiledScript, bytecode = (): Buffer => Buffer.alloc(0)): void {
    this.#unsaved.set(file, () => [
      Buffer.from(`${JSON.stringify([originOf(file, version), compiled])}\n`),
      bytecode(),
    ]);
  }

  save(): void {
    try {
      for (const [file, parts] of this.#unsaved) {
        const body = Buffer.concat(parts());
        this.#beforeWrite();
        writeAtomically(this.#entryFor(file), [Buffer.from(`${hashOf(body)}\n`), body], { shared: true });
      }
    } catch {
      // In a read-only checkout, scripts are compiled every time.
    }
    this.#unsaved.clear();
  }

  #entryFor(file: string): string {
    return this.#dir + path.sep + hexHashOf(file).slice(0, 32);
  }
}

function originOf(file: string, version: string): string {
  return `${SOURCE_HASH} ${version} ${file}`;
}
