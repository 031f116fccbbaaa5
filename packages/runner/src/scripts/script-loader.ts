import fs from "node:fs";
import Module from "node:module";
import path from "node:path";
import { pathToFileURL } from "node:url";
import { MessageChannel, receiveMessageOnPort } from "node:worker_threads";
import { messageOf } from "../support/errors.ts";
import { loadLibrary, RUNNER_DIR } from "../support/installation.ts";
import { memoize } from "../support/lazy.ts";
import { isWithin } from "../support/paths.ts";
import { statOptional } from "../system/files/reading.ts";
import { isOwnCode } from "./call-stack.ts";
import { keepFunctionTextsPortable, supportCommonJs } from "./commonjs.ts";
import { type HookEvent, type HookSetting, INSTANCE } from "./hooks.ts";
import { ImportGraph } from "./import-graph.ts";
import { explainLoadError } from "./load-errors.ts";
import { findSourcePackages, packageNameOf } from "./packages.ts";
import { Resolver } from "./resolver.ts";
import { InputTracker, type TrackerHost } from "./tracking/input-tracker.ts";
import { trackNodeApis } from "./tracking/node-apis.ts";
import { withoutTracking } from "./tracking/wrapping.ts";
import { readTsconfig, type Tsconfig } from "./tsconfig.ts";
import { registerTsx, waitForCacheWrites } from "./tsx.ts";

export interface LoaderHost extends TrackerHost {
  /** What scripts get for `@tsbuild/runner`. */
  runner: object;
  /** Folders of packages that scripts may import although they are not installed, by name. */
  packages: Readonly<Record<string, string>>;
  /** Creates the folder for tsx's cache, and gives its path. */
  cacheDir(): string;
  warn(message: string): void;
}

/** Runs a script, and gives its exports. */
export type LoadScript = (file: string) => Promise<unknown>;

interface Root {
  dir: string;
  tsconfig: Tsconfig | undefined;
}

/**
 * Loads scripts through tsx, and knows the files and other inputs behind each. It installs hooks for the whole process,
 * so a process has only one.
 */
export class ScriptLoader {
  readonly inputs: InputTracker;
  readonly #host: LoaderHost;
  readonly #resolver: Resolver;
  readonly #graph = new ImportGraph();
  readonly #channel = new MessageChannel();
  readonly #roots: Root[] = [];
  readonly #compilers: { dir: string; require(file: string): unknown }[] = [];
  readonly #import = memoize(() => this.#start());
  #instances = 0;

