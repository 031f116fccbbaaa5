import path from "node:path";
import { hashOf } from "../support/hash.ts";
import { getOrCreate } from "../support/lazy.ts";
import { readOptionalText } from "../system/files/reading.ts";
import { packageDirOf } from "./packages.ts";

/** Which file has imported which, and what each held when it was loaded. */
export class ImportGraph {
  /** By importer: each imported file, and whether that was first imported after planning, as by an action. */
  readonly #imports = new Map<string, Map<string, boolean>>();
  readonly #hashes = new Map<string, string>();
  isPlanned = false;

  get loadedFiles(): string[] {
    return [...this.#hashes.keys()];
  }

  addImport(importer: string, file: string): void {
    const imports = getOrCreate(this.#imports, importer, () => new Map<string, boolean>());
    if (!imports.has(file)) imports.set(file, this.isPlanned);
  }

  /** The hash of a file's text. The first call decides it, so make that when the file is loaded. */
  hashOf(file: string, known?: string): string {
    return getOrCreate(this.#hashes, file, () => known ?? hashOf(readOptionalText(file) ?? ""));
  }

  /** These scripts and all that they import. An installed package counts by the file that was imported and its manifest. */
  filesBehind(scripts: Iterable<string>, includesLateImports = false): Set<string> {
    const files = new Set(scripts);
    for (const file of files) {
      for (const [imported, isLate] of this.#imports.get(file) ?? [])
        if (includesLateImports || !isLate) files.add(imported);
      const packageDir = packageDirOf(file);
      if (packageDir && packageDir !== file) files.add(path.join(packageDir, "package.json"));
    }
    return files;
  }
}
