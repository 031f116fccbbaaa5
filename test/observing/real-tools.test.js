import { execSync, spawn, spawnSync } from "node:child_process";
import fs from "node:fs";
import { describe, expect, onTestFinished } from "vitest";
import { locate, TOOL_MODULES } from "../support/programs.js";
import { testIn, workspace } from "./support.js";
import { NEXT, SOURCES, TOOLS, VITEST } from "./tools.js";

const EDIT = { "a/src/m.ts": "export const n = 1;\n" };

function project(mode, { line, files }) {
  const box = workspace(mode, { a: { build: line } }, { ...SOURCES, ...files });
  fs.appendFileSync(box.path(".gitignore"), ".next\nnext-env.d.ts\n");
  fs.mkdirSync(box.path("../tmp"));
  const env = { TMPDIR: box.path("../tmp"), CI: undefined, NODE_ENV: undefined, NEXT_TELEMETRY_DISABLED: "1" };
  return {
    box,
    env,
    byHand: (folder = "") =>
      execSync(folder + line, {
        cwd: box.path("a"),
        encoding: "utf8",
        stdio: "pipe",
        env: { ...process.env, ...box.env(env) },
      }),
    async build(outcome) {
      const { tasks, output } = await box.succeeds("build -i", { env });
      expect(tasks[0].outcome, output).toBe(outcome);
      return output;
    },
  };
}

const processedIn = (output, { processed }) => (processed ? (output.match(processed) ?? []).sort() : []);

const references = new Map();

/** What the tool does with no runner: the files that it works on after the edit, and its result from nothing. */
function referenceFor(tool) {
  if (references.has(tool)) return references.get(tool);
  const { box, byHand } = project("package", tool);
  box.write(EDIT);
  byHand();
  const edited = box.tree("a/dist");
  box.write({ "a/src/m.ts": SOURCES["a/src/m.ts"] });
  references.set(tool, { edited, processed: processedIn(tool.processed && byHand(), tool) });
  return references.get(tool);
}

