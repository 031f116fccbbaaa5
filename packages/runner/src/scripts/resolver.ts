import fs from "node:fs";
import path from "node:path";
import { getOrCreate, memoize } from "../support/lazy.ts";
import { isWithin, upwards } from "../support/paths.ts";
import { readOptionalText, statOptional } from "../system/files/reading.ts";
import { findInstalledPackage, type Manifest, packageDirOf, RUNNER, readManifest } from "./packages.ts";
import { readTsconfig, type Tsconfig } from "./tsconfig.ts";

/** What the build has learnt so far about where its scripts are. It is plain data, since it may go to another thread. */
export type ResolverSetting =
  { type: "root"; dir: string; hasPaths: boolean } | { type: "source package"; name: string; dir: string };

/** `typescript-commonjs` is CommonJS that Node could not run as it stands. */
export type ModuleFormat = "module" | "commonjs" | "typescript-commonjs";

const PACKAGE_NAME = /^((?:@[^/]+\/)?[^/]+)\/?(.*)$/;
const EXTENSIONS = [".ts", ".tsx", ".mts", ".cts", ".js", ".mjs", ".cjs", ".jsx", ".json"];
const HAS_IMPORT = /(?:^|[;}])\s*import\s*[\w{*"']/m;
const HAS_EXPORT = /(?:^|[;}])\s*export\s*[\w{*]/m;

/**
 * Adds what TypeScript and tsbuild allow in a specifier to what Node resolves: a missing extension, `.js` for `.ts`, a
 * tsconfig's `paths`, and the packages of included builds. It also reports each path whose appearance could change the
 * result, which the configuration cache needs and neither Node nor tsx tells.
 */
export class Resolver {
  readonly #recordInput: (file: string) => void;
  readonly #roots: { dir: string; tsconfig: () => Tsconfig | undefined }[] = [];
  readonly #sourcePackages = new Map<string, string>();
  readonly #manifests = new Map<string, Manifest | undefined>();

  constructor(recordInput: (file: string) => void) {
    this.#recordInput = recordInput;
  }

  configure(setting: ResolverSetting): void {
    if (setting.type === "source package") this.#sourcePackages.set(setting.name, setting.dir);
    else {
      const tsconfig = memoize(() => (setting.hasPaths ? readTsconfig(setting.dir) : undefined));
      this.#roots.push({ dir: setting.dir, tsconfig });
    }
  }

  /** The file that a specifier stands for, or the folder from which Node should resolve it. */
  resolve(specifier: string, importer: string): { file: string } | { from: string } {
    if (/^\.\.?(?:[\\/]|$)/.test(specifier) || path.isAbsolute(specifier)) {
      const file = this.findFile(path.resolve(path.dirname(importer), specifier), /(?:^|\/)\.{0,2}$/.test(specifier));
      return file ? { file } : { from: importer };
    }
    const root = this.#roots.findLast(({ dir }) => isWithin(dir, importer)) ?? this.#roots[0];
    const aliases = packageDirOf(importer) ? [] : (root?.tsconfig()?.candidates(specifier) ?? []);
    const [, name = "", subpath = ""] = PACKAGE_NAME.exec(specifier) ?? [];
    const file = this.#firstOf([...aliases, ...this.#sourcesOf(name, subpath)]);
    if (file) return { file };

    // A package may import itself by name, and `#name` comes from its manifest.
    this.#enclosingManifest(importer);
    const dir = name.startsWith("#")
      ? undefined
      : findInstalledPackage(name, path.dirname(importer), this.#recordInput);
    // The first-party plugins are found beside the runner, even if they are not installed.
    const isSelfReference = dir !== undefined && name.startsWith("@tsbuild/") && this.#manifest(dir)?.exports;
    return { from: isSelfReference ? path.join(dir, "package.json") : importer };
  }

  /** The file that a path stands for: its TypeScript, itself, either with an extension, or the main file of a folder. */
  findFile(base: string, isFolder = false): string | undefined {
    const typeScript = base.replace(/\.([cm]?)js(x?)$/, ".$1ts$2");
    const isInstalled = packageDirOf(base) !== undefined;
    const extensions = isInstalled ? [".js", ".json", ".node", ...EXTENSIONS] : EXTENSIONS;
    const withExtensions = (stem: string): string[] => extensions.map((extension) => stem + extension);
    const exact = isInstalled ? [base, typeScript] : [typeScript, base];
    const file = isFolder ? undefined : this.#firstFile([...exact, ...withExtensions(base)]);
    if (file) return file;
    const main = path.join(base, this.#manifest(base)?.main ?? "index");
    const stems = [main, path.join(main, "index"), path.join(base, "index")];
    return this.#firstFile([main, ...stems.flatMap(withExtensions)]);
  }

  /** Whether a file is part of the build's own code, or of a plugin. Any other installed package is left to Node. */
  isScript(file: string): boolean {
    const dir = packageDirOf(file);
    if (file.endsWith(".node")) return false;
    if (dir === undefined || /\.(?:[cm]?ts|[jt]sx)$/.test(file)) return true;
    const { dependencies, peerDependencies, devDependencies } = this.#manifest(dir) ?? {};
    return [dependencies, peerDependencies, devDependencies].some((each) => each?.[RUNNER] !== undefined);
  }

  /** A script's syntax decides its format, whatever the `type` of its package. */
  formatOf(file: string): ModuleFormat {
    if (/\.(?:m[jt]s|json)$/.test(file)) return "module";
    if (/\.(?:cjs|node)$/.test(file)) return "commonjs";
    if (file.endsWith(".cts")) return "typescript-commonjs";
    const isJavaScript = !/\.(?:ts|[jt]sx)$/.test(file);
    const isInModulePackage = isJavaScript && this.#enclosingManifest(file)?.type === "module";
    if (!this.isScript(file)) return isInModulePackage ? "module" : "commonjs";

    const text = readOptionalText(file) ?? "";
    const assignsExports = /\bmodule\.exports\b|\bexports\.[\w$]+\s*=[^=]/.test(text) && !HAS_EXPORT.test(text);
    const isPlain = isJavaScript && !isInModulePackage && !HAS_IMPORT.test(text) && !HAS_EXPORT.test(text);
    return isPlain ? "commonjs" : assignsExports ? "typescript-commonjs" : "module";
  }

  /** A package of an included build is taken from its TypeScript, so that it need not be built first. */
  #sourcesOf(name: string, subpath: string): string[] {
    const dir = this.#sourcePackages.get(name);
    if (dir === undefined) return [];
    const { exports, main } = this.#manifest(dir) ?? {};
    const targets = exports ? exportTargets(exports, subpath ? `./${subpath}` : ".") : [subpath || main || "index"];
    const sources = targets.map((each) => each.replace(/^(?:\.\/)?(?:dist|build|lib|out)\/(?:src\/)?/, "src/"));
    return [...sources, ...targets, `src/${subpath || "index"}`].map((each) => path.join(dir, each));
  }

  #firstOf(bases: readonly string[]): string | undefined {
    for (const base of bases) {
      const file = this.findFile(base);
      if (file) return file;
    }
    return undefined;
  }

  #firstFile(candidates: readonly string[]): string | undefined {
    const found = candidates.find((candidate) => {
      const stats = statOptional(candidate);
      // What happens inside a folder does not make it a file.
      if (stats?.isFile() ?? true) this.#recordInput(candidate);
      return (stats ?? statOptional(candidate))?.isFile();
    });
    return found && fs.realpathSync.native(found);
  }

  #enclosingManifest(file: string): Manifest | undefined {
    const dir = upwards(path.dirname(file)).find((each) => this.#manifest(each));
    return dir === undefined ? undefined : this.#manifest(dir);
  }

  #manifest(dir: string): Manifest | undefined {
    return getOrCreate(this.#manifests, dir, () => {
      this.#recordInput(path.join(dir, "package.json"));
      return readManifest(dir);
    });
  }
}

/** The files that a manifest's `exports` gives for a subpath, under any condition that a script can have. */
function exportTargets(exports: unknown, subpath: string): string[] {
  if (typeof exports === "string") return subpath === "." ? [exports] : [];
  return Object.entries(exports ?? {}).flatMap(([key, value]) => {
    if (!key.startsWith(".")) return /^(?:types|browser)$/.test(key) ? [] : exportTargets(value, subpath);
    const [start = "", end] = key.split("*");
    const matches = end === undefined ? key === subpath : subpath.startsWith(start) && subpath.endsWith(end);
    const wildcard = subpath.slice(start.length, subpath.length - (end?.length ?? 0));
    return matches ? exportTargets(value, ".").map((target) => target.replaceAll("*", wildcard)) : [];
  });
}
