import Module from "node:module";
import path from "node:path";
import { pathToFileURL } from "node:url";
import vm from "node:vm";
import type { SourceFrame } from "../events/events.ts";
import { BuildError } from "../support/errors.ts";
import { hashOf } from "../support/hash.ts";
import { loadLibrary } from "../support/installation.ts";
import { getOrCreate, memoize } from "../support/lazy.ts";
import { isWithin } from "../support/paths.ts";
import { readOptionalFile, readOptionalJson, readOptionalText } from "../system/files/reading.ts";
import { type CompiledScript, compile } from "./compile.ts";
import { findSourcePackages, RUNNER } from "./packages.ts";
import { type Resolution, Resolver, remedyForMissing } from "./resolver.ts";
import type { ScriptStore, StoredScript } from "./script-store.ts";
import { readTsconfig, type Tsconfig } from "./tsconfig.ts";

export interface LoaderOptions {
  store: ScriptStore;
  /** What scripts get for `@tsbuild/runner`. */
  runner: object;
  /** Folders of packages that are not installed, by name. */
  packages: Readonly<Record<string, string>>;
  watch(file: string): void;
  warn(message: string): void;
  /** Hears of a module whose name was computed, and which `contentsOf` therefore cannot find. */
  onComputedImport(file: string): void;
}

interface Script extends CompiledScript {
  file: string;
  hash: string;
  bytecode: Buffer | undefined;
  /** Stores it again, with the bytecode of this run. */
  keep(program: vm.Script): void;
  tsconfig: Tsconfig | undefined;
  resolutions: Map<string, Resolution | undefined>;
  module?: { exports: unknown };
  evaluation?: unknown;
}

const PARAMETERS = "exports, require, module, __filename, __dirname, __load";

/**
 * Runs scripts and what they import, in a module registry of its own. That gives every build its own module state, the
 * same behaviour in any package `type`, and an exact list of the files behind each script.
 */
export class ScriptLoader {
  readonly #options: LoaderOptions;
  readonly #resolver: Resolver;
  readonly #roots: { dir: string; tsconfig: () => Tsconfig | undefined }[] = [];
  readonly #scripts = new Map<string, Script>();
  readonly #preloaded = new Map<string, unknown>();
  readonly #helpers = new Map<string, unknown[]>();
  readonly #prepared = new Set<Script>();
  readonly #installedHashes = new Map<string, string>();
  /** Also those that failed to compile. */
  readonly #known = new Set<string>();

  constructor(options: LoaderOptions) {
    this.#options = options;
    this.#resolver = new Resolver(options.watch);
    for (const [name, dir] of Object.entries(options.packages))
      this.#resolver.packages.set(name, { dir, fromSource: true });
  }

  /** Files below this folder are compiled with its tsconfig.json. */
  addRoot(dir: string): void {
    this.#roots.push({ dir, tsconfig: memoize(() => readTsconfig(dir, this.#options.watch, this.#options.warn)) });
  }

  /** Lets scripts import the packages below this folder by name, from source. */
  addSourcePackages(dir: string): void {
    for (const [name, found] of findSourcePackages(dir))
      this.#resolver.packages.set(name, { dir: found, fromSource: true });
  }

