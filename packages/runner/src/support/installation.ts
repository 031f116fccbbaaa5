import Module from "node:module";
import path from "node:path";

// Both are filled in by the bundler.
declare const TSBUILD_VERSION: string;
declare const TSBUILD_SOURCE_HASH: string;

export const VERSION: string = TSBUILD_VERSION;

/** Tells apart two builds of one version, as installs from git are. */
export const SOURCE_HASH: string = TSBUILD_SOURCE_HASH;

/** The folder of the running `@tsbuild/runner`. Every bundle lies directly in its `dist`. */
export const RUNNER_DIR: string = path.dirname(import.meta.dirname);

export const COMMAND_FILE: string = path.join(RUNNER_DIR, "bin", "tsbuild.cjs");

const require = Module.createRequire(COMMAND_FILE);

/** Loads a library or one of Node's modules at the moment it is used, which keeps it out of start-up. */
export function loadLibrary<T>(name: string): T {
  return require(name) as T;
}

export function resolveLibrary(name: string): string {
  return require.resolve(name);
}
