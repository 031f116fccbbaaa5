import fs from "node:fs";
import { describe, expect, test } from "vitest";
import { testWith } from "../support/programs.js";
import { buildScript, COMMAND, outcomes, settingsScript, started } from "../support/sandbox.js";
import { UNCONFIGURED } from "./managers.js";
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

describe("the package manager's settings", () => {
  const hooked = { prebuild: SAY, build: SAY };
  test.each([
    [{ packageManager: "pnpm@8.15.0" }, "", ["build"]],
    [{ packageManager: "pnpm@8.15.0" }, "enable-pre-post-scripts=true", ["prebuild", "build"]],
    [{ packageManager: "pnpm@10.0.0" }, "enable-pre-post-scripts = false ; why", ["build"]],
    [{ packageManager: "yarn@4.0.0", workspaces: ["packages/*"] }, "", ["build"]],
    [{ packageManager: "npm@11.0.0", workspaces: ["packages/*"] }, "ignore-scripts=true", ["build"]],
  ])("decide on hooks: %j %s", async (root, npmrc, ran) => {
    const result = await app(hooked, { root, files: { ".npmrc": npmrc } }).succeeds("build", { env: UNCONFIGURED });
    expect(printed(result, "ran")).toEqual(ran.map((name) => `@shop/app ${name}`));
  });

  testWith("bash").each([
    [{ ".npmrc": "script-shell=bash" }, {}],
    [{ "../user/.npmrc": 'script-shell="bash"' }, {}],
    [{ "pnpm-workspace.yaml": "packages:\n  - packages/*\nscriptShell: bash\n" }, {}],
    [{}, { npm_config_script_shell: "bash" }],
  ])("choose the shell: %j %j", async (files, env) => {
    const box = app({ prego: "echo ran {a,b}", go: "printf 'ran %s\\n' {c,d}" }, { files });
    const result = await box.succeeds(["go", "--", "e $f"], { env: { ...UNCONFIGURED, ...env } });
    expect(printed(result, "ran")).toEqual(["a b", "c", "d", "e $f"]);
  });

  test("give Node its options", async () => {
    const box = app(
      { go: `node -p "'ran ' + process.title"` },
      { files: { ".npmrc": "node-options=--title=x # why" } },
    );
    expect(printed(await box.succeeds("go", { env: UNCONFIGURED }), "ran")).toEqual(["x"]);
  });

  testWith("npm")("npm_execpath is a program that Node can start", async () => {
    const go = `node -e "child_process.fork(process.env.npm_execpath, ['run', '-s', 'inner'])"`;
    const box = app({ go, inner: SAY }, { root: { packageManager: "npm@11.0.0", workspaces: ["packages/*"] } });
    expect(printed(await box.succeeds("go", { env: UNCONFIGURED }), "ran")).toEqual(["@shop/app inner"]);
  });

  test("a pattern that needs Yarn's shell is warned of before an install", async () => {
    const root = { packageManager: "yarn@4.0.0", workspaces: ["packages/*"] };
    const box = app({ bare: "echo src/**/*.ts", quoted: 'echo "src/**/*.ts"' }, { root });
    expect((await box.succeeds("bare")).stderr).toContain("yarn install");
    expect((await box.succeeds("quoted")).stderr).toBe("");
  });
});

test("workspacePlugin.with chooses the services, and leaves scripts out", async () => {
  const options = '{ services: ["@shop/b#dev"], exclude: ["//#test"] }';
  const files = { "settings.ts": settingsScript(`settings.apply(workspacePlugin.with(${options}));`) };
  const scripts = { dev: SAY, test: SAY };
  const box = workspace({ a: { scripts }, b: { scripts } }, { root: { scripts }, files });
  expect(started(await box.succeeds("test"))).toEqual([":packages:a:test", ":packages:b:test"]);
  await box.succeeds("@shop/a:dev");
  expect((await box.fails("@shop/b:dev")).stderr).toMatch(/service/i);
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
  const adoption = settingsScript("settings.apply(workspacePlugin);");
  const declared = settingsScript(`
    settings.apply(workspacePlugin);
    settings.configureTasks("build", (task) => {
      task.inputs.files("src/**", "package.json", "tsconfig.json");
      task.outputs.dir("dist");
      task.cacheable = true;
    });`);
  const ownScript = snippetsOf("reference/workspaces.md").find((code) => code.includes("defineBuild"));
  const build = `node -e "fs.mkdirSync('dist', { recursive: true }); fs.copyFileSync('src/a.txt', 'dist/a.txt')"`;
  const shop = (settings) =>
    workspace(
      { app: { needs: ["core"], scripts: { build } }, core: { scripts: { build } } },
      { files: { "settings.ts": settings, "packages/app/src/a.txt": "app", "packages/core/src/a.txt": "core" } },
    );
  const both = async (box, args = "build") => Object.values(outcomes(await box.succeeds(args)));

  test("with only the plugin, scripts always run", async () => {
    const box = shop(adoption);
    await box.succeeds("build");
    expect(await both(box)).toEqual(["SUCCESS", "SUCCESS"]);
  });

  test("declared inputs and outputs make the workspace cached", async () => {
    const box = shop(declared);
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
    const box = shop(declared).write({ "packages/app/build.ts": ownScript });
    await box.succeeds("build");
    expect(await both(box.write({ "packages/app/assets/logo.svg": "" }))).toEqual(["UP_TO_DATE", "SUCCESS"]);
  });

  test("neither the start folder nor the place of the checkout is an input", async () => {
    const [first, second] = [shop(declared), shop(declared)];
    await first.succeeds("build");
    expect(await first.outcome("build", { cwd: "packages/app" })).toBe("UP_TO_DATE");
    expect(await second.outcome("build", { env: { TSBUILD_USER_HOME: first.home } })).toBe("FROM_CACHE");
  });

  test("the package manager's place and version are no inputs", async () => {
    const box = shop(declared);
    const under = (version) => ({ npm_execpath: `/${version}/pnpm.cjs`, npm_config_user_agent: `pnpm/${version}` });
    await box.succeeds("build", { env: under("10.0.0") });
    expect(await box.outcome("build", { env: under("10.1.0") })).toBe("UP_TO_DATE");
  });

  test("a package that the root depends on is an input of the others", async () => {
    const box = shop(declared).write({
      "package.json": JSON.stringify({ devDependencies: { config: "workspace:*" } }),
      "packages/config/package.json": JSON.stringify({ name: "config" }),
    });
    await box.succeeds("build");
    expect(await both(box)).toEqual(["UP_TO_DATE", "UP_TO_DATE"]);
    expect(await both(box.write({ "packages/config/rules.json": "" }))).toEqual(["SUCCESS", "SUCCESS"]);
  });

  test("a script's text and its hooks are inputs without package.json being declared", async () => {
    const box = shop(declared.replace('"package.json", ', ""));
    await box.succeeds("build");
    for (const scripts of [{ build: `${build} x` }, { build, prebuild: SAY }, { build, prebuild: `${SAY} x` }]) {
      box.write({ "packages/core/package.json": JSON.stringify({ name: "@shop/core", scripts }) });
      expect(await box.outcome("@shop/core:build")).toBe("SUCCESS");
    }
  });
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
