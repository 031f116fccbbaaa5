import Module from "node:module";
import path from "node:path";
import type * as Lexer from "es-module-lexer/minimal";
import type * as Tsx from "tsx/cjs/api";
import { BuildError, messageOf, raisedAt } from "../support/errors.ts";
import { loadLibrary, RUNNER_DIR } from "../support/installation.ts";
import { type Helpers, takeHelpers } from "./shared-helpers.ts";
import { compileWithTopLevelAwait } from "./top-level-await.ts";
import type { Tsconfig } from "./tsconfig.ts";

/** A module as CommonJS, in which `import()` has become `__load()`. */
export interface CompiledScript {
  code: string;
  helpers: Helpers | undefined;
  sourceMap: string | undefined;
  /** The literal specifiers of its imports and `require` calls, and of its `import()` calls. */
  imports: string[];
  dynamicImports: string[];
  isEsm: boolean;
  /** Whether it has top-level `await`, and so returns a promise. */
  isAsync: boolean;
}

type RequireHook = (module: { _compile(code: string): void }, file: string) => void;

const INLINE_MAP = "\n//# sourceMappingURL=data:application/json;base64,";
const DYNAMIC_IMPORT = 2;

export function compile(file: string, source: string, tsconfig: Tsconfig | undefined): CompiledScript {
  const { output, isAsync } = transform(file, source, tsconfig);
  const mapStart = output.lastIndexOf(INLINE_MAP);
  const sourceMap =
    mapStart < 0 ? undefined : Buffer.from(output.slice(mapStart + INLINE_MAP.length), "base64").toString();
  let code = (mapStart < 0 ? output : output.slice(0, mapStart)).replace(/^#!/, "//");

  const dynamicImports: string[] = [];
  if (/\bimport\s*\(/.test(code)) {
    for (const found of loadLibrary<typeof Lexer>("es-module-lexer/minimal").parse(code)[0]) {
      if (found.t !== DYNAMIC_IMPORT) continue;
      // The same length as "import", so the source map stays right.
      code = `${code.slice(0, found.ss)}__load${code.slice(found.ss + "import".length)}`;
      if (found.n !== undefined) dynamicImports.push(found.n);
    }
  }
  const imports = new Set(Array.from(code.matchAll(/\brequire\((["'])([^"'\n]+)\1\)/g), (match) => match[2] ?? ""));
  const isEsm = /^\s*(?:import|export)[\s{*"']/m.test(source);
  const body = /\.[cm]?tsx?$/.test(file) ? takeHelpers(code) : { code, helpers: undefined };
  return { ...body, sourceMap, imports: [...imports], dynamicImports, isEsm, isAsync };
}

function transform(file: string, source: string, tsconfig: Tsconfig | undefined): { output: string; isAsync: boolean } {
  try {
    try {
      return { output: transformWithTsx(file, tsconfig), isAsync: false };
    } catch (error) {
      if (!messageOf(error).includes("Top-level await is currently not supported")) throw error;
      return { output: compileWithTopLevelAwait(file, source, tsconfig), isAsync: true };
    }
  } catch (error) {
    const [, line, column, text] = /:(\d+):(\d+): ERROR: (.*)/.exec(messageOf(error)) ?? [];
    if (text === undefined) throw error;
    // esbuild counts bytes.
    const before = Buffer.from(source.split(/\r\n?|\n/)[Number(line) - 1] ?? "").toString("utf8", 0, Number(column));
    throw raisedAt(
      { stack: `Syntax error\n    at ${file}:${line}:${before.length + 1}` },
      new BuildError(`Syntax error: ${text}`),
    );
  }
}

/**
 * tsx has no public function that only compiles, so this hands its `require` hook a module that keeps the code instead
 * of running it. The hook is removed again, so that scripts behave alike whether or not anything had to be compiled.
 */
function transformWithTsx(file: string, tsconfig: Tsconfig | undefined): string {
  const settings = {
    // Left to itself, tsx would look for one from the working folder.
    TSX_TSCONFIG_PATH: tsconfig?.file ?? path.join(RUNNER_DIR, "templates", "empty.tsconfig.json"),
    TSX_DISABLE_CACHE: "1",
  };
  const saved = Object.keys(settings).map((name) => [name, process.env[name]] as const);
  const hadSourceMaps = process.sourceMapsEnabled;
  const { stackTraceLimit } = Error;
  Object.assign(process.env, settings);
  let unregister: (() => void) | undefined;
  try {
    unregister = loadLibrary<typeof Tsx>("tsx/cjs/api").register();
    let output = "";
    const module = { id: file, filename: file, exports: {}, _compile: (code: string) => (output = code) };
    (Module as unknown as { _extensions: Record<string, RequireHook> })._extensions[".ts"]?.(module, file);
    return output;
  } finally {
    unregister?.();
    process.setSourceMapsEnabled(hadSourceMaps);
    Error.stackTraceLimit = stackTraceLimit;
    for (const [name, value] of saved) {
      if (value === undefined) delete process.env[name];
      else process.env[name] = value;
    }
  }
}
