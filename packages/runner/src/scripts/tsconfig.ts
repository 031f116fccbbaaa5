import path from "node:path";
import type * as GetTsconfig from "get-tsconfig";
import { hashOf } from "../support/hash.ts";
import { loadLibrary } from "../support/installation.ts";
import { escapeJson } from "../support/quoting.ts";
import { isDirectory, isFile } from "../system/files/reading.ts";

export interface Tsconfig {
  dir: string;
  compilerOptions: Record<string, unknown>;
  /** Covers the files that it extends too. */
  hash: string;
  /** The paths at which its `paths` and `baseUrl` say that a specifier may be. */
  candidates(specifier: string): string[];
}

/** The tsconfig.json in the root of a build, if it has one. It throws if that cannot be used. */
export function readTsconfig(dir: string, recordInput?: (file: string) => void): Tsconfig | undefined {
  const file = path.join(dir, "tsconfig.json");
  recordInput?.(file);
  if (!isFile(file)) return undefined;
  const { parseTsconfig, createPathsMatcher } = loadLibrary<typeof GetTsconfig>("get-tsconfig");
  const calls = new Map<string, string>();
  try {
    const config = parseTsconfig(file, calls);
    const matcher = createPathsMatcher({ path: file, config });
    return {
      dir,
      compilerOptions: config.compilerOptions ?? {},
      hash: hashOf(JSON.stringify(config).replaceAll(escapeJson(dir), "")),
      candidates: (specifier) => matcher?.(specifier).map((each) => path.normalize(each)) ?? [],
    };
  } finally {
    // The library notes in its cache each call that it made, as in "readFileSync:/shop/base.json:utf8".
    const paths = Array.from(calls.keys(), (key) => path.normalize(key.replace(/^\w+:|:(?:utf8)?$/g, "")));
    for (const each of paths) if (!isDirectory(each)) recordInput?.(each);
  }
}
