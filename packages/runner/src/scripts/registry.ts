import Module from "node:module";
import path from "node:path";
import { pathToFileURL } from "node:url";
import { loadLibrary, RUNNER_DIR } from "../support/installation.ts";
import { ComputedImports } from "./computed-imports.ts";
import { importOrder } from "./import-order.ts";
import { namespaceOf } from "./linking.ts";
import { packageNameOf, RUNNER } from "./packages.ts";
import { createImportMeta, createRequire, importerAt, type Requirer } from "./require.ts";
import { type Condition, notFound, type Resolution } from "./resolver.ts";
import { ScriptModule, type Surroundings } from "./script-module.ts";
import type { ScriptStore } from "./script-store.ts";
import type { Sources } from "./sources.ts";
import type { Surveillance } from "./surveillance.ts";

export interface RegistryOptions {
  store: ScriptStore;
  /** What scripts get for `@tsbuild/runner`. */
  runner: object;
  surveillance: Surveillance;
  /** Hears of a module whose name was computed, and which `contentsOf` therefore cannot find. */
  onComputedImport(file: string): void;
}

/** A module of ours, or one that Node loads: by its URL if it is an ES module. */
type Target = ScriptModule | { filename: string | undefined; url: string | undefined };

/** The modules of one build. It runs them in the order that Node would, and leaves installed packages to Node. */
export class Registry implements Requirer {
  /** By file and suffix. Scripts see it as `require.cache`. */
  readonly cache: Record<string, ScriptModule> = Object.create(null);
  readonly #sources: Sources;
  readonly #options: RegistryOptions;
  readonly #namespaces = new Map<string, object>();
  readonly #imports = new Map<ScriptModule, Target[]>();
  readonly #running = new Set<string>();
  readonly #computed: ComputedImports;

  constructor(sources: Sources, options: RegistryOptions) {
    this.#sources = sources;
    this.#options = options;
    this.#computed = new ComputedImports(options.onComputedImport);
  }

