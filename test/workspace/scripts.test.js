import fs from "node:fs";
import { describe, expect, test } from "vitest";
import { buildScript, COMMAND, outcomes, settingsScript, started } from "../support/sandbox.js";
import { printed, SAY, snippetsOf, workspace } from "./support.js";

const FAIL = 'node -e "process.exit(3)"';
const app = (scripts, options) => workspace({ app: { scripts } }, options);

function installProgram(box, dir, name, code) {
  const file = `${dir}/node_modules/.bin/${name}`;
  box.write({ [file]: `#!/usr/bin/env node\n${code}\n`, [`${file}.cmd`]: `@node "%~dp0${name}" %*\r\n` });
  fs.chmodSync(box.path(file), 0o755);
  return box;
}

describe("a script runs as under a package manager", () => {
  test("between its pre and post scripts, in one task", async () => {
    const result = await app({ postbuild: SAY, build: SAY, prebuild: SAY }).succeeds("build");
    expect(printed(result, "ran")).toEqual(["@shop/app prebuild", "@shop/app build", "@shop/app postbuild"]);
    expect(started(result)).toEqual([":packages:app:build"]);
  });

  test.each([
    ["prebuild", []],
    ["build", ["@shop/app prebuild"]],
    ["postbuild", ["@shop/app prebuild", "@shop/app build"]],
  ])("a failing %s ends it", async (name, ran) => {
    const result = await app({ prebuild: SAY, build: SAY, postbuild: SAY, [name]: FAIL }).fails("build");
    expect(printed(result, "ran")).toEqual(ran);
    expect(result.stderr).toContain("status 3");
  });

  test("with the package's programs before the root's, and without starting a package manager", async () => {
    const box = app({ prebuild: "near", build: "near && far" });
    installProgram(box, "packages/app", "near", 'console.log("ran own")');
    for (const name of ["near", "far", "pnpm", "npm", "yarn"])
      installProgram(box, ".", name, `console.log("ran root ${name}")`);
    expect(printed(await box.succeeds("build"), "ran")).toEqual(["own", "own", "root far"]);
  });

  test.each([false, true])("in its folder with the npm_ variables (cacheable: %s)", async (cacheable) => {
    const line = "node env.cjs";
    const box = workspace(
      { app: { version: "1.2.3", config: { port: 80 }, engines: { node: ">=20" }, scripts: { show: line } } },
      {
        files: {
          "packages/app/env.cjs": `require("fs").writeFileSync("env.json", JSON.stringify(process.env))`,
          "packages/app/build.ts": buildScript(
            `tasks.named("show", (task) => { task.outputs.file("env.json"); task.cacheable = ${cacheable}; });`,
          ),
        },
      },
    );
    await box.succeeds("show", { cwd: "packages", env: { npm_package_name: "outer", npm_lifecycle_event: "outer" } });
    expect(JSON.parse(box.read("packages/app/env.json"))).toMatchObject({
      npm_package_name: "@shop/app",
      npm_package_version: "1.2.3",
      npm_package_config_port: "80",
      npm_package_engines_node: ">=20",
      npm_package_json: box.path("packages/app/package.json"),
      npm_lifecycle_event: "show",
      npm_lifecycle_script: line,
      npm_node_execpath: process.execPath,
      INIT_CWD: box.path("packages"),
    });
  });

  test("with what follows --, which its hooks and dependencies do not get", async () => {
    const box = workspace({ app: { needs: ["core"], scripts: { prebuild: SAY, build: SAY } }, core: {} });
    expect(printed(await box.succeeds("@shop/app:build -- --fast x"), "ran")).toEqual([
      "@shop/core build",
      "@shop/app prebuild",
      "@shop/app build --fast x",
    ]);
  });

  test("with arguments that the shell leaves alone", async () => {
    const args = ["two words", "", "*", "$HOME", "it's", '"', "a;b", "--help"];
    const box = app({ show: `node -p "'args ' + JSON.stringify(process.argv.slice(1))" --` });
    expect(printed(await box.succeeds(["show", "--", ...args]), "args")).toEqual([JSON.stringify(args)]);
  });
});

