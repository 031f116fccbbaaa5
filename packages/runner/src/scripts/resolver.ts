import fs from "node:fs";
import path from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { type PathConditionsMap, resolveExports, resolveImports } from "resolve-pkg-maps";
import { BuildError } from "../support/errors.ts";
import { getOrCreate } from "../support/lazy.ts";
import { isWithin, upwards } from "../support/paths.ts";
import { statOptional } from "../system/files/reading.ts";
import {
  FIRST_PARTY,
  findInstalledPackage,
  isInstalled,
  type Manifest,
  packageDirOf,
  RUNNER,
  readManifest,
  type Watch,
} from "./packages.ts";
import type { Tsconfig } from "./tsconfig.ts";

export type Condition = "import" | "require";

export interface Resolution {
  file: string;
  /** The query and fragment of its URL. Each makes a module of its own. */
  suffix: string;
}

/** A file that Node loads itself: one of an ordinary installed package, or an addon. */
export interface Opaque {
  manifestFile: string | undefined;
  isEsm: boolean;
}

const PACKAGE_NAME = /^((?:@[^/]+\/)?[^/]+)\/?(.*)$/;
const EXTENSIONS = [".ts", ".tsx", ".mts", ".cts", ".js", ".mjs", ".cjs", ".jsx", ".json"];

/**
 * Finds the file behind an import, and reports every path that it looked at, which neither Node nor esbuild would.
 * Nothing here is remembered between builds, so a new or moved file is always seen.
 */
export class Resolver {
  /** Folders of packages that are not installed, by name. They are taken from their TypeScript, not their output. */
  readonly sourcePackages = new Map<string, string>();
  readonly #manifests = new Map<string, Manifest | undefined>();
  readonly #firstPartyDirs = new Set<string>();
  readonly #watch: Watch;

  constructor(watch: Watch) {
    this.#watch = watch;
  }

