import fs from "node:fs";
import path from "node:path";
import { fileURLToPath } from "node:url";
import { type PathConditionsMap, resolveExports, resolveImports } from "resolve-pkg-maps";
import { getOrCreate } from "../support/lazy.ts";
import { upwards } from "../support/paths.ts";
import { isFile } from "../system/files/reading.ts";
import { findInstalledPackage, type Manifest, RUNNER, readManifest } from "./packages.ts";
import type { Tsconfig } from "./tsconfig.ts";

export interface Resolution {
  file: string;
  /** Set for an ordinary installed package, which Node loads itself. Everything else goes through our loader. */
  installed?: { manifestFile: string; isEsm: boolean };
}

const PACKAGE_NAME = /^((?:@[^/]+\/)?[^/]+)\/?(.*)$/;
const EXTENSIONS = [".ts", ".tsx", ".mts", ".cts", ".js", ".mjs", ".cjs", ".jsx", ".json"];

/** Finds the file behind an import. Nothing here is remembered between builds, so a new or moved file is always seen. */
export class Resolver {
  /** Packages that are not installed, by name. One marked `fromSource` is taken from its TypeScript, not its output. */
  readonly packages = new Map<string, { dir: string; fromSource: boolean }>();
  readonly #manifests = new Map<string, Manifest | undefined>();
  readonly #watch: (file: string) => void;

  constructor(watch: (file: string) => void) {
    this.#watch = watch;
  }

  resolve(specifier: string, importer: string, isEsm: boolean, tsconfig: Tsconfig | undefined): Resolution | undefined {
    const dir = path.dirname(importer);
    const conditions = ["node", isEsm ? "import" : "require"];
    const isInstalled = importer.includes(`${path.sep}node_modules${path.sep}`);
    if (/^\.\.?(?:\/|$)/.test(specifier) || path.isAbsolute(specifier) || specifier.startsWith("file:")) {
      const file = this.#probe(
        specifier.startsWith("file:") ? fileURLToPath(specifier) : path.resolve(dir, specifier),
        !isInstalled,
      );
      return file === undefined ? undefined : { file };
    }
    const aliased = isInstalled ? undefined : this.#firstOf(tsconfig?.candidates(specifier) ?? [], true);
    if (aliased) return { file: aliased };

    const enclosing = upwards(dir).find((each) => this.#manifest(each));
    const own = enclosing === undefined ? undefined : this.#manifest(enclosing);
    if (specifier.startsWith("#")) {
      const [target] = attempt(() => resolveImports(own?.imports as PathConditionsMap, specifier, conditions));
      return target && enclosing
        ? this.resolve(target, path.join(enclosing, "package.json"), isEsm, undefined)
        : undefined;
    }

    const [, name = "", subpath = ""] = PACKAGE_NAME.exec(specifier) ?? [];
    const mapped = this.packages.get(name);
    const packageDir = mapped?.dir ?? (own?.name === name && own.exports ? enclosing : findInstalledPackage(name, dir));
    return packageDir === undefined
      ? undefined
      : this.#inPackage(packageDir, subpath, conditions, mapped?.fromSource ?? false);
  }

  #inPackage(dir: string, subpath: string, conditions: string[], fromSource: boolean): Resolution | undefined {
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
    const isInstalled = dir.includes(`${path.sep}node_modules${path.sep}`);
    const file = this.#firstOf(
      [...sources, ...targets, ...guesses].map((each) => path.join(dir, each)),
      !isInstalled,
    );
    if (file === undefined) return undefined;

    // A plugin has to go through our loader, or it would get a second copy of the runner.
    const usesRunner =
      RUNNER in { ...manifest.dependencies, ...manifest.peerDependencies, ...manifest.devDependencies };
    if (!isInstalled || usesRunner || /\.[cm]?tsx?$/.test(file)) return { file };
    const isEsm = file.endsWith(".mjs") || (file.endsWith(".js") && manifest.type === "module");
    return { file, installed: { manifestFile: path.join(dir, "package.json"), isEsm } };
  }

  #firstOf(candidates: readonly string[], prefersTypeScript: boolean): string | undefined {
    for (const candidate of candidates) {
      const file = this.#probe(candidate, prefersTypeScript);
      if (file) return file;
    }
    return undefined;
  }

  #probe(base: string, prefersTypeScript: boolean): string | undefined {
    const typeScript = base.replace(/\.([cm]?)js(x?)$/, ".$1ts$2");
    const extensions = prefersTypeScript ? EXTENSIONS : [".js", ".json", ".node", ...EXTENSIONS];
    const candidates = [
      ...(prefersTypeScript ? [typeScript, base] : [base, typeScript]),
      ...extensions.map((extension) => base + extension),
      ...extensions.map((extension) => path.join(base, `index${extension}`)),
    ];
    const found = candidates.find(isFile);
    if (found === undefined) candidates.forEach(this.#watch);
    return found && fs.realpathSync.native(found);
  }

  #manifest(dir: string): Manifest | undefined {
    return getOrCreate(this.#manifests, dir, () => readManifest(dir));
  }
}

export function remedyForMissing(specifier: string, importer: string): string {
  if (/^[./]/.test(specifier)) return "Check the path, which starts at the folder of the importing file.";
  if (specifier === "tsbuild") return `Import from "${RUNNER}". The npm package named tsbuild is unrelated.`;
  return findInstalledPackage(PACKAGE_NAME.exec(specifier)?.[1] ?? specifier, path.dirname(importer))
    ? "The package is installed, but does not have or export that file. Build it, or import its source by a relative path."
    : "Install that package. If it belongs to another build, add that with settings.includeBuild().";
}

/** The library throws when a subpath is not exported. */
function attempt(resolve: () => string[]): string[] {
  try {
    return resolve();
  } catch {
    return [];
  }
}
