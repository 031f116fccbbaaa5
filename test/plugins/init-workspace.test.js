import path from "node:path";
import { describe, expect, test } from "vitest";
import { TOOL_MODULES, testWith } from "../support/programs.js";
import { sandbox } from "../support/sandbox.js";
import { runnerOf } from "../workspace/managers.js";
import { json } from "../workspace/support.js";
import { STRICT_TSCONFIG, typeErrors, withTools } from "./tools.js";

const scripts = (...names) => Object.fromEntries(names.map((name) => [name, "exit 0"]));
const needs = (...names) => ({ dependencies: Object.fromEntries(names.map((name) => [name, "*"])) });

function monorepo(packages, files, root = {}) {
  const manifests = Object.entries(packages).map(([name, rest]) => [
    `packages/${name.replace("@shop/", "")}/package.json`,
    json({ name, version: "1.0.0", ...rest }),
  ]);
  return sandbox({
    "package.json": json({ name: "root", packageManager: "npm@11.0.0", workspaces: ["packages/*"], ...root }),
    ...Object.fromEntries(manifests),
    ...files,
  });
}

/** For each task, all that it waits for. */
function closures(edges, isReal = () => true) {
  const waitsFor = (task) => [...new Set(edges[task].flatMap((each) => [each, ...waitsFor(each)]))];
  return Object.fromEntries(
    Object.keys(edges)
      .filter(isReal)
      .map((task) => [task, waitsFor(task).filter(isReal).sort()]),
  );
}

async function planOf(box, name) {
  const { tasks } = JSON.parse((await box.succeeds(`graph --json ${name}`)).stdout);
  return closures(Object.fromEntries(tasks.map((task) => [task.path, task.dependsOn])));
}

/** The text of settings.ts, however it is wrapped. */
const settingsOf = (box) => box.read("settings.ts").replace(/\s*\n\s*/g, " ");

