const installed = (name, manifest, files) =>
  Object.fromEntries(
    Object.entries({ "package.json": JSON.stringify({ name, ...manifest }), ...files }).map(([file, text]) => [
      `node_modules/${name}/${file}`,
      text,
    ]),
  );

const says = (word, before = "") => `${before} console.log("${word}"); export {};`;
const SLEEP = "await new Promise((resolve) => setTimeout(resolve, 20));";
const REQUIRE = 'import { createRequire } from "node:module"; const require = createRequire(import.meta.url);';
const CATCH = "(error) => console.log(error.code ?? error.message)";

/** Small programs, each starting at main.ts, which have to print the same under tsbuild as under tsx. */
export const CORPUS = {
  "imports of every kind run in their order": {
    "main.ts": says("main", 'import "./a.ts"; import "modern"; import "./b.cjs"; import "classic"; import "./c.mjs";'),
    "a.ts": says("a"),
    "b.cjs": 'console.log("b");',
    "c.mjs": says("c"),
    ...installed("modern", { type: "module", exports: "./i.js" }, { "i.js": says("modern") }),
    ...installed("classic", {}, { "index.js": 'console.log("classic");' }),
  },
  "an import below other code runs first, also beside top-level await": {
    "main.ts": 'console.log("main", a); await 0;\nimport { a } from "./a.ts"; export * from "./a.ts";',
    "a.ts": 'console.log("a"); export const a = 1;',
  },
  "a module that waits holds up its importers, and not its siblings": {
    "main.ts": says("main", 'import "./middle.ts"; import "./fast.ts";'),
    "middle.ts": says("middle", 'import "./slow.ts";'),
    "slow.ts": says("slow ends", `console.log("slow starts"); ${SLEEP}`),
    "fast.ts": says("fast"),
  },
  "concurrent imports share a module that waits": {
    "main.ts": 'const [a, b] = await Promise.all([import("./a.ts"), import("./b.ts")]); console.log(a.v, b.w);',
    "a.ts": 'export { v } from "./slow.ts";',
    "b.ts": 'import { v } from "./slow.ts"; export const w = v + 1;',
    "slow.ts": `console.log("once"); ${SLEEP} export const v = 1;`,
  },
  "every form of top-level await": {
    "main.ts": 'import seven, * as all from "./a.ts"; console.log(seven, { ...all });',
    "a.ts": `#!/usr/bin/env node
      export let sum = 0; for await (const n of [1, 2]) sum += n;
      { await using it = { async [Symbol.asyncDispose]() { sum *= 2; } }; }
      const text = "export { no };"; export { text as "a b" }; export default await 7;`,
  },
  "bindings are live": {
    "main.ts": `import { n, add } from "./all.ts"; import * as all from "./all.ts"; import * as waits from "./waits.ts";
      await 0; add(); waits.add(); console.log(n, all.n, all.inner.n, waits.n);`,
    "all.ts": 'export * from "./n.ts"; export * as inner from "./n.ts";',
    "n.ts": "export let n = 0; export const add = () => n++;",
    "waits.ts": "export let n = await 5; export const add = () => n++;",
  },
  "a cycle can call hoisted functions": {
    "main.ts": 'import "./a.ts";',
    "a.ts": 'import "./b.ts"; export function early() { return "early"; } console.log("a");',
    "b.ts": 'import * as a from "./a.ts"; console.log("b", a.early());',
  },
  "a cycle waits for a member, and for what it imports": {
    "main.ts": 'import { a } from "./a.ts"; import { late } from "./b.ts"; console.log(a, late());',
    "a.ts": 'import { b } from "./b.ts"; import { e } from "modern"; export const a = b + e;',
    "b.ts": `import * as all from "./a.ts"; ${SLEEP} export const b = 1, late = () => all.a;`,
    ...installed("modern", { type: "module", exports: "./i.js" }, { "i.js": "export const e = await 2;" }),
  },
  "a module that has failed is not run again": {
    "main.ts": `for (const file of ["./a.ts", "./a.ts", "./b.ts", "./c.ts", "./b.ts", "./none.ts"]) await import(file).catch(${CATCH});`,
    "a.ts": says("never", 'console.log("a"); throw new Error("sync");'),
    "b.ts": says("never", 'console.log("b"); await 0; throw new Error("async");'),
    "c.ts": says("never", 'import "./b.ts";'),
  },
  "import() runs its module later": {
    "main.ts": 'const later = import("./a.ts"); console.log("main"); await later;',
    "a.ts": says("a"),
  },
  namespaces: {
    "main.ts": `import * as a from "./a.ts";
      console.log(Object.keys(a), a[Symbol.toStringTag], Object.getPrototypeOf(a), a === (await import("./a.ts")));
      try { a.x = 3; } catch (error) { console.log(error.name, a.x); }`,
    "a.ts": 'export * from "./b.ts"; export const x = 1;',
    "b.ts": "export const x = 2, y = 2; export default 2;",
  },
  "an ES module is strict, and has no this": {
    "main.ts": `import { self } from "./a.ts"; import sloppy from "./b.cjs"; console.log(this, self(), sloppy);`,
    "a.ts": "export function self() { return this; }",
    "b.cjs": "module.exports = [this === exports, (function () { return typeof this; })()];",
  },
  "functions and classes keep their names": {
    "main.ts": `import a from "./a.ts"; import b from "./b.ts"; import c from "./c.ts"; import { inner } from "./d.ts";
      console.log(a.name, b.name, c.name, inner().name);`,
    "a.ts": "export default function () {}",
    "b.ts": "export default class {}",
    "c.ts": "export default () => {};",
    "d.ts": "export class Shape {} export function inner() { class Shape {} return Shape; }",
  },
  "a module may declare the names of CommonJS": {
    "main.ts": `const __dirname = 1, module = 2, exports = 3, require = 4, Math = 5, process = 6, __toESM = 7;
      console.log(__dirname, module, exports, require, Math, process, __toESM); export const a = 1;`,
  },
  "import.meta": {
    "main.ts": `const { url, dirname, filename } = import.meta; console.log(url, dirname, filename);
      for (const name of ["./a.ts", "./absent.js", "fs", "dual", "dual/sub"]) console.log(import.meta.resolve(name));`,
    "a.ts": "",
    ...installed(
      "dual",
      { exports: { ".": { import: "./i.mjs", require: "./r.js" }, "./sub": "./r.js" } },
      { "i.mjs": "", "r.js": "" },
    ),
  },
  "specifiers are URLs": {
    "main.ts": `import { url } from "./a%20b.ts?x=1"; import "./é.ts"; console.log(url.split("/").at(-1));
      for (const query of ["?x=1", "?x=2", ""]) await import(new URL("./a b.ts" + query, import.meta.url).href);
      console.log((await import("data:text/javascript,export default 1")).default);`,
    "a b.ts": 'console.log("runs"); export const { url } = import.meta;',
    "é.ts": says("é", SLEEP),
  },
  "import and require have their own conditions": {
    "main.ts": `import a from "dual"; import b from "./b.cjs"; console.log(a, b.now, (await b.later).default);`,
    "b.cjs": 'module.exports = { now: require("dual"), later: import("dual") };',
    ...installed(
      "dual",
      { exports: { import: "./esm/i.js", require: "./r.js" } },
      {
        "esm/package.json": '{ "type": "module" }',
        "esm/i.js": 'export default await "import";',
        "r.js": 'module.exports = "require";',
      },
    ),
  },
  "a package's own name and imports": {
    "main.ts": 'import a from "#a"; import b from "own/b"; console.log(a, b);',
    "package.json": JSON.stringify({
      name: "own",
      type: "module",
      imports: { "#a": "./a.ts" },
      exports: { "./b": "./b.ts" },
    }),
    "a.ts": 'export default "a";',
    "b.ts": 'export default "b";',
  },
  "CommonJS and JSON as imports": {
    "main.ts": `import a, { x } from "./a.cjs"; import marked from "marked"; import n from "./n.cjs";
      import data from "./d.json" with { type: "json" }; console.log(a, x, marked.y, n, data);`,
    "a.cjs": "exports.x = 1;",
    "n.cjs": "module.exports = null;",
    "d.json": "[1]",
    ...installed("marked", {}, { "index.js": "exports.__esModule = true; exports.y = 2;" }),
  },
  "require has a cache, folders, cycles and errors": {
    "main.ts": `${REQUIRE} require("./a.cjs"); require("./a.cjs");
      delete require.cache[require.resolve("./a.cjs")]; require("./a.cjs");
      console.log(require("./dir"), require.resolve("fs"), require.resolve("deep", { paths: [import.meta.dirname + "/dir"] }));
      for (const name of ["./none", "./fails.cjs", "./fails.cjs"]) try { require(name); } catch (error) { (${CATCH})(error); }`,
    "a.cjs": 'exports.early = 1; console.log(require("./b.cjs"), require.main === module, module.loaded);',
    "b.cjs": 'module.exports = { ...require("./a.cjs") }; return;',
    "fails.cjs": 'console.log("tries"); throw new Error("no");',
    "dir/package.json": '{ "main": "lib/start" }',
    "dir/lib/start.js": 'module.exports = "start";',
    "dir/node_modules/deep/index.js": "",
  },
  "only code imports": {
    "main.ts": `// require("./a.ts")\nconsole.log('import("./a.ts")', \`\nvar import_a = require("./a.ts");\`); export {};`,
    "a.ts": says("never", "await 0; const = ;"),
  },
  "code that esbuild has bundled keeps its own helpers": {
    "main.ts": 'import { value } from "./a.mjs"; console.log(value);',
    "a.mjs":
      "var __toESM = (mod) => mod + 1;\nvar __export = (n) => n * 2;\nexport const value = __export(__toESM(1));",
  },
  "a bundle with a source map keeps them too": {
    "main.ts": 'import a from "./a.cjs"; console.log(a);',
    "a.cjs": `var __export = (n) => n * 2;\nmodule.exports = __export(1);
//# ${"sourceMappingURL"}=data:application/json;base64,${btoa('{"version":3,"sources":["a.ts"],"mappings":";AAAA"}')}\n`,
  },
  "a cycle can pass on a default that is not ready": {
    "main.ts": 'import "./a.ts"; import B from "./b.ts"; import c from "./c.ts"; console.log(B.name, c.name);',
    "a.ts": 'import "./b.ts"; export default class A {}',
    "b.ts": 'export { default } from "./a.ts";',
    "c.ts": "await 0; export default function () {}",
  },
  "globals are the real ones": {
    "main.ts": `import imported, { env } from "node:process"; import fs, * as all from "node:fs"; import { promisify } from "node:util";
      import { execFile } from "node:child_process";
      globalThis.shared = 1; env.CORPUS = 2; class Reader extends fs.Dirent {}
      console.log(shared, process.env.CORPUS, imported === process, new Date(0).constructor === Date, Math.max(1, 2));
      console.log(all.default === fs, fs.statSync(".") instanceof fs.Stats, new Reader("a", 1).isFile(), typeof Math.random());
      console.log(await promisify(execFile)(process.execPath, ["-p", "process.env.CORPUS"], { env }));`,
  },
};
