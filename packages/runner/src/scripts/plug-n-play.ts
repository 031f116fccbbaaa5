// Yarn's Plug'n'Play has no node_modules. It patches `require` and `fs`, and adds hooks for `import`.
import Module from "node:module";
import path from "node:path";
import { pathToFileURL } from "node:url";
import { loadLibrary, resolveLibrary } from "../support/installation.ts";

interface PlugNPlay {
  resolveToUnqualified(name: string, issuer: string): string | null;
}

/** The libraries that are ES modules and import other files. */
const MODULE_LIBRARIES = ["http-proxy-agent", "https-proxy-agent", "listr2", "modern-tar", "yargs"];

/** The folder of a package that Plug'n'Play gives to `fromDir`, and the file that says so. */
export function findWithPlugNPlay(name: string, fromDir: string): { dir: string; mapFile: string } | undefined {
  if (!process.versions.pnp) return undefined;
  const issuer = path.join(fromDir, path.sep);
  const api = (Module as { findPnpApi?(issuer: string): PlugNPlay | null }).findPnpApi?.(issuer);
  try {
    const dir = api?.resolveToUnqualified(name, issuer);
    const mapFile = api?.resolveToUnqualified("pnpapi", issuer);
    return dir && mapFile ? { dir: path.resolve(dir), mapFile } : undefined;
  } catch {
    return undefined; // It throws for a package that is not a dependency.
  }
}

/**
 * Older versions of Node pass over Yarn's hooks when they `require` an ES module, so they cannot find what it imports.
 * They can `require` one that has been imported before.
 */
export async function importModuleLibraries(): Promise<void> {
  if ("registerHooks" in Module) return;
  const importUrl = loadLibrary<(url: string) => Promise<unknown>>("./import.cjs");
  await Promise.all(MODULE_LIBRARIES.map((name) => importUrl(pathToFileURL(resolveLibrary(name)).href)));
}
