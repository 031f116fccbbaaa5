import Module from "node:module";
import type { SourceFrame } from "../events/events.ts";
import { BuildError } from "../support/errors.ts";
import { hashOf } from "../support/hash.ts";
import { getOrCreate, memoize } from "../support/lazy.ts";
import { isWithin } from "../support/paths.ts";
import { readOptionalFile, readOptionalText } from "../system/files/reading.ts";
import { type CompiledScript, compileAll, type SourceText } from "./compile.ts";
import { findSourcePackages, isInstalled, RUNNER, type Watch } from "./packages.ts";
import { type Condition, type Resolution, Resolver } from "./resolver.ts";
import type { ScriptStore, StoredScript } from "./script-store.ts";
import { readTsconfig, type Tsconfig } from "./tsconfig.ts";

export interface SourcesOptions {
  store: ScriptStore;
  /** Folders of packages that are not installed, by name. */
  packages: Readonly<Record<string, string>>;
  watch: Watch;
  warn(message: string): void;
}

/** A script, or a file that one imports, compiled. */
export interface Source extends StoredScript {
  file: string;
  /** The same in every checkout. */
  hash: string;
  /** Covers everything that the compiled code depends on. */
  version: string;
}

interface Uncompiled extends SourceText, Pick<Source, "hash" | "version"> {
  tsconfig: Tsconfig | undefined;
}

/** What is known of scripts without running them: their compiled code, and the files that they import. */
export class Sources {
  readonly resolver: Resolver;
  readonly #options: SourcesOptions;
  readonly #roots: { dir: string; tsconfig: () => Tsconfig | undefined }[] = [];
  /** `undefined` for one that failed to compile. */
  readonly #sources = new Map<string, Source | undefined>();
  readonly #resolutions = new Map<string, Resolution>();
  readonly #opaqueHashes = new Map<string, string>();
  readonly #expected = new Set<string>();

  constructor(options: SourcesOptions) {
    this.#options = options;
    this.resolver = new Resolver(options.watch);
    for (const [name, dir] of Object.entries(options.packages)) this.resolver.sourcePackages.set(name, dir);
  }

  addRoot(dir: string): void {
    this.#roots.push({ dir, tsconfig: memoize(() => readTsconfig(dir, this.#options.watch, this.#options.warn)) });
  }

