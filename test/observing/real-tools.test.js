import { execSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import fc from "fast-check";
import { describe, expect } from "vitest";
import { TOOL_MODULES } from "../support/programs.js";
import { REPOSITORY, sandbox } from "../support/sandbox.js";
import { testIn, workspace } from "./support.js";

const ours = (file) => path.join(REPOSITORY, "node_modules", file);
const tool = (file) => `node ${path.join(TOOL_MODULES, file)}`;
const tsconfig = (options) =>
  JSON.stringify({
    compilerOptions: { rootDir: "src", outDir: "dist", types: [], lib: ["es5"], skipLibCheck: true, ...options },
    include: ["src"],
  });

/** Each tool's script, its files, and an edit of its configuration. A check fails while any source holds the number 2. */
const TOOLS = {
  "tsc 7": [
    `${ours(".bin/tsc")} -p .`,
    { "a/tsconfig.json": tsconfig({ incremental: true }) },
    { "a/tsconfig.json": tsconfig({ declaration: true }) },
  ],
  "tsc 7 -b": [
    `${ours(".bin/tsc")} -b`,
    { "a/tsconfig.json": tsconfig({ composite: true }) },
    { "a/tsconfig.json": tsconfig({ composite: true, sourceMap: true }) },
  ],
  "tsc 5": [
    `${tool("typescript/bin/tsc")} -p .`,
    { "a/tsconfig.json": tsconfig({}) },
    { "a/tsconfig.json": tsconfig({ target: "es2020" }) },
  ],
  "tsc 5 -b": [
    `${tool("typescript/bin/tsc")} -b`,
    { "a/tsconfig.json": tsconfig({ composite: true }) },
    { "a/tsconfig.json": tsconfig({ composite: true, target: "es2020" }) },
  ],
  esbuild: [
    `${ours(".bin/esbuild")} src/*.ts --bundle --outdir=dist`,
    {},
    { "a/tsconfig.json": tsconfig({ alwaysStrict: true }) },
  ],
  vite: [
    `${tool("vite/bin/vite.js")} build`,
    { "a/index.html": '<script type="module" src="/src/main.ts"></script>' },
    { "a/vite.config.js": "export default { build: { minify: false } };" },
  ],
  vitest: [
    `${ours(".bin/vitest")} run --globals`,
    {
      "a/all.test.js":
        'test("numbers", () => expect(Object.values(import.meta.glob("./src/[n-z]*", { eager: true })).map((each) => each.n)).not.toContain(2));',
    },
    { "a/more.test.js": 'import { n } from "./src/m"; test("m", () => expect(n).not.toBe(2));' },
  ],
  eslint: [
    `${tool("eslint/bin/eslint.js")} --cache src`,
    {
      "a/eslint.config.js":
        'export default [{ files: ["**/*.ts"], rules: { "no-restricted-syntax": [2, "Literal[value=2]"] } }];',
    },
    {
      "a/eslint.config.js":
        'export default [{ files: ["**/*.ts"], rules: { "no-restricted-syntax": [2, "Literal[value=1]"] } }];',
    },
  ],
};

const module = (number) => `export const n = ${number};\n`;
const edit = fc.oneof(
  fc.record({ write: fc.constantFrom("m.ts", "m.js", "p.ts", "q.ts"), number: fc.constantFrom(0, 1, 2) }),
  fc.record({ write: fc.constant("m.ts"), number: fc.constantFrom(0, 1, 2) }),
  fc.record({ remove: fc.constantFrom("src/m.js", "src/p.ts", "src/q.ts") }),
  fc.record({ remove: fc.constantFrom("dist", "dist/m.js", "dist/main.js", "dist/index.html") }),
  fc.record({ renames: fc.constant(true) }),
  fc.record({ configures: fc.constant(true) }),
);

/** What the tool itself makes of the same sources, with no runner and nothing left from before. */
function cleanResultOf(box, line) {
  const clean = sandbox();
  fs.cpSync(box.path("a"), clean.path("a"), {
    recursive: true,
    filter: (file) => !/(dist|node_modules|\.tsbuildinfo|\.eslintcache)$/.test(file),
  });
  try {
    execSync(line, { cwd: clean.path("a"), stdio: "ignore", env: { ...process.env, ...clean.env() } });
    return clean.tree("a/dist");
  } catch {
    return "failed";
  }
}

describe.each(["trace", "package"])("by %s, after any edits the build equals a clean one", (mode) => {
  testIn(mode, "npm:typescript", "npm:vite", "npm:eslint").each(Object.keys(TOOLS))(
    "with %s",
    { timeout: 600_000 },
    async (name) => {
      const [line, files, configuration] = TOOLS[name];
      const sources = {
        "a/src/main.ts": 'import { n } from "./m";\nthrow n;\n',
        "a/src/m.ts": module(0),
        "a/src/p.ts": module(0),
      };
      const box = workspace(mode, { a: { build: line } }, { ...sources, ...files });
      await box.succeeds("build");
      const second = await box.succeeds("build -i");
      expect(second.tasks[0].outcome, second.output).toBe("UP_TO_DATE");

      const seed = Object.keys(TOOLS).indexOf(name) + (mode === "trace" ? 0 : 100) + Number(process.env.SEED ?? 0);
      for (const edits of fc.sample(fc.array(edit, { minLength: 1, maxLength: 2 }), { seed, numRuns: 4 })) {
        for (const { write, number, remove, renames, configures } of edits) {
          if (write) box.write({ [`a/src/${write}`]: module(number) });
          if (remove) box.remove(`a/${remove}`);
          if (renames && box.exists("a/src/p.ts")) fs.renameSync(box.path("a/src/p.ts"), box.path("a/src/q.ts"));
          if (configures) box.write(configuration);
        }
        const { success, output } = await box.run("build -i");
        expect(success ? box.tree("a/dist") : "failed", `${JSON.stringify(edits)}\n${output}`).toEqual(
          cleanResultOf(box, line),
        );
      }
    },
  );
});
