import path from "node:path";
import { RUNNER_DIR } from "../support/installation.ts";
import { isWithin, moduleFile } from "../support/paths.ts";

export interface Frame {
  /** A path, or the name of one of Node's own modules. */
  file: string;
  /** Whether it is a module's own code, outside any function. */
  isTopLevel: boolean;
}

const OWN_FOLDERS = [
  path.join(RUNNER_DIR, "bin"),
  ...[RUNNER_DIR, path.join(RUNNER_DIR, "..", "properties-plugin")].map((dir) => path.join(dir, "dist")),
];
const OWN_PACKAGES = /[\\/](?:node_modules[\\/](?:@tsbuild|tsx|esbuild)|temporal-plugin[\\/]dist)[\\/]/;

/** Whether a file is tsbuild's own, a first-party plugin's or the compiler's. These declare all that they read. */
export function isOwnCode(file: string): boolean {
  return OWN_PACKAGES.test(file) || OWN_FOLDERS.some((dir) => isWithin(dir, file));
}

/** The callers of `callee`, nearest first. */
export function callersOf(callee: (...args: never[]) => unknown, limit: number): Frame[] {
  const { prepareStackTrace, stackTraceLimit } = Error;
  const holder: { stack?: NodeJS.CallSite[] } = {};
  Object.assign(Error, { prepareStackTrace: (_: Error, sites: unknown) => sites, stackTraceLimit: limit });
  Error.captureStackTrace(holder, callee);
  const sites = holder.stack ?? [];
  Object.assign(Error, { prepareStackTrace, stackTraceLimit });
  return sites.flatMap((site) => {
    const name = site.getFileName();
    const isTopLevel = site.getEnclosingLineNumber() === 1 && site.getEnclosingColumnNumber() === 1;
    return name ? { file: moduleFile(name), isTopLevel } : [];
  });
}