describe("names", () => {
  test("test:unit is a script, even beside a project called test", async () => {
    const files = { "test/build.ts": buildScript(`tasks.register("unit");`) };
    const box = app({ test: SAY, "test:unit": SAY }, { files, settings: 'settings.include("test");' });
    for (const word of ["test:unit", "@shop/app:test:unit", ":packages:app:test:unit"])
      expect(started(await box.succeeds(word))).toEqual([":packages:app:test:unit"]);
  });

  test.each(["tasks", "help", "init", "properties", "clean"])("a script may be called %s", async (name) => {
    const box = workspace({ app: { scripts: { [name]: SAY } } }, { root: { scripts: { [name]: SAY } } });
    expect(printed(await box.succeeds(name), "ran").sort()).toEqual([`@shop/app ${name}`, `shop ${name}`]);
  });

  test("the built-in task is still there, and lists the scripts", async () => {
    const result = await workspace({}, { root: { scripts: { tasks: SAY, lint: "biome check" } } }).succeeds(
      "tsbuild:tasks",
    );
    expect(result.stdout).toMatch(/lint.*biome check/);
    expect(printed(result, "ran")).toEqual([]);
  });

  test.each([
    ["basePlugin", "workspacePlugin"],
    ["workspacePlugin", "basePlugin"],
  ])("build runs its script with %s and then %s", async (...plugins) => {
    const settings = settingsScript(plugins.map((plugin) => `settings.apply(${plugin});`).join(""));
    const box = workspace({ app: { needs: ["core"] }, core: {} }, { files: { "settings.ts": settings } });
    expect(printed(await box.succeeds("build"), "ran")).toEqual(["@shop/core build", "@shop/app build"]);
  });

  test("comments among the scripts are ignored", async () => {
    const box = app({ "//": "a note", "--- build ---": "", "": "", list: ["x"], build: SAY });
    expect(printed(await box.succeeds("build"), "ran")).toEqual(["@shop/app build"]);
  });
});

describe("a root script that calls tsbuild", () => {
  const withRoot = (scripts, files) =>
    installProgram(
      workspace({ app: {} }, { root: { scripts }, files }),
      ".",
      "tsbuild",
      `const depth = Number(process.env.DEPTH ?? 0) + 1;
      if (depth > 3) throw new Error("It recursed.");
      process.env.DEPTH = depth;
      require(${JSON.stringify(COMMAND)});`,
    );

  test.each(["tsbuild build", "tsbuild test build --continue", "pnpm -r build", "turbo run build"])(
    "'%s' is not run by build",
    async (line) => {
      const result = await withRoot({ build: line }).succeeds("build");
      expect(started(result)).toEqual([":packages:app:build"]);
    },
  );

  test("runs other tasks", async () => {
    const result = await withRoot({ ci: "tsbuild build test" }).succeeds("ci");
    expect(printed(result, "ran")).toEqual(["@shop/app build", "@shop/app test"]);
  });

  test("does not recurse when the call is hidden in a file", async () => {
    const files = { "all.cjs": `require("child_process").execSync("tsbuild build", { stdio: "inherit" });` };
    const result = await withRoot({ build: "node all.cjs" }, files).succeeds("build");
    expect(result.output).toContain("> Task :build SKIPPED");
  });

  test("a root script that does work of its own beside the call is not dropped in silence", async () => {
    const result = await withRoot({ build: `${SAY} && tsbuild build` }).succeeds("build");
    expect(result.output).toMatch(/ran shop build|Warning/);
  });
});