describe.each(["trace", "package"])("by %s", (mode) => {
  testIn(mode, "npm:typescript", "npm:vite", "npm:eslint", "npm:jest", "npm:webpack").each(Object.keys(TOOLS))(
    "%s is skipped, stays incremental, and gives the result of a clean build",
    async (name) => {
      const tool = TOOLS[name];
      const { edited, processed } = referenceFor(tool);
      const { box, build } = project(mode, tool);
      await build("SUCCESS");
      await build("UP_TO_DATE");

      box.write(EDIT);
      expect(processedIn(await build("SUCCESS"), tool)).toEqual(processed);
      expect(processed.length > 0).toBe("processed" in tool);
      expect(box.tree("a/dist")).toEqual(edited);
      await build("UP_TO_DATE");

      if (!("q.js" in edited)) return;
      box.remove("a/src/q.ts");
      await build("SUCCESS");
      expect(Object.entries(box.tree("a/dist"))).toEqual(Object.entries(edited).filter(([file]) => file[0] !== "q"));
    },
  );

  testIn(mode)("Vitest's uncommitted golden file still catches broken code", async () => {
    const { box, env, build } = project(mode, VITEST);
    await build("SUCCESS");
    await box.succeeds("build", { env });
    await build("UP_TO_DATE");
    await box.write(EDIT).fails("build", { env });
    expect(box.read("a/golden/n.txt")).toBe("0");
  });

  testIn(mode, "npm:next")(
    "Next keeps its tsconfig.json, and its output is whole and that of a clean build",
    { timeout: 600_000 },
    async () => {
      const { box, build, byHand } = project(mode, NEXT);
      // Next follows no link out of the workspace.
      const modules = fs.realpathSync(TOOL_MODULES);
      if (spawnSync("cp", ["-al", modules, box.path("node_modules")]).status !== 0)
        fs.cpSync(modules, box.path("node_modules"), { recursive: true, verbatimSymlinks: true });
      box.write({ "package-lock.json": "{}" }).remove("a/src");
      await build("SUCCESS");

      const tsconfig = box.read("a/tsconfig.json").replace('"strict": false', '"strict": true');
      box.write({ "a/tsconfig.json": tsconfig, "a/app/page.tsx": "export default () => <p>second</p>;" });
      await build("SUCCESS");
      await build("UP_TO_DATE");
      expect(box.read("a/tsconfig.json")).toBe(tsconfig);
      const listing = () => fs.readdirSync(box.path("a/.next/standalone"), { recursive: true }).sort();
      const standalone = listing();
      expect(box.read("a/.next/standalone/a/.next/server/app/index.html")).toContain("<p>second</p>");
      expect(standalone).toContain("node_modules/next/package.json");

      box.remove("a/.next/standalone");
      await build("FROM_CACHE");
      expect(listing()).toEqual(standalone);

      // Next's manifests and caches hold random keys and times, so only their names are compared.
      const result = () =>
        Object.entries(box.tree("a/.next"))
          .filter(([file]) => !file.startsWith("cache/"))
          .map(([file, content]) => (/\.(?:html|rsc|css)$|chunks\//.test(file) ? [file, content] : file));
      const warm = result();
      box.remove("a/.next");
      byHand("../node_modules/.bin/");
      expect(warm).toEqual(result());
    },
  );
});

testIn(
  "trace",
  "npm:jest",
  "watchman",
)("Jest is skipped beside a running Watchman, and sees a new test", async () => {
  const { line, files } = TOOLS.jest;
  const config = JSON.stringify({ ...JSON.parse(files["a/jest.config.json"]), watchman: true });
  const { box, env, build, byHand } = project("trace", { line, files: { ...files, "a/jest.config.json": config } });
  const socket = box.path("../tmp/socket");
  const places = ["statefile", "logfile", "pidfile"].map((name) => `--${name}=${box.path(`../tmp/${name}`)}`);
  const options = { env: box.env(env), stdio: "ignore" };
  const server = spawn("watchman", ["--foreground", `--sockname=${socket}`, ...places], options);
  onTestFinished(() => server.kill());
  await expect.poll(() => fs.existsSync(socket), { timeout: 30_000 }).toBe(true);
  box.write({ "../bin/watchman": `#!/bin/sh\nexec ${locate("watchman")} --no-spawn --sockname=${socket} "$@"` });
  fs.chmodSync(box.path("../bin/watchman"), 0o755);
  env.PATH = `${box.path("../bin")}:${process.env.PATH}`;

  // Jest remembers the socket, and would go straight to it from now on.
  byHand();
  expect(execSync("watchman watch-list", { env: box.env(env), encoding: "utf8" })).toContain(box.dir);
  expect(await build("SUCCESS")).toContain("1 passed");
  await build("UP_TO_DATE");
  env.WATCHMAN_SOCK = socket;
  expect(await build("SUCCESS")).toContain("1 passed");
  await build("UP_TO_DATE");
  await box.write({ "a/new.test.cjs": 'test("new", () => expect(1).toBe(2));' }).fails("build", { env });
});

testIn("trace", "npm:typescript")(
  "tsc -b does not compile a project again for a body in one that it references",
  async () => {
    const build = `node ${TOOL_MODULES}/typescript/bin/tsc -b`;
    const compilerOptions = {
      composite: true,
      rootDir: "src",
      outDir: "dist",
      types: [],
      lib: ["es5"],
      listEmittedFiles: true,
    };
    const library = (type, value) => ({ "lib/src/f.ts": `export function f(): ${type} { return ${value}; }` });
    const box = workspace(
      "trace",
      { lib: { build }, app: { build, dependencies: { lib: "*" } } },
      {
        ...library("number", 1),
        "lib/tsconfig.json": JSON.stringify({ compilerOptions }),
        "app/tsconfig.json": JSON.stringify({ compilerOptions, references: [{ path: "../lib" }] }),
        "app/src/main.ts": 'import { f } from "../../lib/src/f"; export const n = f();',
      },
      'settings.configureTasks("build", (task) => task.dependsOn("^build"));',
    );
    await box.succeeds("build");
    const { stdout } = await box.write(library("number", 2)).succeeds("build");
    expect(stdout.match(/\w+\/dist\/\S+\.js/g)).toEqual(["lib/dist/f.js"]);
    await box.write(library("string", '"2"')).succeeds("build");
    expect(box.read("app/dist/main.d.ts")).toContain("n: string");
  },
);