  addSourcePackages(dir: string): void {
    for (const [name, found] of findSourcePackages(dir, this.#options.watch))
      this.resolver.sourcePackages.set(name, found);
  }

  /** If any of these has to be compiled, so are all the others that have to be. */
  expect(files: Iterable<string>): void {
    for (const file of files) this.#expected.add(file);
  }

  /** The file as it is now, since a task may have written it. */
  read(file: string, text?: string): Source {
    this.#options.watch(file);
    const known = this.#sources.get(file);
    this.#sources.set(file, known);
    const uncompiled = this.#describe(file, text ?? readOptionalText(file) ?? "");
    const { hash, version } = uncompiled;
    if (known?.version === version) return known;
    const { compiled, bytecode } = this.#stored(uncompiled) ?? this.#compile(uncompiled);
    const source = { file, hash, version, compiled, bytecode };
    this.#sources.set(file, source);
    return source;
  }

  compiled(file: string): CompiledScript | undefined {
    return this.#sources.get(file)?.compiled;
  }

  /** Nothing for the runner, for Node's own modules, and for what cannot be found. */
  resolve(specifier: string, importer: string, condition: Condition): Resolution | undefined {
    if (specifier === RUNNER || Module.isBuiltin(specifier)) return undefined;
    const key = `${importer}\0${condition}\0${specifier}`;
    const tsconfig = isInstalled(importer) ? undefined : (this.#rootOf(importer) ?? this.#roots[0])?.tsconfig();
    const resolution = this.#resolutions.get(key) ?? this.resolver.resolve(specifier, importer, condition, tsconfig);
    if (resolution) this.#resolutions.set(key, resolution);
    return resolution;
  }

  contentsOf(file: string, into: Map<string, string>): Map<string, string> {
    if (into.has(file)) return into;
    const opaque = this.resolver.opaque(file);
    if (opaque) {
      for (const each of [file, opaque.manifestFile ?? file]) into.set(each, this.#hashOfOpaque(each));
      return into;
    }
    const { hash, compiled } = this.#sources.get(file) ?? this.read(file);
    into.set(file, hash);
    const follow = (specifier: string, condition: Condition): void => {
      const imported = this.resolve(specifier, file, condition);
      if (imported) this.contentsOf(imported.file, into);
    };
    for (const specifier of compiled.imports) follow(specifier, "import");
    for (const specifier of compiled.requires) follow(specifier, "require");
    for (const specifier of compiled.dynamicImports) follow(specifier, "import");
    return into;
  }

  locate(frame: SourceFrame): SourceFrame | undefined {
    const { file, line, column } = frame;
    const belowRoot = file.slice(this.#roots.find(({ dir }) => isWithin(dir, file))?.dir.length ?? 0);
    if (!this.#sources.has(file) || /[\\/](?:node_modules|dist)[\\/]/.test(belowRoot)) return undefined;
    const sourceMap = this.compiled(file)?.sourceMap;
    if (!sourceMap) return frame;
    const entry = new Module.SourceMap(JSON.parse(sourceMap)).findEntry(line - 1, column - 1);
    // A line of the compiler's own would get the last position before it.
    return "originalLine" in entry && entry.generatedLine === line - 1
      ? { file, line: entry.originalLine + 1, column: entry.originalColumn + 1 }
      : undefined;
  }

  #rootOf(file: string): { tsconfig(): Tsconfig | undefined } | undefined {
    return this.#roots.findLast(({ dir }) => isWithin(dir, file));
  }

  #describe(file: string, text: string): Uncompiled {
    const root = this.#rootOf(file);
    const isConfigured = /\.(?:[cm]?ts|[jt]sx)$/.test(file) && !isInstalled(file);
    const tsconfig = isConfigured ? (root ?? this.#roots[0])?.tsconfig() : undefined;
    const hash = hashOf(text + ((root && tsconfig?.hash) ?? ""));
    return { file, text, tsconfig, hash, version: hash + (tsconfig?.hash ?? "") };
  }

  #stored({ file, version }: Uncompiled): StoredScript | undefined {
    return file.endsWith(".json") ? DATA : this.#options.store.get(file, version);
  }

  #compile(needed: Uncompiled): StoredScript {
    const batch = [needed, ...(this.#expected.delete(needed.file) ? this.#takeExpected(needed.tsconfig) : [])];
    const results = compileAll(batch, needed.tsconfig?.compilerOptions ?? {});
    for (const [index, { file, version }] of batch.entries()) {
      const result = results[index];
      if (result && !(result instanceof BuildError)) this.#options.store.put(file, version, result);
    }
    const [compiled] = results as [CompiledScript | BuildError];
    if (compiled instanceof BuildError) {
      this.#sources.set(needed.file, undefined);
      throw compiled;
    }
    return { compiled, bytecode: undefined };
  }

  #takeExpected(tsconfig: Tsconfig | undefined): Uncompiled[] {
    return [...this.#expected].flatMap((file) => {
      try {
        const text = this.#sources.has(file) || this.resolver.opaque(file) ? undefined : readOptionalText(file);
        const other = text === undefined ? undefined : this.#describe(file, text);
        if (other && other.tsconfig !== tsconfig) return [];
        this.#expected.delete(file);
        return other && !this.#stored(other) ? [other] : [];
      } catch {
        return []; // It is reported if it turns out to be needed.
      }
    });
  }

  #hashOfOpaque(file: string): string {
    this.#options.watch(file);
    return getOrCreate(this.#opaqueHashes, file, () => hashOf(readOptionalFile(file) ?? ""));
  }
}

const DATA: StoredScript = {
  compiled: {
    code: "",
    sourceMap: undefined,
    imports: [],
    requires: [],
    dynamicImports: [],
    isEsm: false,
    isAsync: false,
    globals: "none",
  },
  bytecode: undefined,
};