  resolve(specifier: string, importer: string, condition: Condition, tsconfig?: Tsconfig): Resolution | undefined {
    const isUrl = specifier.startsWith("file:");
    if (!isUrl && !/^\.\.?(?:[\\/]|$)/.test(specifier) && !path.isAbsolute(specifier)) {
      const file = this.#byName(specifier, importer, condition, tsconfig);
      return file === undefined ? undefined : { file, suffix: "" };
    }
    const base = path.resolve(path.dirname(importer), specifier);
    const asPath = isUrl ? undefined : this.#probe(base, /(?:^|\/)\.{0,2}$/.test(specifier));
    if (asPath) return { file: asPath, suffix: "" };
    if (!isUrl && !/[?#%]/.test(specifier)) return undefined;
    const url = new URL(specifier, pathToFileURL(importer));
    const file = this.#firstOf(attempt(() => [fileURLToPath(url)]));
    return file === undefined ? undefined : { file, suffix: url.search + url.hash };
  }

  opaque(file: string): Opaque | undefined {
    const dir = packageDirOf(file);
    const manifestFile = dir && path.join(dir, "package.json");
    if (file.endsWith(".node")) return { manifestFile, isEsm: false };
    if (dir === undefined || dir === file || /\.(?:[cm]?tsx?|json)$/.test(file)) return undefined;
    // A plugin has to go through our loader, or it would get a second copy of the runner.
    const { dependencies, peerDependencies, devDependencies } = this.#manifest(dir) ?? {};
    if ([dependencies, peerDependencies, devDependencies].some((each) => each?.[RUNNER] !== undefined))
      return undefined;
    const isEsm = file.endsWith(".js") ? this.#enclosing(file)?.manifest.type === "module" : file.endsWith(".mjs");
    return { manifestFile, isEsm };
  }

  /** Whether a file is part of one of our own plugins. */
  isFirstParty(file: string): boolean {
    for (const dir of this.#firstPartyDirs) if (isWithin(dir, file)) return true;
    return false;
  }

  #byName(specifier: string, importer: string, condition: Condition, tsconfig?: Tsconfig): string | undefined {
    const aliased = this.#firstOf(tsconfig?.candidates(specifier) ?? []);
    if (aliased) return aliased;

    const conditions = ["node", "module-sync", condition];
    const own = this.#enclosing(importer);
    if (specifier.startsWith("#")) {
      const [target] = attempt(() => resolveImports(own?.manifest.imports as PathConditionsMap, specifier, conditions));
      return target && own ? this.resolve(target, path.join(own.dir, "package.json"), condition)?.file : undefined;
    }

    const [, name = "", subpath = ""] = PACKAGE_NAME.exec(specifier) ?? [];
    const sourceDir = this.sourcePackages.get(name);
    const isOwn = own?.manifest.name === name && own.manifest.exports;
    const dir = sourceDir ?? (isOwn ? own.dir : findInstalledPackage(name, path.dirname(importer), this.#watch));
    if (dir === undefined) return undefined;
    const file = this.#inPackage(dir, subpath, conditions, sourceDir !== undefined);
    if (name.startsWith(FIRST_PARTY)) this.#firstPartyDirs.add(path.join(dir, "dist")).add(path.join(dir, "src"));
    return file;
  }

  #inPackage(dir: string, subpath: string, conditions: string[], fromSource: boolean): string | undefined {
    const manifest = this.#manifest(dir) ?? {};
    const exported = (names: string[]): string[] =>
      attempt(() => resolveExports(manifest.exports as PathConditionsMap, subpath, names));
    const targets = manifest.exports
      ? [...exported(conditions), ...exported(["node", "import", "require"])]
      : [subpath || manifest.main || "index", ...(subpath ? [] : ["index"])];
    const sources = fromSource
      ? targets.map((each) => each.replace(/^(?:\.\/)?(?:dist|build|lib|out)\/(?:src\/)?/, "src/"))
      : [];
    const guesses = fromSource ? [`src/${subpath || "index"}`] : [];
    return this.#firstOf([...sources, ...targets, ...guesses].map((each) => path.join(dir, each)));
  }

  #firstOf(bases: readonly string[]): string | undefined {
    for (const base of bases) {
      const file = this.#probe(base);
      if (file) return file;
    }
    return undefined;
  }

  /** The file that a path stands for: itself, its TypeScript, either with an extension, or the main file of a folder. */
  #probe(base: string, isFolder = false): string | undefined {
    const typeScript = base.replace(/\.([cm]?)js(x?)$/, ".$1ts$2");
    const extensions = isInstalled(base) ? [".js", ".json", ".node", ...EXTENSIONS] : EXTENSIONS;
    const asFile = (stem: string): string | undefined => this.#firstFile([stem, ...extensions.map((e) => stem + e)]);
    const inFolder = (dir: string): string | undefined =>
      this.#firstFile(extensions.map((extension) => path.join(dir, `index${extension}`)));

    const exact = isInstalled(base) ? [base, typeScript] : [typeScript, base];
    const file = isFolder ? undefined : this.#firstFile([...exact, ...extensions.map((e) => base + e)]);
    if (file) return file;
    const main = this.#manifest(base)?.main;
    return (main && (asFile(path.join(base, main)) ?? inFolder(path.join(base, main)))) || inFolder(base);
  }

  #firstFile(candidates: readonly string[]): string | undefined {
    for (const candidate of candidates) {
      const stats = statOptional(candidate);
      // What happens inside a folder does not make it a file.
      if (!stats?.isDirectory()) this.#watch(candidate);
      if (stats?.isFile()) return fs.realpathSync.native(candidate);
    }
    return undefined;
  }

  #enclosing(file: string): { dir: string; manifest: Manifest } | undefined {
    for (const dir of upwards(path.dirname(file))) {
      const manifest = this.#manifest(dir);
      if (manifest) return { dir, manifest };
    }
    return undefined;
  }

  #manifest(dir: string): Manifest | undefined {
    return getOrCreate(this.#manifests, dir, () => {
      this.#watch(path.join(dir, "package.json"));
      return readManifest(dir);
    });
  }
}

export function notFound(specifier: string, importer: string, code: string): BuildError {
  const remedy = remedyForMissing(specifier, importer);
  return Object.assign(new BuildError(`Cannot find the module '${specifier}'.`, { remedy }), { code });
}

function remedyForMissing(specifier: string, importer: string): string {
  if (/^[./]/.test(specifier)) return "Check the path, which starts at the folder of the importing file.";
  if (specifier === "tsbuild") return `Import from "${RUNNER}". The npm package named tsbuild is unrelated.`;
  return findInstalledPackage(PACKAGE_NAME.exec(specifier)?.[1] ?? specifier, path.dirname(importer))
    ? "The package is installed, but does not have or export that file. Build it, or import its source by a relative path."
    : "Install that package. If it belongs to another build, add that with settings.includeBuild().";
}

/** For what throws when a subpath is not exported, or a URL names no file. */
function attempt(resolve: () => string[]): string[] {
  try {
    return resolve();
  } catch {
    return [];
  }
}
