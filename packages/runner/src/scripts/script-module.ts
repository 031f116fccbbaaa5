import path from "node:path";
import vm from "node:vm";
import { BuildError } from "../support/errors.ts";
import { readOptionalJson } from "../system/files/reading.ts";
import { createNamespace, exportAll, nameDefaultExport, namespaceOf, publish } from "./linking.ts";
import type { ScriptStore } from "./script-store.ts";
import type { Source } from "./sources.ts";
import type { Globals } from "./surveillance.ts";

/** How a module's code reaches other modules, and the world. */
export interface Surroundings {
  store: ScriptStore;
  /** The files whose top level is running. */
  running: Set<string>;
  globals: Globals | undefined;
  require: NodeJS.Require;
  load(specifier: string | URL): Promise<object>;
  meta: object | undefined;
}

type Publish = (getters: Record<string, () => unknown>) => void;

/** The last seven are what `compile.ts` has the code call. */
const PARAMETERS =
  "exports, require, module, __filename, __dirname, Math, __meta, __load, __await, __export, __reExport, __toESM, __toCommonJS";

/**
 * Only `with` can decide at each use what a global is, while the text of a function stays as it was written. It makes
 * every other global slow to find, so those that a loop may use are bound inside it.
 */
const WATCHED_SCOPE =
  "with (__globals) { const { Array, BigInt, Boolean, Buffer, Infinity, JSON, Map, NaN, Number, Object, RegExp, Set, String, Symbol, Uint8Array, isFinite, isNaN, parseFloat, parseInt, undefined } = __global;";

/** One instance of a source. Its code sees it as `module`. */
export class ScriptModule {
  readonly id: string;
  readonly filename: string;
  readonly source: Source;
  exports: unknown;
  require: NodeJS.Require | undefined;
  loaded = false;
  /** Set while it waits for a top-level `await`: its own, or one in its imports. */
  pending: Promise<void> | undefined;
  readonly #surround: (module: ScriptModule) => Surroundings;
  readonly #namespace: object | undefined;
  #isStarted = false;
  #failure: { error: unknown } | undefined;

  constructor(id: string, source: Source, surround: (module: ScriptModule) => Surroundings) {
    this.id = id;
    this.filename = source.file;
    this.source = source;
    this.#surround = surround;
    const { isEsm, code } = source.compiled;
    this.#namespace = isEsm && code.includes("module.exports = __toCommonJS(") ? createNamespace() : undefined;
    this.exports = this.#namespace ?? {};
  }

  /** Runs a module, or a cycle of them, as soon as `waits` are over: before it returns, if there are none. */
  static start(group: readonly ScriptModule[], waits: readonly Promise<void>[]): void {
    const waiting = group.filter((module) => !module.#isStarted);
    if (waiting.length === 0 || (waits.length === 0 && !waiting.some(({ source }) => source.compiled.isAsync))) {
      // From where a cycle was entered, so that its other members can already call that one's functions.
      group.at(-1)?.evaluate();
      return;
    }
    for (const module of waiting) module.#isStarted = true;
    const pending = ScriptModule.#runInTurn(waiting, waits);
    for (const module of waiting) module.pending = pending;
    pending.then(
      () => waiting.map((module) => (module.pending = undefined)),
      (error) => waiting.map((module) => (module.#failure = { error })),
    );
  }

  static async #runInTurn(modules: readonly ScriptModule[], waits: readonly Promise<void>[]): Promise<void> {
    if (waits.length > 0) await Promise.all(waits);
    for (const module of modules) {
      const evaluation = module.#run();
      if (evaluation) await evaluation;
    }
  }

  get path(): string {
    return path.dirname(this.filename);
  }

  /** Its exports: within a cycle, those so far. */
  evaluate(): unknown {
    if (this.#failure) throw this.#failure.error;
    if (this.#isStarted) return this.exports;
    if (this.source.compiled.isAsync) {
      const message = `${this.filename} has top-level await, so require() cannot load it.`;
      throw Object.assign(new BuildError(message, { remedy: "Use import." }), { code: "ERR_REQUIRE_ASYNC_MODULE" });
    }
    this.#isStarted = true;
    try {
      this.#run();
      return this.exports;
    } catch (error) {
      // As in Node, an ES module that has failed stays so, and a CommonJS one can be tried again.
      if (this.source.compiled.isEsm) this.#failure = { error };
      else [this.#isStarted, this.exports] = [false, {}];
      throw error;
    }
  }

  #run(): Promise<void> | undefined {
    const surroundings = this.#surround(this);
    const succeed = (): void => {
      if (this.#namespace) nameDefaultExport(this.#namespace, this.source.compiled.code);
      this.loaded = true;
    };
    const leave = (): void => void surroundings.running.delete(this.filename);
    surroundings.running.add(this.filename);
    let evaluation: Promise<void> | undefined;
    try {
      if (this.filename.endsWith(".json")) this.exports = readOptionalJson(this.filename);
      else evaluation = this.#call(surroundings)?.then(succeed).finally(leave);
      if (!evaluation) succeed();
      return evaluation;
    } finally {
      if (!evaluation) leave();
    }
  }

  #call({ store, globals, require, load, meta }: Surroundings): Promise<void> | undefined {
    const { file, version, compiled, bytecode } = this.source;
    // The code has a function of its own, in which it may declare `require` or `__dirname` again.
    const scope = compiled.globals === "many" ? WATCHED_SCOPE : "{";
    const head = `(function (__globals, __global) { ${scope} return (${PARAMETERS}) => function () {`;
    const text = `${head}${compiled.isEsm ? '"use strict";' : ""}\n${compiled.code}\n}}})`;
    const program = new vm.Script(text, { filename: file, lineOffset: -1, cachedData: bytecode });
    // Another version of Node rejects it.
    if (!bytecode || program.cachedDataRejected) store.put(file, version, compiled, () => program.createCachedData());

    this.require = require;
    const namespace = this.#namespace ?? {};
    let evaluation: Promise<void> | undefined;
    const body = program.runInThisContext()(globals?.scope ?? {}, globalThis)(
      this.exports,
      require,
      this,
      file,
      this.path,
      globals?.Math ?? Math,
      meta,
      load,
      (run: (publish: Publish) => Promise<void>) => {
        evaluation = run((getters) => publish(namespace, getters));
      },
      (_: unknown, getters: Parameters<Publish>[0]) => publish(namespace, getters),
      (_: unknown, from: Record<string, unknown>) => exportAll(namespace, from),
      namespaceOf,
      () => namespace,
    );
    body.call(compiled.isEsm ? undefined : this.exports);
    return evaluation;
  }
}
