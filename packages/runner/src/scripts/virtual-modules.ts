// The source of modules that have no file of their own. Those for scripts get their values through a global, because the
// hooks that serve them may be on another thread.
import Module from "node:module";
import { pathToFileURL } from "node:url";

export const BRIDGE = "tsbuild.scripts";

export interface Bridge {
  runner: object;
  /** The values of these names in a CommonJS module. It throws if one of `required` is missing. */
  importCommonJs(file: string, required: readonly string[], optional: readonly string[]): unknown[];
}

const GET_BRIDGE = `globalThis[Symbol.for(${JSON.stringify(BRIDGE)})]`;

/** `@tsbuild/runner` as the copy that is running. */
export function runnerSource(names: readonly string[]): string {
  return `export const { ${names.join(", ")} } = ${GET_BRIDGE}.runner;`;
}

/** esbuild, for a file of tsx. Left to itself, Node 20 spends longer scanning esbuild for exports than on all the rest of tsx. */
export function esbuildUrl(importerUrl: string): string {
  const names = Object.keys(Module.createRequire(importerUrl)("esbuild")).filter((name) => name !== "default");
  const source = `import Module from "node:module";
    export const { ${names.join(", ")} } = Module.createRequire(${JSON.stringify(importerUrl)})("esbuild");`;
  return `data:text/javascript,${encodeURIComponent(source)}`;
}

/**
 * An ES module with the exports of a CommonJS one. Node alone finds only the names that it can see in the text, and
 * ignores the `default` of a module that was compiled from an ES module. `names` comes from `importedNames`.
 */
export function commonJsSource(file: string, names: string, canNodeImportIt: boolean): string {
  const [required = [], optional = []] = names.split(";").map((list) => list.split(",").filter(Boolean));
  const all = [...required, "default", ...optional];
  const call = [file, required, ["default", ...optional]].map((each) => JSON.stringify(each)).join(", ");
  return [
    canNodeImportIt ? `export * from ${JSON.stringify(pathToFileURL(file).href)};` : "",
    `const [${all.map((_, index) => `v${index}`).join(", ")}] = ${GET_BRIDGE}.importCommonJs(${call});`,
    `export { ${all.map((name, index) => `v${index} as ${name}`).join(", ")} };`,
  ].join("\n");
}

/** The names that a module imports from `specifier`, then after a semicolon those that it reads from its namespace. */
export function importedNames(source: string, specifier: string): string {
  const required = new Set<string>();
  const optional = new Set<string>();
  const statement =
    /\b(?:import|export)\s*(?:[\w$]+\s*,\s*)?(?:\{([^{}]*)\}|\*\s*as\s+([\w$]+))\s*from\s*["']([^"']*)/g;
  for (const [, list = "", namespace, from] of source.matchAll(statement)) {
    if (from !== specifier) continue;
    for (const [, name = ""] of list.matchAll(/(?:^|,)\s*([\w$]+)/g)) required.add(name);
    for (const [, owner, name = ""] of namespace ? source.matchAll(/([\w$]+)\??\.([A-Za-z_$][\w$]*)/g) : [])
      if (owner === namespace) optional.add(name);
  }
  required.delete("default");
  return `${[...required]};${[...optional].filter((name) => name !== "default" && !required.has(name))}`;
}

export function importsLiterally(source: string, specifier: string): boolean {
  return [...source.matchAll(/\b(?:from|import)\s*\(?\s*["']([^"']*)/g)].some(([, name]) => name === specifier);
}
