import Module from "node:module";
import path from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { type Condition, notFound, type Resolution } from "./resolver.ts";

/** What `require` and `import.meta` need of a registry. */
export interface Requirer {
  cache: object;
  require(specifier: string, importer: string): unknown;
  resolve(specifier: string, importer: string, condition: Condition): Resolution | undefined;
  resolveOrFail(specifier: string, importer: string, condition: Condition): Resolution;
  resolveWithNode(specifier: string, importer: string, options: { paths?: string[] }): string;
}

export function createRequire(registry: Requirer, importer: string): NodeJS.Require {
  const require = (specifier: string): unknown => registry.require(specifier, importer);
  const resolve = (specifier: string, options?: { paths?: string[] }): string => {
    if (Module.isBuiltin(specifier)) return specifier;
    if (options?.paths) return registry.resolveWithNode(specifier, importer, options);
    return registry.resolveOrFail(specifier, importer, "require").file;
  };
  resolve.paths = (specifier: string): string[] | null => Module.createRequire(importer).resolve.paths(specifier);
  require.resolve = resolve;
  require.cache = registry.cache;
  return require as NodeJS.Require;
}

/** The file that the argument of `createRequire` stands for. */
export function importerAt(base: string | URL): string {
  // Node has the errors for a wrong one.
  Module.createRequire(base);
  const file = String(base).startsWith("file:") ? fileURLToPath(base) : String(base);
  return /[\\/]$/.test(file) ? path.join(file, "index.js") : file;
}

export function createImportMeta(registry: Requirer, file: string, suffix: string): object {
  const url = pathToFileURL(file).href + suffix;
  const resolve = (specifier: string): string => {
    if (Module.isBuiltin(specifier)) return specifier.replace(/^(?:node:)?/, "node:");
    const isUrl = /^\.{0,2}\//.test(specifier) || URL.canParse(specifier);
    const found = isUrl && /\/$|^data:/.test(specifier) ? undefined : registry.resolve(specifier, file, "import");
    if (found) return pathToFileURL(found.file).href + found.suffix;
    if (isUrl) return new URL(specifier, url).href;
    throw notFound(specifier, file, "ERR_MODULE_NOT_FOUND");
  };
  return { dirname: path.dirname(file), filename: file, resolve, url };
}
