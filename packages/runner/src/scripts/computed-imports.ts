import { getOrCreate } from "../support/lazy.ts";

/**
 * Reports the files that were loaded by a name which the compiler could not see, as through `createRequire`. A module
 * runs only once, so what its top level loaded is reported again to everyone who imports it later.
 */
export class ComputedImports {
  readonly #report: (file: string) => void;
  /** By importer: what its top level loaded, and whether by a computed name. */
  readonly #loads = new Map<string, Map<string, boolean>>();
  #hasAny = false;

  constructor(report: (file: string) => void) {
    this.#report = report;
  }

  /** `loaders` are the modules whose top level is running. */
  add(file: string, isComputed: boolean, loaders: Iterable<string>): void {
    if (isComputed) this.#report(file);
    for (const loader of loaders) {
      const loads = getOrCreate(this.#loads, loader, () => new Map<string, boolean>());
      loads.set(file, isComputed || (loads.get(file) ?? false));
      this.#hasAny ||= isComputed;
    }
  }

  reportBelow(entry: string): void {
    if (!this.#hasAny) return;
    const reached = new Set([entry]);
    for (const importer of reached) {
      for (const [file, isComputed] of this.#loads.get(importer) ?? []) {
        if (isComputed) this.#report(file);
        reached.add(file);
      }
    }
  }
}