test("init observes the scripts that only build or check, and names the others", async () => {
  const safe = {
    build: "rimraf dist && tsc",
    "test:unit": "vitest run",
    typeCheck: "tsc --noEmit",
    "format:check": "prettier -c .",
  };
  const unsafe = {
    deploy: "node x.js",
    "build:watch": "tsc",
    "db:migrate": "prisma",
    clean: "rimraf dist",
    format: "prettier .",
    dev: "vite",
    lint: "eslint --fix .",
    compile: "tsc -w",
    "build:site": "astro build && npm run ship",
    ship: "wrangler deploy",
    "build:all": "pnpm -r build",
    bundle: "rollup -c",
    "test:e2e": "node e2e.js",
    unknown: "node x.js",
  };
  const box = monorepo({ a: { scripts: { ...safe, ...unsafe, postbundle: "npm publish" } } });
  const { stdout } = await box.succeeds("init");
  expect(settingsOf(box)).toContain('settings.observe("build", "test:unit", "typeCheck", "format:check");');
  expect(stdout).toMatch(/To share.*\n.*configureTasks\(\["build", .*task.cacheable = true/);
  expect(/^Left out.*?: (.*)/m.exec(stdout)[1].split(", ")).toEqual(
    Object.keys(unsafe).filter((name) => name !== "dev"),
  );
});

test("what init writes skips a build, until a package that the root depends on changes", async () => {
  const build = `node -e "fs.cpSync('../config/rules.txt', 'dist/rules.txt')"`;
  const box = monorepo(
    { a: { scripts: { build, test: "exit 0" } }, config: {} },
    { ".gitignore": "dist\nnode_modules\n", "packages/config/rules.txt": "old" },
    needs("config"),
  );
  await box.succeeds("init");
  box.commitAll();
  const outcomesOf = async () =>
    (await box.succeeds("build test -Ptsbuild.observe.mode=package")).tasks.map(({ outcome }) => outcome);
  await outcomesOf();
  expect(await outcomesOf()).toEqual(["UP_TO_DATE", "UP_TO_DATE"]);
  box.write({ "packages/config/rules.txt": "new" });
  expect(await outcomesOf()).toEqual(["SUCCESS", "SUCCESS"]);
  expect(box.read("packages/a/dist/rules.txt")).toBe("new");
});

describe("from turbo.json", () => {
  const ODD_NAME = ["shared/$", "{x}`.json"].join("");
  const TURBO = `{
    // Comments are allowed.
    "ui": "tui",
    "globalEnv": ["NODE_ENV"],
    "globalDependencies": ["${ODD_NAME}"],
    "tasks": {
      "build": { "dependsOn": ["^build", "codegen"], "outputs": ["dist/**", "!dist/cache/**"], "env": ["API_*"] },
      "codegen": { "dependsOn": ["//#schema"], "cache": false, "outputs": ["generated/**"] },
      "//#schema": {},
      "test": { "dependsOn": ["build"], "passThroughEnv": ["TOKEN"] },
      "web#test": { "dependsOn": ["@shop/api#build"], "cache": false },
      "topo": { "dependsOn": ["^topo"] },
      "lint": { "dependsOn": ["topo"], "outputLogs": "new-only" },
      "deploy": { "dependsOn": ["build", "test"] },
      "storybook": { "persistent": true, "cache": false },
    },
  }`;
  const PACKAGES = {
    web: { ...needs("@shop/ui"), scripts: scripts("build", "test", "deploy", "storybook") },
    "@shop/ui": { ...needs("@shop/types"), scripts: scripts("test", "lint") },
    "@shop/types": { ...needs("@shop/api"), scripts: scripts("codegen", "test") },
    "@shop/api": { scripts: scripts("build", "codegen", "lint", "test") },
  };
  const shop = () =>
    monorepo(
      PACKAGES,
      {
        "turbo.json": TURBO,
        "packages/api/turbo.json": json({
          extends: ["//"],
          tasks: { test: { dependsOn: ["$TURBO_EXTENDS$", "lint"] } },
        }),
      },
      { scripts: { schema: "exit 0", lint: "eslint .", build: "turbo run build" } },
    );

  testWith("npm:turbo")("the plans are Turborepo's", async () => {
    const box = shop();
    await box.succeeds("init");
    const env = { TURBO_TELEMETRY_DISABLED: "1", DO_NOT_TRACK: "1", TURBO_NO_UPDATE_NOTIFIER: "1" };
    const turbo = runnerOf(box, path.join(TOOL_MODULES, "turbo/bin/turbo"), { env });
    for (const name of ["build", "test", "lint", "codegen"]) {
      const { tasks } = JSON.parse(await turbo("run", name, "--dry=json"));
      const pathOf = (id) => id.replace(/^\/\/#/, ":").replace(/^(?:@shop\/)?(\w+)#/, ":packages:$1:");
      const real = tasks.filter(({ command }) => command !== "<NONEXISTENT>").map(({ taskId }) => pathOf(taskId));
      const edges = Object.fromEntries(tasks.map((task) => [pathOf(task.taskId), task.dependencies.map(pathOf)]));
      expect(await planOf(box, name), name).toEqual(closures(edges, (task) => real.includes(task)));
    }
  });

  test("the rest is carried over or listed, in settings that type-check", async () => {
    const box = withTools(shop()).write({ "tsconfig.json": STRICT_TSCONFIG });
    const { stdout } = await box.succeeds("init");
    const settings = settingsOf(box);
    expect(/observe\((.*?)\)/.exec(settings)[1].split(", ").sort()).toEqual([
      '"!web#test"',
      '"build"',
      '"lint"',
      '"schema"',
      '"test"',
    ]);
    for (const part of [
      'outputs.files("dist/**", "!dist/cache/**")',
      'env("API_*")',
      'passEnv("TOKEN")',
      'env("NODE_ENV")',
    ])
      expect(settings).toContain(part);
    expect(settings).not.toContain("generated/**");
    expect(stdout).toMatch(/Not carried over.*'ui'.*the task 'topo'/s);
    expect(settings).toContain('task.outputLogs = "new-only"');
    expect(settings).toContain("task.cacheable = true; task.portable = true;");
    expect(await typeErrors(box)).toBe("");
    expect((await box.fails("web:storybook")).stderr).toMatch(/service/i);
  });

  test("a global dependency affects every task, whatever its name holds", async () => {
    const box = shop().write({ ".gitignore": "node_modules\n" });
    await box.succeeds("init");
    box.commitAll();
    expect((await box.succeeds("lint --affected -m")).tasks).toHaveLength(0);
    box.write({ [ODD_NAME]: "" });
    expect((await box.succeeds("lint --affected -m")).tasks).toHaveLength(2);
  });

  test("gathering tasks, hooks, opting out, structured inputs and exclusions keep their meaning", async () => {
    const tasks = {
      prebuild: { env: ["EARLY"] },
      build: { dependsOn: ["prebuild", "typo"], env: ["SHOP_*", "!SHOP_REGION"], outputLogs: "hash-only" },
      lint: { inputs: [{ mode: "jit", globs: ["$TURBO_ROOT$/rules.json"] }] },
      verify: { dependsOn: ["build", "lint", "b#missing"] },
    };
    const say = (text) => `node -p "'ran ${text} ' + process.env.SHOP_REGION"`;
    const box = monorepo(
      {
        a: { scripts: { prebuild: say("pre"), build: say("build"), lint: "exit 0" } },
        b: { scripts: scripts("lint") },
      },
      {
        "turbo.json": json({ globalEnv: ["SHOP_REGION"], tasks }),
        "packages/b/turbo.json": json({ extends: ["//"], tasks: { lint: { extends: false } } }),
      },
      { scripts: { verify: "turbo run verify" } },
    );
    const { stdout } = await box.succeeds("init");
    for (const part of ["'typo'", "'b#missing'", "'hash-only', so it is 'none'", "'!SHOP_REGION'", "false': b#lint"])
      expect(stdout).toContain(part);
    for (const part of ["/rules.json`", 'env("SHOP_*", "EARLY")']) expect(settingsOf(box)).toContain(part);
    const result = await box.succeeds("verify --output-logs=full", { env: { SHOP_REGION: "north" } });
    expect(result.stdout.match(/ran \w+ \w+/g)).toEqual(["ran pre north", "ran build north"]);
    const paths = result.tasks.map((task) => task.path).filter((each) => !each.endsWith(":verify"));
    expect(paths.sort()).toEqual([":packages:a:build", ":packages:a:lint"]);
  });

  test("the pipeline of version 1 is read", async () => {
    const pipeline = { test: { dependsOn: ["^build", "$CI"] }, build: { dependsOn: ["^build"] } };
    const box = monorepo(
      { a: { ...needs("b"), scripts: scripts("test") }, b: { scripts: scripts("build") } },
      { "turbo.json": json({ pipeline }) },
    );
    await box.succeeds("init");
    expect((await planOf(box, "test"))[":packages:a:test"]).toEqual([":packages:b:build"]);
    expect(settingsOf(box)).toContain('inputs.env("CI")');
  });

  test("a mistake in it is named by line, and settings that exist are kept", async () => {
    const box = shop().write({ "packages/ui/turbo.json": '{\n"tasks": {\n"a" }' });
    expect((await box.fails("init")).stderr).toContain("packages/ui/turbo.json:3");
    expect(box.exists("settings.ts")).toBe(false);
    box.remove("packages/ui/turbo.json");
    expect((await box.write({ "settings.ts": "" }).succeeds("init")).stdout).toMatch(/Kept your settings.*observe\(/s);
    expect(box.read("settings.ts")).toBe("");
  });
});

test("from nx.json", async () => {
  const nx = {
    plugins: ["@nx/vite/plugin"],
    namedInputs: {
      shared: ["{workspaceRoot}/babel.config.json", { env: "MODE" }],
      default: ["{projectRoot}/**/*", "shared"],
    },
    targetDefaults: {
      build: {
        dependsOn: ["^build", "codegen"],
        cache: true,
        inputs: ["default"],
        outputs: ["{projectRoot}/dist", "{options.out}"],
      },
      test: {
        dependsOn: [
          { target: "build", dependencies: true },
          { target: "codegen", projects: ["tag:api"] },
        ],
        parallelism: false,
        cache: false,
      },
      "@nx/js:tsc": { cache: true },
    },
  };
  const box = monorepo(
    {
      a: {
        ...needs("b"),
        scripts: scripts("build", "test", "lint"),
        nx: { targets: { lint: { dependsOn: ["build"], cache: true } } },
      },
      b: { scripts: scripts("build", "codegen") },
    },
    { "nx.json": json(nx), "packages/b/project.json": json({ tags: ["api"], targets: { e2e: { executor: "x" } } }) },
  );
  const { stdout } = await box.succeeds("init");
  expect(await planOf(box, "test lint")).toMatchObject({
    ":packages:a:test": [":packages:b:build", ":packages:b:codegen"],
    ":packages:a:lint": [":packages:a:build", ":packages:b:build", ":packages:b:codegen"],
  });
  for (const part of [
    'lock("serial")',
    'observe("build", "lint")',
    'outputs.files("dist")',
    'env("MODE")',
    "/babel.config.json`",
  ])
    expect(settingsOf(box)).toContain(part);
  for (const lost of ["'tags'", "'plugins'", "'@nx/js:tsc'", "'{options.out}'", "target 'e2e'"])
    expect(stdout).toContain(lost);
});
