import path from "node:path";
import { pathToFileURL } from "node:url";
import type * as Lexer from "es-module-lexer/minimal";
import type * as Esbuild from "esbuild";
import { loadLibrary } from "../support/installation.ts";
import type { Tsconfig } from "./tsconfig.ts";

/**
 * esbuild, and so tsx, will not emit top-level `await` as CommonJS. This has it emit an ES module instead, whose import
 * and export statements then come in a few fixed forms, and rewrites those line for line, so the source map still holds.
 */
export function compileWithTopLevelAwait(file: string, source: string, tsconfig: Tsconfig | undefined): string {
  const meta = { url: pathToFileURL(file).href, filename: file, dirname: path.dirname(file) };
  const { code } = loadLibrary<typeof Esbuild>("esbuild").transformSync(source, {
    loader: /\.[cm]?js$/.test(file) ? "js" : file.endsWith("x") ? "tsx" : "ts",
    format: "esm",
    target: `node${process.versions.node}`,
    keepNames: true,
    sourcefile: file,
    sourcemap: "inline",
    sourcesContent: false,
    define: Object.fromEntries(
      Object.entries(meta).map(([name, value]) => [`import.meta.${name}`, JSON.stringify(value)]),
    ),
    tsconfigRaw: JSON.stringify({ compilerOptions: tsconfig?.compilerOptions ?? {} }),
  });

  let body = code;
  const statements = loadLibrary<typeof Lexer>("es-module-lexer/minimal").parse(code)[0];
  for (const { ss, se, s, n } of statements.filter(({ d }) => d === -1).reverse()) {
    const lineEnds = code.slice(ss, se).replace(/[^\n]/g, "");
    body =
      body.slice(0, ss) + asRequire(code.slice(ss, s - 1), `require(${JSON.stringify(n)})`) + lineEnds + body.slice(se);
  }
  body = body.replace(/^export \{([^}]*)\};(?=\s*\/\/# sourceMappingURL)/m, (_, list: string) => {
    const getters = list.split(",").flatMap((item) => {
      const [local, exported = local] = item.trim().split(" as ");
      return local ? [`${exported}: { get: () => ${local}, enumerable: true }`] : [];
    });
    return `Object.defineProperties(exports, { ${getters.join(", ")} });`;
  });
  const prologue = `"use strict"; Object.defineProperty(exports, "__esModule", { value: true });`;
  const interop = "const __namespace = (module) => (module?.__esModule ? module : { ...module, default: module });";
  const mapStart = body.lastIndexOf("\n//# sourceMappingURL");
  return `return (async () => { ${prologue} ${interop} ${body.slice(0, mapStart)}\n})();${body.slice(mapStart)}`;
}

/** `clause` is a statement up to its specifier, such as `import a, { b as c } from `. */
function asRequire(clause: string, required: string): string {
  if (clause.startsWith("export")) return `Object.assign(exports, (({ default: _, ...rest }) => rest)(${required}))`;
  const [, byDefault, namespace, named] = /^import\s*([^\s,{*]+)?[\s,]*(?:\* as (\S+)|\{([^}]*)\})?/.exec(clause) ?? [];
  const patterns = [
    byDefault && `{ default: ${byDefault} }`,
    namespace,
    named && `{ ${named.replace(/\s+/g, " ").replaceAll(" as ", ": ")} }`,
  ];
  const declarations = patterns.flatMap((pattern) => (pattern ? [`${pattern} = __namespace(${required})`] : []));
  return declarations.length === 0 ? required : `const ${declarations.join(", ")}`;
}
