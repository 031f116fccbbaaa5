/** The functions with which esbuild starts a module, such as `__export`. */
export interface Helpers {
  /** Those that the module uses. */
  names: string[];
  /** An expression that gives them, in that order. */
  code: string;
}

const PRELUDE = /(?<=^.*\n(?:"use strict";)?)var __\w+=(?:(?!;var [^_]).)*?;var __toCommonJS=[^;]*;/;

/**
 * In a build script the helpers are most of the code, and every script has the same. Taken out, they are run and warmed
 * up once for all. Blanks keep the source map right, and code in any other form is left as it is.
 */
export function takeHelpers(code: string): { code: string; helpers: Helpers | undefined } {
  const [prelude] = PRELUDE.exec(code) ?? [];
  if (prelude === undefined) return { code, helpers: undefined };
  const rest = code.replace(PRELUDE, " ".repeat(prelude.length));
  const names = prelude.match(/(?<=var )__\w+/g)?.filter((name) => rest.includes(name)) ?? [];
  return { code: rest, helpers: { names, code: `(() => {${prelude} return [${names.join()}]})()` } };
}
