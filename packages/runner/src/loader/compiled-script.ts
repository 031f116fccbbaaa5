import path from "node:path";
import { readOptionalText, writeAtomically } from "../files/io.ts";
import { hashOf, hexHashOf } from "../support/hash.ts";
import { SOURCE_HASH } from "../support/installation.ts";

/** A module as CommonJS, in which `import()` has become `__load()`. */
export interface CompiledScript {
  code: string;
  sourceMap: string | undefined;
  /** The literal specifiers of its imports and `require` calls, and of its `import()` calls. */
  imports: string[];
  dynamicImports: string[];
  isEsm: boolean;
  /** Whether it has top-level `await`, and so returns a promise. */
  isAsync: boolean;
}

/** Keeps what tsx compiled, one entry for each file, so that a warm run loads neither tsx nor esbuild. */
export class CompiledScriptStore {
  readonly #dir: string;
  readonly #beforeWrite: () => void;

  constructor(dir: string, beforeWrite: () => void) {
    this.#dir = dir;
    this.#beforeWrite = beforeWrite;
  }

  /** `version` covers the source and everything else that the result depends on. */
  get(file: string, version: string): CompiledScript | undefined {
    try {
      const text = readOptionalText(this.#entryFor(file)) ?? "";
      const endOfSeal = text.indexOf("\n");
      const json = text.slice(endOfSeal + 1);
      return text.slice(0, endOfSeal) === seal(file, version, json) ? JSON.parse(json) : undefined;
    } catch {
      return undefined;
    }
  }

  put(file: string, version: string, script: CompiledScript): void {
    const json = JSON.stringify(script);
    try {
      this.#beforeWrite();
      writeAtomically(this.#entryFor(file), [Buffer.from(`${seal(file, version, json)}\n${json}`)], { shared: true });
    } catch {
      // In a read-only checkout, scripts are compiled every time.
    }
  }

  #entryFor(file: string): string {
    return this.#dir + path.sep + hexHashOf(file).slice(0, 32);
  }
}

/** Matches only if the entry is both current and undamaged. */
function seal(file: string, version: string, json: string): string {
  return hashOf(`${SOURCE_HASH}\0${file}\0${version}\0${json}`);
}
