import fs from "node:fs";
import type * as Os from "node:os";
import path from "node:path";
import { loadLibrary } from "../../../support/installation.ts";
import { isWithin, relativePath, toPosix, upwards } from "../../../support/paths.ts";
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

/** Whether its name shows it to be an incremental tool's state. State with other names is found by how it is used. */
export function isToolState(file: string): boolean {
  return /(?:\.tsbuildinfo|[\\/]tsbuildinfo\.json|[\\/]\.(?:es|style)lintcache)$/.test(file);
}

/** Caches in `node_modules/.cache` that say nothing about a tool's outputs, so they may stay when the outputs go. */
const INDEPENDENT_CACHE =
  /node_modules\/\.cache\/(?:@babel|babel|esbuild|gh-pages|jiti|mongodb|nx|puppeteer|storybook|swc|terser|turbo|webpack|wrangler)[^/]*(?:\/|$)/;

const CACHE_FOLDER =
  /^(?:.*\/)?(?:node_modules\/\.(?:cache(?:\/[^/]+(?=\/))?|tmp|vite[^/]*)|\.next\/cache|\.parcel-cache)(?=\/)/;

function matcher(start: string, names: readonly string[]): RegExp {
  const sources = names.map((name) => name.replaceAll(".", "\\.").replaceAll("*", "[^/]*"));
  return new RegExp(`${start}(?:${sources.join("|")})(?:/|$)`);
}

/** The places that matter to observing, by their real paths. */
export class Places {
  readonly rootDir: string;
  /** The top of the checkout, which may be above the root of the build. */
  readonly top: string;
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
    this.top = upwards(rootDir).find((dir) => dir !== os.homedir() && fs.existsSync(path.join(dir, ".git"))) ?? rootDir;
    this.home = realPathOf(path.resolve(os.homedir()));
    this.temporary = realPathOf(path.resolve(os.tmpdir()));
    this.#ours = ours.map(realPathOf).filter((dir) => !isWithin(dir, rootDir));
  }

  /** Whether this scratch path may hold an incremental tool's state, which has to go when the tool's outputs do. */
  mayHoldState(file: string): boolean {
    const name = isWithin(this.rootDir, file) ? relativePath(this.rootDir, file) : "";
    return /(?:^|\/)node_modules\/\.(?:cache|tmp)(?:\/|$)/.test(name) && !INDEPENDENT_CACHE.test(name);
  }

  /** The folder that a user would delete to clear the tool's cache that holds this scratch file, if any. */
  cacheFolderOf(file: string): string | undefined {
    const [base, pattern] = isWithin(this.rootDir, file)
      ? [this.rootDir, CACHE_FOLDER]
      : [this.temporary, /^jest[^/]*(?=\/)/];
    const folder = isWithin(base, file) ? pattern.exec(relativePath(base, file))?.[0] : undefined;
    return folder && path.join(base, folder);
  }

  /** Tools keep settings and ids of their own in the home's XDG folders. */
  isInXdgFolder(file: string): boolean {
    const dir = [".config", ".local/share"]
      .map((name) => path.join(this.home, name))
      .find((each) => isWithin(each, file));
    return dir !== undefined && !isWithin(this.rootDir, file);
  }

  /** The build may itself lie in such a place, so only the part of a path below it counts. */
  isScratch(file: string): boolean {
    if (this.#ours.some((dir) => isWithin(dir, file))) return true;
    if (isWithin(this.rootDir, file)) return this.#anywhere.test(relativePath(this.rootDir, file));
    if (isWithin(file, this.rootDir)) return false;
    if (isWithin("/dev/shm", file) && !isWithin("/dev/shm", this.rootDir) && !isWithin(this.temporary, file))
      return true;
    const matches = (dir: string, names: RegExp): boolean => isWithin(dir, file) && names.test(relativePath(dir, file));
    return (
      this.#anywhere.test(toPosix(file)) ||
      matches(this.home, this.#inHome) ||
      matches(this.temporary, this.#inTemporary)
    );
  }
}