describe("caching", () => {
  const [adoption, fiveLines, ownScript] = snippetsOf("workspaces.md");
  const build = `node -e "fs.mkdirSync('dist', { recursive: true }); fs.copyFileSync('src/a.txt', 'dist/a.txt')"`;
  const shop = (settings) =>
    workspace(
      { app: { needs: ["core"], scripts: { build } }, core: { scripts: { build } } },
      { files: { "settings.ts": settings, "packages/app/src/a.txt": "app", "packages/core/src/a.txt": "core" } },
    );
  const both = async (box, args = "build") => Object.values(outcomes(await box.succeeds(args)));

  test("with the manual's one line, scripts always run", async () => {
    const box = shop(adoption);
    await box.succeeds("build");
    expect(await both(box)).toEqual(["SUCCESS", "SUCCESS"]);
  });

  test("the manual's five lines make the workspace cached", async () => {
    const box = shop(fiveLines);
    await box.succeeds("build");
    expect(await both(box)).toEqual(["UP_TO_DATE", "UP_TO_DATE"]);
    box.remove("packages/app/dist", "packages/core/dist");
    expect(await both(box)).toEqual(["FROM_CACHE", "FROM_CACHE"]);
    expect(box.read("packages/app/dist/a.txt")).toBe("app");
    expect(await both(box.write({ "packages/app/src/a.txt": "new" }))).toEqual(["UP_TO_DATE", "SUCCESS"]);
    expect(await both(box.write({ "packages/core/src/a.txt": "new" }))).toEqual(["SUCCESS", "SUCCESS"]);
    expect(await both(box.write({ "pnpm-lock.yaml": "new" }))).toEqual(["SUCCESS", "SUCCESS"]);
    expect(await both(box, "@shop/app:build -- word")).toEqual(["UP_TO_DATE", "SUCCESS"]);
  });

  test("the manual's build.ts adds an input to one package", async () => {
    const box = shop(fiveLines).write({ "packages/app/build.ts": ownScript });
    await box.succeeds("build");
    expect(await both(box.write({ "packages/app/assets/logo.svg": "" }))).toEqual(["UP_TO_DATE", "SUCCESS"]);
  });

  test("neither the start folder nor the place of the checkout is an input", async () => {
    const [first, second] = [shop(fiveLines), shop(fiveLines)];
    await first.succeeds("build");
    expect(await first.outcome("build", { cwd: "packages/app" })).toBe("UP_TO_DATE");
    expect(await second.outcome("build", { env: { TSBUILD_USER_HOME: first.home } })).toBe("FROM_CACHE");
  });

  test("a script's text and its hooks are inputs without package.json being declared", async () => {
    const box = shop(fiveLines.replace('"package.json", ', ""));
    await box.succeeds("build");
    for (const scripts of [{ build: `${build} x` }, { build, prebuild: SAY }, { build, prebuild: `${SAY} x` }]) {
      box.write({ "packages/core/package.json": JSON.stringify({ name: "@shop/core", scripts }) });
      expect(await box.outcome("@shop/core:build")).toBe("SUCCESS");
    }
  });
});

test.each([
  [{ build: "npm run build -w @shop/a" }, false],
  [{ build: "yarn workspace @shop/a build" }, false],
  [{ build: "tsbuild @shop/a:build" }, false],
  [{ build: "pnpm --filter @shop/a build" }, true],
  [{ build: "NODE_ENV=production turbo run build" }, true],
  [{ build: "turbo run build", prebuild: "codegen" }, true],
])("the root's %j runs nothing twice, and warns of what is lost: %s", async (scripts, warns) => {
  const box = workspace({ a: {} }, { root: { scripts } });
  const { tasks, stderr } = await box.succeeds("build");
  expect([tasks.map(({ path }) => path), stderr.includes("is not a task")]).toEqual([[":packages:a:build"], warns]);
  expect((await box.succeeds("test")).stderr).toBe("");
});

test("dependsOn takes a package's name, and a range of another major version is no dependency", async () => {
  const box = workspace(
    { a: { dependencies: { "@shop/c": "^9.0.0" } }, b: {}, c: { version: "1.0.0" } },
    {
      files: { "packages/a/build.ts": buildScript('tasks.named("build", (task) => task.dependsOn("@shop/b:build"));') },
    },
  );
  expect((await box.succeeds("@shop/a:build")).tasks.map(({ path }) => path)).toEqual([
    ":packages:b:build",
    ":packages:a:build",
  ]);
});
