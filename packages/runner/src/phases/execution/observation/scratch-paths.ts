import type * as Os from "node:os";
import path from "node:path";
import { loadLibrary } from "../../../support/installation.ts";
import { isWithin, relativePath, toPosix } from "../../../support/paths.ts";
import { realPathOf } from "../../../system/files/reading.ts";

/** Tools' own caches and logs, which are neither inputs nor output files. The manual lists these. */
export const SCRATCH = {
  anywhere: [
    ...["node_modules/.cache", "node_modules/.tmp", "node_modules/.vite*", ".next/cache", ".parcel-cache"],
    ...[".nx", ".turbo", ".wireit", ".tsbuild", ".tsbuild-staging-*", "__pycache__", ".DS_Store"],
  ],
  home: [
    ".cache",
    ".config/configstore",
    ".local/state",
    ".npm/_cacache",
    ".npm/_logs",
    ".npm/_update*",
    ".yarn/berry/telemetry.json",
  ],
  temporary: ["jest*", "node-compile-cache", "tsx-*", "v8-compile-cache*"],
} as const;

/** What an incremental tool believes instead of looking. A run that starts with one shows only a part of its work. */
export function isToolState(file: string): boolean {
  return /(?:\.tsbuildinfo|[\\/]\.(?:es|style)lintcache)$/.test(file);
}

function matcher(start: string, names: readonly string[]): RegExp {
  const sources = names.map((name) => name.replaceAll(".", "\\.").replaceAll("*", "[^/]*"));
  return new RegExp(`${start}(?:${sources.join("|")})(?:/|$)`);
}

/** The places that matter to observing, by their real paths. */
export class Places {
  readonly rootDir: string;
  readonly home: string;
  readonly temporary: string;
  readonly #ours: string[];
  readonly #anywhere = matcher("(?:^|/)", SCRATCH.anywhere);
  readonly #inHome = matcher("^", SCRATCH.home);
  readonly #inTemporary = matcher("^", SCRATCH.temporary);

  /** `ours` are the folders of tsbuild's own state. */
  constructor(rootDir: string, ours: readonly string[]) {
    const os = loadLibrary<typeof Os>("node:os");
    this.rootDir = rootDir;
    this.home = realPathOf(path.resolve(os.homedir()));
    this.temporary = realPathOf(path.resolve(os.tmpdir()));
    this.#ours = ours.map(realPathOf).filter((dir) => !isWithin(dir, rootDir));
  }

  /** The build may itself lie in such a place, so only the part of a path below it counts. */
  isScratch(file: string): boolean {
    if (this.#ours.some((dir) => isWithin(dir, file))) return true;
    if (isWithin(this.rootDir, file))
      return this.#anywhere.test(relativePath(this.rootDir, file)) && !isToolState(file);
    if (isWithin(file, this.rootDir)) return false;
    const matches = (dir: string, names: RegExp): boolean => isWithin(dir, file) && names.test(relativePath(dir, file));
    return (
      this.#anywhere.test(toPosix(file)) ||
      matches(this.home, this.#inHome) ||
      matches(this.temporary, this.#inTemporary)
    );
  }
}