  async load(file: string, text?: string): Promise<unknown> {
    const module = this.#module(file, "", text);
    if (this.#importsOf(module).length > 0 || module.source.compiled.isAsync) await this.#evaluate(module);
    return this.#exportsOf(module, file, false);
  }

  require(specifier: string, importer: string): unknown {
    if (specifier === RUNNER) return this.#options.runner;
    if (Module.isBuiltin(specifier)) return this.#builtin(specifier, importer);
    const { imports = [], requires = [] } = this.#sources.compiled(importer) ?? {};
    const condition = imports.includes(specifier) ? "import" : "require";
    const target = this.#target(this.resolveOrFail(specifier, importer, condition));
    return this.#exportsOf(target, importer, condition === "require" && !requires.includes(specifier));
  }

  async import(specifier: string, importer: string): Promise<object> {
    // The importer goes on first.
    await undefined;
    if (specifier === RUNNER || Module.isBuiltin(specifier)) return namespaceOf(this.require(specifier, importer));
    const target = this.#target(this.resolveOrFail(specifier, importer, "import"));
    const isComputed = !this.#sources.compiled(importer)?.dynamicImports.includes(specifier);
    await this.#evaluate(target);
    return namespaceOf(this.#exportsOf(target, importer, isComputed));
  }

  resolve(specifier: string, importer: string, condition: Condition): Resolution | undefined {
    if (specifier === RUNNER) return { file: path.join(RUNNER_DIR, "dist", "index.js"), suffix: "" };
    return specifier.startsWith("data:")
      ? { file: specifier, suffix: "" }
      : this.#sources.resolve(specifier, importer, condition);
  }

  resolveWithNode(specifier: string, importer: string, options?: { paths?: string[] }): string {
    this.#noteUse(importer, `had Node look for '${specifier}'`);
    return Module.createRequire(importer).resolve(specifier, options);
  }

  resolveOrFail(specifier: string, importer: string, condition: Condition): Resolution {
    const resolution = this.resolve(specifier, importer, condition);
    if (resolution) return resolution;
    if (condition === "import") throw notFound(specifier, importer, "ERR_MODULE_NOT_FOUND");
    try {
      // Node also looks in NODE_PATH, and wherever a hook tells it to.
      return { file: this.resolveWithNode(specifier, importer), suffix: "" };
    } catch {
      throw notFound(specifier, importer, "MODULE_NOT_FOUND");
    }
  }

  #target({ file, suffix }: Resolution): Target {
    if (file.startsWith("data:")) return { filename: undefined, url: file };
    const opaque = this.#sources.resolver.opaque(file);
    if (!opaque) return this.#module(file, suffix);
    return { filename: file, url: opaque.isEsm ? pathToFileURL(file).href + suffix : undefined };
  }

  #module(file: string, suffix: string, text?: string): ScriptModule {
    const id = file + suffix;
    this.cache[id] ??= new ScriptModule(id, this.#sources.read(file, text), this.#surround);
    return this.cache[id];
  }

  /** One that is missing is left out, to fail at its line. */
  #importsOf(target: Target): Target[] {
    if (!(target instanceof ScriptModule)) return [];
    const known = this.#imports.get(target);
    if (known) return known;
    const found = target.source.compiled.imports.flatMap(
      (specifier) => (specifier !== RUNNER && this.resolve(specifier, target.filename, "import")) || [],
    );
    this.#sources.expect(found.map(({ file }) => file));
    const imports = found.map((resolution) => this.#target(resolution));
    this.#imports.set(target, imports);
    return imports;
  }

  /** `require` cannot wait, so a module's imports are run before it is. */
  async #evaluate(entry: Target): Promise<void> {
    const importsOf = (target: Target): Target[] => this.#importsOf(target);
    for (const group of importOrder(entry, importsOf)) {
      const [first] = group as [Target];
      if (first instanceof ScriptModule) {
        const waits = group.flatMap(importsOf).flatMap((each) => (each instanceof ScriptModule && each.pending) || []);
        ScriptModule.start(group as ScriptModule[], waits);
      } else if (first.url === undefined) loadLibrary(first.filename ?? "");
      else if (!this.#namespaces.has(first.url))
        this.#namespaces.set(first.url, await loadLibrary<(url: string) => Promise<object>>("./import.cjs")(first.url));
    }
    if (entry instanceof ScriptModule) await entry.pending;
  }

  #exportsOf(target: Target, importer: string, isComputed: boolean): unknown {
    const { filename } = target;
    if (filename !== undefined) this.#computed.add(filename, isComputed, this.#running);
    if (target instanceof ScriptModule) {
      const exports = target.evaluate();
      this.#computed.reportBelow(target.filename);
      return exports;
    }
    this.#noteUse(
      importer,
      `imported ${filename === undefined ? "a data: URL" : `the installed package ${packageNameOf(filename)}`}`,
    );
    return this.#namespaces.get(target.url ?? "") ?? loadLibrary(filename ?? "");
  }

  #builtin(name: string, importer: string): unknown {
    if (this.#sources.resolver.isFirstParty(importer)) return loadLibrary(name);
    return this.#options.surveillance.builtin(name, importer, this.#createRequire);
  }

  #noteUse(importer: string, why: string): void {
    if (!this.#sources.resolver.isFirstParty(importer)) this.#options.surveillance.note(why, importer);
  }

  readonly #createRequire = (base: string | URL): NodeJS.Require => createRequire(this, importerAt(base));

  readonly #surround = ({ id, source: { file, compiled } }: ScriptModule): Surroundings => ({
    store: this.#options.store,
    running: this.#running,
    globals:
      compiled.globals === "none" || this.#sources.resolver.isFirstParty(file)
        ? undefined
        : this.#options.surveillance.globals(file, compiled.code),
    require: createRequire(this, file),
    load: async (specifier) => this.import(String(specifier), file),
    meta: compiled.code.includes("__meta") ? createImportMeta(this, file, id.slice(file.length)) : undefined,
  });
}
