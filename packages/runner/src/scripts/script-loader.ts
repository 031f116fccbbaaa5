import type { SourceFrame } from "../events/events.ts";
import { Registry, type RegistryOptions } from "./registry.ts";
import { Sources, type SourcesOptions } from "./sources.ts";
import type { Surveillance, UntrackedUse } from "./surveillance.ts";

export interface LoaderOptions extends SourcesOptions, RegistryOptions {}

/**
 * Runs scripts and what they import, in a module registry of its own. That gives every build its own module state, the
 * same behaviour in any package `type`, and an exact list of the files behind each script.
 */
export class ScriptLoader {
  readonly #sources: Sources;
  readonly #registry: Registry;
  readonly #surveillance: Surveillance;

  constructor(options: LoaderOptions) {
    this.#sources = new Sources(options);
    this.#registry = new Registry(this.#sources, options);
    this.#surveillance = options.surveillance;
  }

  /** The first time that a script, outside any action, looked at something which is neither watched nor a variable. */
  get untrackedUse(): UntrackedUse | undefined {
    return this.#surveillance.untrackedUse;
  }

  /** The names that scripts have read from `process.env`, outside any action. */
  get variablesRead(): ReadonlySet<string> {
    return this.#surveillance.variablesRead;
  }

  /** Files below this folder are compiled with its tsconfig.json. */
  addRoot(dir: string): void {
    this.#sources.addRoot(dir);
  }

  /** Lets scripts import the packages below this folder by name, from source. */
  addSourcePackages(dir: string): void {
    this.#sources.addSourcePackages(dir);
  }

  /** These may be loaded soon, so if one has to be compiled, all are. None is run, and no error in one is reported. */
  expect(files: Iterable<string>): void {
    this.#sources.expect(files);
  }

  /** Runs a script, and returns its exports. */
  load(file: string, text?: string): Promise<unknown> {
    return this.#registry.load(file, text);
  }

  /** The hashes of a script and of all that it imports, by file. An installed package counts by its manifest and entry. */
  contentsOf(file: string, into = new Map<string, string>()): Map<string, string> {
    return this.#sources.contentsOf(file, into);
  }

  /** The source position of a stack frame, if it is in a script and not in an installed plugin. */
  locate(frame: SourceFrame): SourceFrame | undefined {
    return this.#sources.locate(frame);
  }
}
