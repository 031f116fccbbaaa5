import path from "node:path";
import { TOOL_MODULES } from "../support/programs.js";
import { REPOSITORY } from "../support/sandbox.js";

const ours = (name) => path.join(REPOSITORY, "node_modules", ".bin", name);
const tool = (file) => `node ${path.join(TOOL_MODULES, file)}`;
const tsconfig = (options) => ({
  "a/tsconfig.json": JSON.stringify({
    compilerOptions: { rootDir: "src", outDir: "dist", types: [], lib: ["es5"], skipLibCheck: true, ...options },
    include: ["src"],
  }),
});

export const SOURCES = {
  "a/src/main.ts": 'import { n } from "./m";\nthrow n;\n',
  "a/src/m.ts": "export const n = 0;\n",
  "a/src/p.ts": "export const n = 0;\n",
  "a/src/q.ts": "export const n = 0;\n",
};

/**
 * Each tool's script, and its files beside the sources. `processed` matches what it prints for each file that it works
 * on. `output` is the folder that is compared, if not `dist`.
 */
export const TOOLS = {
  "tsc 7 -b": {
    line: `${ours("tsc")} -b`,
    files: tsconfig({ composite: true, listEmittedFiles: true }),
    processed: /(?<=project\/a\/)dist\/\S+/g,
  },
  "tsc 5 -b, with its state in node_modules/.cache": {
    line: `${tool("typescript/bin/tsc")} -b`,
    files: tsconfig({ composite: true, listEmittedFiles: true, tsBuildInfoFile: "node_modules/.cache/state.json" }),
    processed: /(?<=project\/a\/)dist\/\S+/g,
  },
  "eslint --cache": {
    line: `${tool("eslint/bin/eslint.js")} --cache src`,
    files: {
      "a/eslint.config.js": `const say = { create: ({ filename }) => (console.log(filename), {}) };
        export default [{ files: ["**/*.ts"], plugins: { my: { rules: { say } } }, rules: { "my/say": 2 } }];`,
    },
    processed: /(?<=project\/a\/)src\/\S+/g,
  },
  esbuild: { line: `${ours("esbuild")} src/*.ts --bundle --outdir=dist` },
  vite: {
    line: `${tool("vite/bin/vite.js")} build`,
    files: { "a/index.html": '<script type="module" src="/src/main.ts"></script>' },
  },
  jest: {
    line: tool("jest/bin/jest.js"),
    files: {
      "a/jest.config.json": JSON.stringify({ transform: { "\\.ts$": "./say.cjs" }, watchman: false }),
      "a/say.cjs": `exports.process = (text, file) => (console.log(file), { code: text.replace("export const ", "exports.") });`,
      "a/all.test.cjs": 'test("n", () => expect(require("./src/m").n + require("./src/p").n).toBeLessThan(9));',
    },
    processed: /(?<=project\/a\/)src\/\S+/g,
  },
  webpack: {
    line: tool("webpack/bin/webpack.js"),
    files: {
      "a/say.cjs": "module.exports = function (text) { console.log(this.resourcePath); return text; };",
      "a/webpack.config.js": `import fs from "node:fs";
        export default {
          mode: "production",
          stats: "errors-only",
          entry: fs.readdirSync("src").map((name) => "./src/" + name),
          resolve: { extensions: [".ts"] },
          module: { rules: [{ test: /\\.ts$/, type: "javascript/auto", loader: "./say.cjs" }] },
          cache: { type: "filesystem" },
          optimization: { minimize: false },
          output: { filename: "[name].[contenthash].js" },
        };`,
    },
    processed: /(?<=project\/a\/)src\/\S+/g,
  },
};

export const VITEST = {
  line: `${ours("vitest")} run --globals`,
  files: {
    "a/m.test.js": 'import { n } from "./src/m"; test("n", () => expect(n).toMatchFileSnapshot("golden/n.txt"));',
  },
};

export const NEXT = {
  line: "next build",
  files: {
    "a/next.config.js": `export default {
      output: "standalone",
      generateBuildId: () => "fixed",
      typescript: { ignoreBuildErrors: true },
      experimental: { cpus: 1 },
    };`,
    "a/app/layout.tsx":
      "export default ({ children }: { children: React.ReactNode }) => <html><body>{children}</body></html>;",
    "a/app/page.tsx": "export default () => <p>first</p>;",
  },
};
