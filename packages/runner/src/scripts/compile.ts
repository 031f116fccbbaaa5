import type * as Lexer from "es-module-lexer/minimal";
import type * as Esbuild from "esbuild";
import { BuildError, raisedAt } from "../support/errors.ts";
import { loadLibrary } from "../support/installation.ts";
import { type Input, type Options, type Output, type Result, transform, transformAll } from "./esbuild.ts";
import { type WatchedGlobals, watchedGlobalsIn } from "./purity.ts";
import { transformAwaiting } from "./top-level-await.ts";

/** A module as CommonJS, less what `linking.ts` provides. */
export interface CompiledScript {
  code: string;
  sourceMap: string | undefined;
  /** The specifiers of its `import` statements, in order. */
  imports: string[];
  /** The literal specifiers of its `require()` calls, and of its `import()` calls. */
  requires: string[];
  dynamicImports: string[];
  isEsm: boolean;
  /** Whether it has top-level `await`, and so returns a promise. */
  isAsync: boolean;
  globals: WatchedGlobals;
}

export interface SourceText {
  file: string;
  text: string;
}

const DYNAMIC_IMPORT = 2;
const LINKING_HELPER = /^var __(?:export|copyProps|reExport|toESM|toCommonJS) = .*(?:\n[ })].*)*/gm;
const IMPORT_STATEMENT =
  /^(?:var import_\S* = |var \S+ = __toESM\(|__reExport\(\S+ )require\((["'])((?:\\.|.)*?)\1\)/gm;
const DECLARED_NAME = /\b(?:class|function\*?) ([\w$]+\d|_[\w$]+)(?= ?[({]| extends )/g;

/** Compiles modules together. One with a syntax error gives that error, to be thrown if the module is ever needed. */
export function compileAll(sources: readonly SourceText[], compilerOptions: object): (CompiledScript | BuildError)[] {
  const options: Options = { format: "cjs", tsconfigRaw: JSON.stringify({ compilerOptions }) };
  const results = transformAll(sources.map(inputOf), options);
  return sources.map((source, index) => {
    let result = results[index] as Result;
    const isAsync = "errors" in result && result.errors.some(({ text }) => text.startsWith("Top-level await"));
    const again = isAsync ? transformAwaiting : transform;
    if (isAsync) result = again(inputOf(source), options);
    // Only then, because it puts calls of a helper into functions, whose text can no longer run in a worker or browser.
    if ("code" in result && renamesFunction(result, source))
      result = again(inputOf(source), { ...options, keepNames: true });
    return "errors" in result ? syntaxError(source, result.errors[0]) : finish(source, result, isAsync);
  });
}

function inputOf({ file, text }: SourceText): Input {
  const language = /\.[cm]?tsx?$/.test(file) ? "ts" : "js";
  // Positions are wanted in this file, not in those that it was made from.
  const unmapped = text.replace(/\/\/[#@] sourceMappingURL=\S*(?=\s*$)/, "");
  return { text: unmapped, loader: /\.[jt]sx$/.test(file) ? `${language}x` : language };
}

function renamesFunction({ code }: Output, { text }: SourceText): boolean {
  const names = Array.from(code.matchAll(DECLARED_NAME), ([, name = ""]) => name);
  return names.some((name) => !name.endsWith("_default") && !text.includes(name));
}

function finish({ file, text }: SourceText, output: Output, isAsync: boolean): CompiledScript {
  const specifiers = (kind: Esbuild.ImportKind): string[] => [
    ...new Set(output.imports.filter((each) => each.kind === kind).map(({ path }) => path)),
  ];
  // A file may have `import` statements beside `module.exports`.
  const mayImport = output.format === "esm" || /^\s*import[\s{*"']/m.test(text);
  const imported = new Set(Array.from(mayImport ? output.code.matchAll(IMPORT_STATEMENT) : [], unquote));
  const required = specifiers("require-call");
  const code = withLoadForImport(withoutLinkingHelpers(output)).replace(/^#!/, "//");
  return {
    code,
    sourceMap: JSON.stringify({ version: 3, sources: [""], mappings: mappingsOf(output) }),
    imports: required.filter((specifier) => imported.has(specifier)),
    requires: required.filter((specifier) => !imported.has(specifier)),
    dynamicImports: specifiers("dynamic-import"),
    isEsm: output.format === "esm" || imported.size > 0 || /\.m[jt]s$/.test(file),
    isAsync,
    globals: watchedGlobalsIn(code),
  };
}

function unquote([, , literal = ""]: RegExpMatchArray): string {
  const character = (_: string, hex = "", wide = "", other = ""): string =>
    other || String.fromCodePoint(Number.parseInt(hex.slice(1) || wide, 16));
  return literal.replace(/\\(?:(x\w{2}|u\w{4})|u\{(\w+)\}|(.))/g, character);
}

function mappingsOf({ sourceMap }: Output): string {
  return JSON.parse(sourceMap).mappings;
}

/** esbuild's helpers are the lines before the first that has a source. Later ones, however alike, are the module's. */
function withoutLinkingHelpers(output: Output): string {
  const count = mappingsOf(output).search(/[^;]|$/);
  const lines = output.code.split("\n");
  const prelude = lines.splice(0, count).join("\n");
  const blanked = prelude.replace(LINKING_HELPER, (helper) => helper.replace(/.+/g, ""));
  return count === 0 ? output.code : `${blanked}\n${lines.join("\n")}`;
}

/** `__load` is as long as `import`, so the source map stays right. */
function withLoadForImport(code: string): string {
  if (!/\bimport\s*\(/.test(code)) return code;
  const [imports] = loadLibrary<typeof Lexer>("es-module-lexer/minimal").parse(code);
  return imports
    .filter(({ t }) => t === DYNAMIC_IMPORT)
    .reduce((text, { ss }) => `${text.slice(0, ss)}__load${text.slice(ss + "import".length)}`, code);
}

function syntaxError({ file }: SourceText, message: Esbuild.Message | undefined): BuildError {
  const { line = 1, column = 0, lineText = "" } = message?.location ?? {};
  // esbuild counts bytes.
  const before = Buffer.from(lineText).toString("utf8", 0, column);
  return raisedAt(
    { stack: `Syntax error\n    at ${file}:${line}:${before.length + 1}` },
    new BuildError(`Syntax error: ${message?.text}`),
  );
}
