import path from "node:path";
import type * as GetTsconfig from "get-tsconfig";
import { messageOf } from "../support/errors.ts";
import { hashOf } from "../support/hash.ts";
import { loadLibrary } from "../support/installation.ts";
import { escapeJson } from "../support/quoting.ts";
import { isDirectory, isFile } from "../system/files/reading.ts";

export interface Tsconfig {
  compilerOptions: object;
  /** Covers the files that it extends too. */
  hash: string;
  /** Where its `paths` and `baseUrl` say that a specifier may be. */
  candidates(specifier: string): string[];
}

/** The tsconfig.json in the root of a build, if it has one. */
export function readTsconfig(
  rootDir: string,
  watch: (file: string) => void,
  warn: (message: string) => void,
): Tsconfig | undefined {
  const file = path.join(rootDir, "tsconfig.json");
  watch(file);
  if (!isFile(file)) return undefined;
  const { parseTsconfig, createPathsMatcher } = loadLibrary<typeof GetTsconfig>("get-tsconfig");
  const looks = new Map<string, string>();
  try {
    const config = parseTsconfig(file, looks);
    const matcher = createPathsMatcher({ path: file, config });
    return {
      compilerOptions: config.compilerOptions ?? {},
      hash: hashOf(JSON.stringify(config).replaceAll(escapeJson(rootDir), "")),
      candidates: (specifier) => matcher?.(specifier).map((each) => path.normalize(each)) ?? [],
    };
  } catch (error) {
    // It may extend a package that a task of this very build installs.
    warn(`${file} cannot be used, so scripts are compiled without it: ${messageOf(error)}`);
    return undefined;
  } finally {
    // The library notes in its cache each call that it made, as in "readFileSync:/shop/base.json:utf8".
    const paths = Array.from(looks.keys(), (key) => path.normalize(key.replace(/^\w+:|:(?:utf8)?$/g, "")));
    for (const each of paths) if (!isDirectory(each)) watch(each);
  }
}