  async load(file: string, source?: string): Promise<unknown> {
    const script = this.#script(file, source);
    if (script.imports.some((specifier) => this.#resolve(script, specifier))) await this.#prepare(script);
    this.#evaluate(script);
    if (script.isAsync) await script.evaluation;
    return script.module?.exports;
  }

  /** The hashes of a script and of all that it imports, by file. An installed package counts by its manifest and entry. */
  contentsOf(file: string, into = new Map<string, string>()): Map<string, string> {
    if (into.has(file)) return into;
    const script = this.#script(file);
    into.set(file, script.hash);
    for (const specifier of [...script.imports, ...script.dynamicImports]) {
      const { file: imported, installed } = this.#resolve(script, specifier) ?? {};
      if (imported === undefined) continue;
      if (!installed && !imported.endsWith(".node")) this.contentsOf(imported, into);
      else
        for (const each of [imported, installed?.manifestFile ?? imported]) into.set(each, this.#hashOfInstalled(each));
    }
    return into;
  }

  /** The source position of a stack frame, if it is in a script and not in an installed plugin. */
  locate(frame: SourceFrame): SourceFrame | undefined {
    if (!this.#known.has(frame.file) || /[\\/](?:node_modules|dist)[\\/]/.test(this.#belowRoot(frame.file)))
      return undefined;
    const sourceMap = this.#scripts.get(frame.file)?.sourceMap;
    if (!sourceMap) return frame;
    const entry = new Module.SourceMap(JSON.parse(sourceMap)).findEntry(frame.line - 1, frame.column - 1);
    // A line of the compiler's own wrapper would get the last position before it.
    return "originalLine" in entry && entry.generatedLine === frame.line - 1
      ? { file: frame.file, line: entry.originalLine + 1, column: entry.originalColumn + 1 }
      : undefined;
  }

  #belowRoot(file: string): string {
    return file.slice(this.#roots.find(({ dir }) => isWithin(dir, file))?.dir.length ?? 0);
  }

  #hashOfInstalled(file: string): string {
    this.#options.watch(file);
    return getOrCreate(this.#installedHashes, file, () => hashOf(readOptionalFile(file) ?? ""));
  }

  #script(file: string, knownSource?: string): Script {
    return getOrCreate(this.#scripts, file, () => {
      this.#known.add(file);
      this.#options.watch(file);
      const root = this.#roots.findLast(({ dir }) => isWithin(dir, file));
      const tsconfig = (root ?? this.#roots[0])?.tsconfig();
      for (let source = knownSource ?? readOptionalText(file) ?? ""; ; ) {
        const hash = hashOf(source + (root ? (tsconfig?.hash ?? "") : ""));
        const version = hash + (tsconfig?.hash ?? "");
        const { store } = this.#options;
        const stored = file.endsWith(".json") ? JSON_MODULE : store.get(file, version);
        const compiled = stored?.compiled ?? compile(file, source, tsconfig);
        if (!stored) {
          // tsx reads the file itself, and it may have been saved since we did.
          const compiledSource = source;
          source = readOptionalText(file) ?? "";
          if (source !== compiledSource) continue;
          store.put(file, version, compiled);
        }
        const keep = (program: vm.Script): void => store.put(file, version, compiled, () => program.createCachedData());
        return { file, hash, bytecode: stored?.bytecode, keep, tsconfig, resolutions: new Map(), ...compiled };
      }
    });
  }

  #resolve(script: Script, specifier: string): Resolution | undefined {
    if (specifier === RUNNER || Module.isBuiltin(specifier)) return undefined;
    const resolution =
      script.resolutions.get(specifier) ??
      this.#resolver.resolve(specifier, script.file, script.isEsm, script.tsconfig);
    script.resolutions.set(specifier, resolution);
    return resolution;
  }

  /** `require` cannot wait, so whatever in a script's imports has to be awaited is loaded beforehand. */
  async #prepare(script: Script): Promise<void> {
    if (this.#prepared.has(script) || !script.isEsm) return;
    this.#prepared.add(script);
    for (const specifier of script.imports) {
      const { file, installed } = this.#resolve(script, specifier) ?? {};
      if (file === undefined || file.endsWith(".node")) continue;
      if (installed) {
        if (installed.isEsm) await this.#preload(file);
        continue;
      }
      const imported = this.#script(file);
      await (imported.isAsync ? this.load(file) : this.#prepare(imported));
    }
  }

  async #preload(file: string): Promise<void> {
    if (this.#preloaded.has(file)) return;
    const namespace = await loadLibrary<(url: string) => Promise<object>>("./import.cjs")(pathToFileURL(file).href);
    this.#preloaded.set(file, Object.defineProperty({ ...namespace }, "__esModule", { value: true }));
  }

  #evaluate(script: Script): unknown {
    if (script.module) return script.module.exports;
    const { file } = script;
    const isJson = file.endsWith(".json");
    const module = { exports: isJson ? readOptionalJson(file) : {} };
    script.module = module;
    if (isJson) return module.exports;
    const require = (specifier: string): unknown => this.#require(script, specifier);
    require.resolve = (specifier: string): string => this.#resolveOrFail(script, specifier).file;
    const load = (specifier: string | URL): Promise<unknown> => this.#import(script, String(specifier));
    try {
      const { names = [], code: helpersCode = "[]" } = script.helpers ?? {};
      const helpers = getOrCreate(this.#helpers, helpersCode, () => vm.runInThisContext(helpersCode));
      const options = { filename: file, lineOffset: -1, cachedData: script.bytecode };
      const program = new vm.Script(`(function (${PARAMETERS}, ${names.join()}) {\n${script.code}\n})`, options);
      // Another version of Node rejects it.
      if (!script.bytecode || program.cachedDataRejected) script.keep(program);
      const run = program.runInThisContext();
      script.evaluation = run.call(
        module.exports,
        module.exports,
        require,
        module,
        file,
        path.dirname(file),
        load,
        ...helpers,
      );
    } catch (error) {
      delete script.module;
      throw error;
    }
    return module.exports;
  }

  #require(script: Script, specifier: string): unknown {
    if (specifier === RUNNER) return this.#options.runner;
    if (Module.isBuiltin(specifier)) return loadLibrary(specifier);
    const { file, installed } = this.#resolveOrFail(script, specifier);
    if (installed || file.endsWith(".node")) return this.#preloaded.get(file) ?? loadLibrary(file);
    if (!script.imports.includes(specifier) && !script.dynamicImports.includes(specifier))
      this.#options.onComputedImport(file);
    return this.#evaluate(this.#script(file));
  }

  async #import(script: Script, specifier: string): Promise<unknown> {
    const { file, installed } = this.#resolve(script, specifier) ?? {};
    if (file !== undefined) await (installed ? installed.isEsm && this.#preload(file) : this.load(file));
    const exports = this.#require(script, specifier) as { __esModule?: boolean } | undefined;
    return exports?.__esModule ? exports : { ...exports, default: exports };
  }

  #resolveOrFail(script: Script, specifier: string): Resolution {
    const resolution = this.#resolve(script, specifier);
    if (resolution) return resolution;
    const remedy = remedyForMissing(specifier, script.file);
    throw Object.assign(new BuildError(`Cannot find the module '${specifier}'.`, { remedy }), {
      code: "MODULE_NOT_FOUND",
    });
  }
}

const JSON_MODULE: StoredScript = {
  compiled: {
    code: "",
    helpers: undefined,
    sourceMap: undefined,
    imports: [],
    dynamicImports: [],
    isEsm: false,
    isAsync: false,
  },
  bytecode: undefined,
};
