import { spawnSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { Folder } from "./folder.js";
import { tsbuild, workspaceSettings } from "./tools/tsbuild.js";
import { json, range } from "./work.js";

const FILES = 300;
const MODULES = path.join(import.meta.dirname, "..", "test", "tools", "node_modules");
const BARE = "the bare command";
const START = [process.execPath, path.join(import.meta.dirname, "floors", "start.cjs")];
const TRACER = path.join(import.meta.dirname, "..", "packages", "runner", "dist", `tracer-linux-${process.arch}`);

const moduleText = (index, edits = 0) =>
  `export function f${index}(value = 0) {\n  return value + ${index + edits * 1000};\n}\n`;

/** `processed` matches what the tool prints for each file that it works on, and `result` shows the first file's number. */
const COMMANDS = {
  tsc: {
    line: "tsc -b",
    processed: /TSFILE: .*dist/g,
    result: "dist/f0.js",
    files: () => ({
      "tsconfig.json": json({
        compilerOptions: { composite: true, rootDir: "src", outDir: "dist", types: [], listEmittedFiles: true },
        include: ["src"],
      }),
    }),
  },
  eslint: {
    line: "eslint --cache src",
    processed: /^linted/gm,
    files: () => ({
      "eslint.config.js": `const say = { create: () => (console.log("linted"), {}) };
export default [{ files: ["**/*.ts"], plugins: { my: { rules: { say } } }, rules: { "my/say": 2, "no-unused-vars": 2 } }];\n`,
    }),
  },
  next: {
    line: "next build",
    result: ".next/server/app/index.html",
    files: (count) => ({
      "app/layout.jsx": "export default ({ children }) => <html><body>{children}</body></html>;\n",
      "app/page.jsx": `${range(count)
        .map((index) => `import { f${index} } from "../src/f${index}";\n`)
        .join("")}
export default () => <p>{[${range(count).map((index) => `f${index}()`)}].join(" ")}</p>;\n`,
    }),
  },
};

/** One package, whose tool keeps state of its own between runs. */
export class IncrementalBuild {
  #edits = 0;

  constructor(base, tool, count) {
    if (!fs.existsSync(MODULES)) throw new Error("Run `npm install --prefix test/tools --no-package-lock` first.");
    this.tool = tool;
    const { line, files } = tool.work;
    const sources = Object.fromEntries(range(count).map((index) => [`src/f${index}.ts`, moduleText(index)]));
    const own = {
      "package.json": json({ name: "app", type: "module", scripts: { build: line } }),
      ...sources,
      ...files(count),
    };
    this.folder = new Folder(base, tool, {
      ".gitignore": "dist\nnode_modules\n.tsbuild\n.next\nnext-env.d.ts\n.eslintcache\n*.tsbuildinfo\n",
      "package.json": json({ private: true, workspaces: ["app"] }),
      "package-lock.json": "{}\n",
      "settings.ts": workspaceSettings('settings.observe("build");'),
      ...Object.fromEntries(Object.entries(own).map(([name, text]) => [`app/${name}`, text])),
    });
    // Next follows no link out of the workspace.
    const [from, to] = [fs.realpathSync(MODULES), this.folder.path("node_modules")];
    if (spawnSync("cp", ["-al", from, to]).status !== 0)
      fs.cpSync(from, to, { recursive: true, verbatimSymlinks: true });
  }

  async editAndRun() {
    const { processed, result } = this.tool.work;
    this.folder.write({ "app/src/f0.ts": moduleText(0, ++this.#edits) });
    const run = await this.folder.run(this.tool.command, { NEXT_TELEMETRY_DISABLED: "1" });
    if (result && !fs.readFileSync(this.folder.path(`app/${result}`), "utf8").includes(`${this.#edits}000`))
      throw new Error(`${result} is stale.`);
    return { ...run, written: processed && run.output.match(processed)?.length };
  }
}

function waysToRun({ line }) {
  const bare = ["sh", "-c", `PATH=$PWD/node_modules/.bin:$PATH; cd app; ${line}`];
  return [
    { ...tsbuild, label: "tsbuild" },
    { ...tsbuild, label: "in package mode", command: [...tsbuild.command, "-Ptsbuild.observe.mode=package"] },
    { label: BARE, command: bare },
    { label: "npm run", command: ["npm", "run", "build", "--workspace=app", "--no-update-notifier"] },
    { label: "started by Node", command: [...START, ...bare] },
    ...(fs.existsSync(TRACER) ? [{ label: "and traced", command: [...START, TRACER, "../trace", ...bare] }] : []),
  ];
}

export const INCREMENTAL_SCENARIOS = Object.entries(COMMANDS).map(([name, work]) => ({
  name: `warm-${name}`,
  runs: name === "next" ? 3 : 9,
  against: BARE,
  table: "incremental",
  title: (site) => `\`${work.line}\`, one file of ${site.scaled(FILES)} edited`,
  entrants: (site) =>
    waysToRun(work).map((tool, index) => {
      const open = () => site.incremental({ ...tool, work, name: `warm-${name}-${index}` }, FILES);
      return {
        label: tool.label,
        async prepare() {
          await open().editAndRun();
          await open().editAndRun();
        },
        run: () => open().editAndRun(),
      };
    }),
}));