  constructor(host: LoaderHost) {
    this.#host = host;
    this.#resolver = new Resolver(host.recordInput);
    this.inputs = new InputTracker(host, (file) => this.#resolver.isScript(file));
    for (const [name, dir] of Object.entries(host.packages)) this.#configure({ type: "source package", name, dir });
  }

  /** Scripts below this folder are compiled with its tsconfig.json. */
  addRoot(dir: string): void {
    if (this.#roots.some((root) => root.dir === dir)) return;
    let tsconfig: Tsconfig | undefined;
    try {
      tsconfig = readTsconfig(dir, this.#host.recordInput);
    } catch (error) {
      // It may extend a package that a task of this very build installs.
      const file = path.join(dir, "tsconfig.json");
      this.#host.warn(`${file} cannot be used, so scripts are compiled without it: ${messageOf(error)}`);
    }
    const { paths, baseUrl } = tsconfig?.compilerOptions ?? {};
    this.#roots.push({ dir, tsconfig });
    this.#configure({ type: "root", dir, hasPaths: Boolean(paths || baseUrl) });
    if (this.#compilers.length > 0 && tsconfig?.hash !== this.#roots[0]?.tsconfig?.hash)
      this.#addCompiler({ dir, tsconfig });
  }

  /** Lets scripts import the packages below this folder by name, from their source. */
  addSourcePackages(dir: string): void {
    for (const [name, found] of findSourcePackages(dir, this.#host.recordInput))
      this.#configure({ type: "source package", name, dir: found });
  }

  /** Each function that this returns has its own instance of every script, so two configurations share no variable. */
  createInstance(): LoadScript {
    const query = this.#instances++ === 0 ? "" : `?${INSTANCE}=${this.#instances}`;
    const { cache } = Module.createRequire(RUNNER_DIR);
    for (const file of this.#graph.loadedFiles) if (this.#resolver.isScript(file)) delete cache[file];
    return async (file) => {
      const real = fs.realpathSync.native(file);
      if (real !== file) this.#graph.addImport(file, real);
      try {
        const importUrl = this.#import();
        // No script runs before `import()` has returned, but Node's loader reads variables, each with a look at the stack.
        return await withoutTracking(() => importUrl(pathToFileURL(real).href + query));
      } finally {
        this.#receiveEvents();
      }
    };
  }

  /** From now on, what a script imports counts only for the actions that run. */
  finishPlanning(): void {
    this.#receiveEvents();
    this.#graph.isPlanned = true;
  }

  /** These scripts and all that they imported while the build was configured. */
  filesBehind(scripts: readonly string[]): Set<string> {
    this.#receiveEvents();
    return this.#graph.filesBehind(scripts);
  }

  /** What these scripts have imported since planning, as with `import()` in an action, and the hash of each. */
  lateImportsOf(scripts: readonly string[]): [file: string, hash: string][] {
    const early = this.filesBehind(scripts);
    return [...this.#graph.filesBehind(scripts, true)]
      .filter((file) => !early.has(file))
      .map((file) => [file, this.#graph.hashOf(file)]);
  }

  /** Covers a file's text as it was loaded, and the options that it was compiled with. */
  hashOf(file: string): string {
    const root = /\.(?:[cm]?ts|[jt]sx)$/.test(file)
      ? this.#roots.findLast(({ dir }) => isWithin(dir, file))
      : undefined;
    return this.#graph.hashOf(file) + (root?.tsconfig?.hash ?? "");
  }

  /** The same error, with its place in a script if Node or tsx raised it while loading one. */
  readonly explain = (error: unknown): unknown => {
    this.#receiveEvents();
    return explainLoadError(error, this.#graph.loadedFiles);
  };

  /** Call this before the process exits. */
  async close(): Promise<void> {
    if (this.#compilers.length > 0) await waitForCacheWrites();
  }

  #start(): (url: string) => Promise<unknown> {
    for (const root of this.#roots)
      if (this.#compilers.length === 0 || root.tsconfig?.hash !== this.#roots[0]?.tsconfig?.hash)
        this.#addCompiler(root);
    supportCommonJs({
      runner: this.#host.runner,
      resolver: this.#resolver,
      requireWithTsx: (file) =>
        (this.#compilers.findLast(({ dir }) => isWithin(dir, file)) ?? this.#compilers[0])?.require(file),
      onRequire: (file, importer) => {
        this.#host.recordInput(file);
        this.#graph.hashOf(file);
        if (importer) this.#addImport(importer, file, this.#host.currentReads() !== undefined);
      },
    });
    keepFunctionTextsPortable();
    trackNodeApis(this.inputs);
    return loadLibrary("./import.cjs");
  }

  #addCompiler({ dir, tsconfig }: Root): void {
    const namespace = `tsbuild${this.#compilers.length}`;
    const { port2: port } = this.#channel;
    const runnerUrl = pathToFileURL(path.join(RUNNER_DIR, "dist", "index.js")).href;
    const data =
      this.#compilers.length > 0 ? undefined : { port, runnerUrl, runnerExports: Object.keys(this.#host.runner) };
    this.#compilers.push({ dir, require: registerTsx(namespace, tsconfig, this.#host.cacheDir(), data) });
    this.#configure({ type: "compiler", dir, namespace });
  }

  #configure(setting: HookSetting): void {
    if (setting.type !== "compiler") this.#resolver.configure(setting);
    this.#channel.port1.postMessage(setting);
  }

  #receiveEvents(): void {
    const { port1: port } = this.#channel;
    for (let received = receiveMessageOnPort(port); received; received = receiveMessageOnPort(port)) {
      const event: HookEvent = received.message;
      this.#host.recordInput(event.file);
      if (event.type === "import") this.#addImport(event.importer, event.file, !this.#graph.isPlanned);
      if (event.type !== "load") continue;
      this.#graph.hashOf(event.file, event.hash);
      // The file is recorded as an input only now, which is too late if it has been saved again meanwhile.
      if ((statOptional(event.file)?.ctimeMs ?? Infinity) > event.time + 1)
        this.inputs.noteUncacheable(event.file, "changed while it was loaded");
    }
  }

  #addImport(importer: string, file: string, isConfiguring: boolean): void {
    this.#graph.addImport(importer, file);
    // What a package does when it is imported is not tracked.
    if (isConfiguring && !isOwnCode(importer) && !this.#resolver.isScript(file) && !file.endsWith(".json"))
      this.inputs.noteUncacheable(importer, `imported the installed package ${packageNameOf(file)}`);
  }
}
