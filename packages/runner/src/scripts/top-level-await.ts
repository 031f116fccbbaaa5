import type * as Lexer from "es-module-lexer/minimal";
import { loadLibrary } from "../support/installation.ts";
import { type Input, type Options, type Result, transform } from "./esbuild.ts";

const STATEMENT = -1;

/**
 * esbuild will not emit top-level `await` as CommonJS. So it first emits an ES module, whose body goes into an async
 * function, and then links that like any other. Nothing moves to another line, so the first source map still holds.
 */
export function transformAwaiting(input: Input, options: Options): Result {
  const esm = transform(input, { ...options, format: "esm" });
  if ("errors" in esm) return esm;
  const [imports, exports] = loadLibrary<typeof Lexer>("es-module-lexer/minimal").parse(esm.code);

  // esbuild gathers the exports in a last statement.
  const end = exports.length > 0 || esm.code.endsWith("export {};\n") ? esm.code.lastIndexOf("export {") : undefined;
  let code = esm.code.slice(0, end).replace(/^#!/, "//");
  let start = 0;
  let lateImports = "";
  for (const { ss, se } of imports.filter(({ d }) => d === STATEMENT)) {
    const statement = code.slice(ss, se + ";".length);
    if (code.slice(start, ss).trim() === "") start = ss + statement.length;
    else {
      lateImports += statement;
      code = code.slice(0, ss) + statement.replace(/./g, " ") + code.slice(ss + statement.length);
    }
  }

  const getters = exports.map(({ n, ln }) => `[${JSON.stringify(n)}]: () => ${ln}`);
  const opening = `__await(async (__publish) => { __publish({ ${getters.join(", ")} });`;
  // With no import to follow, the opening takes a line of its own.
  const map = start > 0 ? esm.sourceMap : esm.sourceMap.replace('"mappings": "', "$&;");
  const text = [
    `${code.slice(0, start)}${opening}${start > 0 ? "" : "\n"}${code.slice(start)}`,
    `}); ${lateImports} export {};`,
    `//# sourceMappingURL=data:application/json;base64,${Buffer.from(map).toString("base64")}`,
  ];
  return transform({ text: text.join("\n"), loader: "js" }, { format: "cjs" });
}
