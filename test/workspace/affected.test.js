import http from "node:http";
import { pathToFileURL } from "node:url";
import { describe, expect, onTestFinished, test } from "vitest";
import { buildScript, outcomes, sandbox, settingsScript, started } from "../support/sandbox.js";
import { workspace } from "./support.js";

const PACKAGES = { app: { needs: ["ui"] }, ui: { needs: ["core"] }, core: {}, docs: {} };
const ALL = ["app", "core", "docs", "ui"];

/** On a branch that has just left main. */
function branch(files = {}) {
  const common = {
    ".gitignore": "*.log\n",
    "settings.ts": settingsScript("settings.apply(workspacePlugin);", 'import "./logic/shared.ts";'),
    "logic/shared.ts": "export {};",
    "packages/core/a.txt": "core",
    "packages/docs/a.txt": "docs",
  };
  const box = workspace(PACKAGES, { files: { ...common, ...files } });
  box.commitAll();
  box.git("switch", "-c", "feature");
  return box;
}

const packagesOf = (result) => started(result).map((path) => path.split(":")[2]);
const tested = async (box, flags = "--affected", options = {}) =>
  packagesOf(await box.succeeds(`test ${flags}`, options)).sort();

describe("--affected", () => {
  test("runs nothing when nothing changed, or only an ignored or unrelated file", async () => {
    const box = branch();
    expect(await tested(box)).toEqual([]);
    expect(await tested(box.write({ "packages/core/x.log": "", "README.md": "" }))).toEqual([]);
  });

  test.each([
    ["an uncommitted edit", (box) => box.write({ "packages/core/a.txt": "new" })],
    ["a staged edit", (box) => box.write({ "packages/core/a.txt": "new" }).git("add", "-A")],
    ["a commit", (box) => box.write({ "packages/core/a.txt": "new" }).commitAll()],
    ["an untracked file", (box) => box.write({ "packages/core/new dir/é.txt": "" })],
    ["a deleted file", (box) => box.remove("packages/core/a.txt")],
  ])("%s affects its package and the dependants", async (_, change) => {
    const box = branch();
    change(box);
    expect(await tested(box)).toEqual(["app", "core", "ui"]);
  });

  test("a moved file affects both packages", async () => {
    const box = branch();
    box.git("mv", "packages/docs/a.txt", "packages/app/a.txt");
    box.commitAll();
    expect(await tested(box)).toEqual(["app", "docs"]);
  });

  test("what an affected task needs still runs", async () => {
    const result = await branch().write({ "packages/ui/a.txt": "" }).succeeds("build --affected");
    expect(packagesOf(result)).toEqual(["core", "ui", "app"]);
  });

  test("compares with the merge base, not with the tip", async () => {
    const box = branch();
    box.git("switch", "main");
    box.write({ "packages/core/a.txt": "later" }).commitAll();
    box.git("switch", "feature");
    box.write({ "packages/docs/a.txt": "new" }).commitAll();
    expect(await tested(box, "--affected=main")).toEqual(["docs"]);
    expect(await tested(box, "--affected=HEAD")).toEqual([]);
  });

  test("does not take the next word for its ref", async () => {
    const box = branch().write({ "packages/docs/a.txt": "new" });
    expect(packagesOf(await box.succeeds("--affected test"))).toEqual(["docs"]);
  });

  test.each([
    ["pnpm-lock.yaml", "lockfileVersion: 9"],
    ["tsbuild.properties", "a=b"],
    ["build.ts", buildScript("")],
    ["settings.ts", settingsScript("settings.apply(workspacePlugin);")],
    ["logic/shared.ts", "export const a = 1;"],
  ])("the root's %s affects all", async (name, text) => {
    expect(await tested(branch().write({ [name]: text }))).toEqual(ALL);
  });

  test("a file outside the packages affects the tasks that read it", async () => {
    const script = buildScript(`tasks.named("test", (task) => task.inputs.files("../../shared/**"));`);
    const box = branch({ "packages/docs/build.ts": script });
    expect(await tested(box.write({ "shared/words.txt": "" }))).toEqual(["docs"]);
  });

  test("a removed package affects those that depended on it", async () => {
    const box = branch();
    box.remove("packages/core");
    expect(await tested(box)).toEqual(expect.arrayContaining(["app", "ui"]));
  });

  test("works from a package's folder, in a build below the top of the repository", async () => {
    const box = workspace(PACKAGES, { files: { "../.gitignore": "home\nuser\n" } });
    box.git("init", "..");
    box.git("add", "..");
    box.git("commit", "-m", "Start");
    box.write({ "packages/ui/a.txt": "", "../elsewhere/package.json": "{}" });
    expect(await tested(box)).toEqual(["app", "ui"]);
    expect(await tested(box, "--affected", { cwd: "packages/app" })).toEqual(["app"]);
  });

  test("explains an unknown ref, and a folder that is no repository", async () => {
    expect((await branch().fails("test --affected=nope")).stderr).toContain("does not know the ref 'nope'");
    expect((await workspace(PACKAGES).fails("test --affected")).stderr).toContain("not in a git repository");
  });

  test.each(["--single-branch", "--no-single-branch"])("explains a shallow clone (%s)", async (flag) => {
    const box = branch();
    box.write({ "packages/docs/a.txt": "new" }).commitAll();
    box.git("clone", "--depth=1", flag, pathToFileURL(box.dir).href, "../clone");
    const result = await box.fails("test --affected=origin/main", { cwd: "../clone" });
    expect(result.stderr).toMatch(/shallow clone.*--unshallow/);
    expect(result.tasks).toEqual([]);

    const remedy = /run: git (.*)/.exec(result.stderr)[1].replaceAll("'", "").split(" ");
    box.git("-C", "../clone", ...remedy);
    expect(await tested(box, "--affected=origin/main", { cwd: "../clone" })).toEqual(["docs"]);
  });

  test("any tsconfig in the root affects every package", async () => {
    expect(await tested(branch().write({ "tsconfig.base.json": "{}" }))).toEqual(ALL);
  });
});

describe("--affected beyond plain files", () => {
  /** packages/core is a submodule. */
  function withSubmodule() {
    const box = workspace(PACKAGES, { files: { "packages/core/a.txt": "core" } });
    box.inCore = (...args) => box.git("-C", "packages/core", ...args);
    for (const args of [["init"], ["add", "-A"], ["commit", "-m", "Start"]]) box.inCore(...args);
    box.git("init");
    box.git("submodule", "add", "./packages/core", "packages/core");
    box.commitAll();
    box.git("switch", "-c", "feature");
    return box;
  }

  test("sees an untracked file, an edit and a commit in a submodule", async () => {
    const box = withSubmodule();
    expect(await tested(box)).toEqual([]);
    expect(await tested(box.write({ "packages/core/new.txt": "" }))).toEqual(["app", "core", "ui"]);
    box.remove("packages/core/new.txt");
    expect(await tested(box.write({ "packages/core/a.txt": "new" }))).toEqual(["app", "core", "ui"]);
    box.inCore("commit", "-am", "Edit");
    box.commitAll();
    expect(await tested(box)).toEqual(["app", "core", "ui"]);
  });

  test("tells the packages in one submodule apart", async () => {
    const box = workspace(PACKAGES);
    for (const args of [["init"], ["add", "-A"], ["commit", "-m", "Start"]]) box.git("-C", "packages", ...args);
    box.commitAll();
    expect(await tested(box.write({ "packages/docs/a.txt": "" }))).toEqual(["docs"]);
  });

  test("sees through a link to a package, and links inside one", async () => {
    const box = branch({
      "real/extra/package.json": JSON.stringify({ scripts: { test: "exit 0" } }),
      "shared/words.txt": "old",
      "loose.txt": "old",
    });
    box.link("packages/extra", "../real/extra");
    box.link("packages/docs/shared", "../../shared");
    box.link("shared/loose.txt", "../loose.txt");
    box.link("shared/loop", "../packages/docs");
    box.commitAll();
    expect(await tested(box.write({ "real/extra/a.txt": "" }), "--affected=HEAD")).toEqual(["extra"]);
    box.commitAll();
    box.remove("loose.txt");
    expect(await tested(box, "--affected=HEAD")).toEqual(["docs"]);
  });

  test("a package that the root depends on affects all, through its own dependencies too", async () => {
    const box = branch({ "package.json": JSON.stringify({ devDependencies: { "@shop/ui": "workspace:*" } }) });
    expect(await tested(box.write({ "packages/app/a.txt": "" }))).toEqual(["app"]);
    expect(await tested(box.write({ "packages/core/a.txt": "new" }))).toEqual(ALL);
  });

  test("passes on git's own reason", async () => {
    const box = branch().write({ ".git/index": "damaged" });
    expect((await box.fails("test --affected")).stderr).toMatch(/fatal: .*index/);
    expect((await box.write({ ".git/config": "[" }).fails("test --affected")).stderr).toContain("bad config");
  });
});

describe("--affected in a pipeline", () => {
  const listed = async (box, flags = "--affected", options = {}) => {
    const { stdout, stderr } = await box.succeeds(`projects --json ${flags}`, options);
    const rows = JSON.parse(stdout).filter(({ path }) => path !== ":");
    return { rows, stderr, names: rows.map(({ name }) => name.replace("@shop/", "")) };
  };
  const head = (box) => box.read(".git/refs/heads/feature").trim();

  test("takes the base from CI, and keeps everything when there is none", async () => {
    const box = branch();
    box.write({ "packages/core/a.txt": "new" }).commitAll();
    const before = head(box);
    box.git("update-ref", "refs/remotes/origin/release", before);
    box.write({ "packages/docs/a.txt": "new" }).commitAll();
    box.write({ "../event.json": JSON.stringify({ before }) });
    for (const [flags, env] of [
      ["--affected", { GITHUB_BASE_REF: "release" }],
      ["--affected", { GITHUB_EVENT_PATH: box.path("../event.json") }],
      ["--affected", { CI_MERGE_REQUEST_DIFF_BASE_SHA: before, CI_COMMIT_BEFORE_SHA: "0".repeat(40) }],
      ["--affected=release", { GITHUB_BASE_REF: "main" }],
    ]) {
      const { names, stderr } = await listed(box, flags, { env: { CI: "true", ...env } });
      expect(names).toEqual(["docs"]);
      expect(stderr).toContain(`compares with ${before.slice(0, 10)}`);
    }
    for (const sha of ["0".repeat(40), "1".repeat(40), head(box)]) {
      const result = await box.succeeds("test --affected -m", { env: { CI: "true", CI_COMMIT_BEFORE_SHA: sha } });
      expect(result.stdout.match(/:test/g)).toHaveLength(ALL.length);
      expect(result.stderr).toContain("--affected keeps everything");
    }
  });

  test("lists projects and tasks with reasons, and counts a package's own part of the lockfile", async () => {
    const locked = (version) => ({
      "pnpm-workspace.yaml": `packages: [packages/*]\ncatalog: { leaf: ${version} }`,
      "pnpm-lock.yaml": JSON.stringify({
        lockfileVersion: "6.0",
        importers: { ".": {}, "packages/ui": { dependencies: { leaf: { version } } } },
        packages: { [`/leaf@${version}`]: { resolution: { integrity: version } } },
      }),
    });
    const box = branch(locked("1.0.0")).write(locked("1.0.1"));
    const reason = "its part of pnpm-lock.yaml changed";
    expect((await listed(box)).rows).toEqual([
      {
        path: ":packages:app",
        name: "@shop/app",
        dir: "packages/app",
        reason: `it depends on :packages:ui, where ${reason}`,
      },
      { path: ":packages:ui", name: "@shop/ui", dir: "packages/ui", reason },
    ]);
    expect((await listed(box, "--filter ui...", { cwd: "packages/docs" })).names).toEqual(["core", "ui"]);
    expect(JSON.parse((await box.succeeds("tasks --json --affected --filter ui...")).stdout)).toMatchObject([
      { path: ":packages:ui:build", name: "build", project: ":packages:ui", reason },
      { path: ":packages:ui:test" },
    ]);
  });

  test("a file outside the packages affects an observed task that has no trace", async () => {
    const script = buildScript('tasks.named("test", (task) => { task.observed = true; });');
    const box = branch({ "packages/docs/build.ts": script });
    expect(await tested(box.write({ "packages/words.txt": "" }))).toEqual(["docs"]);
  });

  test("is right with a hook's variables, in a worktree whose build is in a subfolder", async () => {
    const box = workspace(PACKAGES, { files: { "../.gitignore": "home\nuser\ntree\n" } });
    box.git("init", "..");
    box.git("add", "..");
    box.git("commit", "-m", "Start");
    box.git("worktree", "add", "-b", "feature", "../tree");
    box.write({ "../tree/project/packages/docs/a.txt": "" });
    const GIT_DIR = box.path("../.git/worktrees/tree");
    const env = { GIT_DIR, GIT_INDEX_FILE: `${GIT_DIR}/index` };
    expect(await tested(box, "--affected", { cwd: "../tree/project", env })).toEqual(["docs"]);
  });
});

describe("--filter", () => {
  test("combines with --affected and --shard", async () => {
    const box = branch().write({ "packages/core/a.txt": "new" });
    expect(await tested(box, "--filter ui... --filter docs --affected")).toEqual(["core", "ui"]);
    expect(await tested(box, "--filter ui... --filter docs --affected --shard=2/2")).toEqual(["ui"]);
  });

  test("may come first, and what the kept tasks need still runs", async () => {
    expect(packagesOf(await workspace(PACKAGES).succeeds("--filter=ui build"))).toEqual(["core", "ui"]);
  });

  test("chooses among all packages from a package's folder, where folders start", async () => {
    const box = workspace({ ...PACKAGES, bare: { scripts: {} } });
    expect(await tested(box, "--filter {.}...", { cwd: "packages/ui" })).toEqual(["core", "ui"]);
    expect(await tested(box, "--filter ../docs", { cwd: "packages/bare" })).toEqual(["docs"]);
  });

  test.each([
    ["@shop/cor", "'@shop/core'"],
    ["!dcos...", "'docs'"],
    ["./packages", "'./packages/**'"],
    ["packages/ui", "'./packages/ui'"],
    ["./packages/ap", "'./packages/app'"],
  ])("%s matches nothing, and gets a suggestion", async (filter, suggestion) => {
    const { stderr, tasks } = await workspace(PACKAGES).fails(`test --filter app --filter ${filter}`);
    expect(stderr).toContain(`matches no project. Did you mean ${suggestion}?`);
    expect(tasks).toEqual([]);
  });

  test("a git ref is sent to --affected", async () => {
    expect((await workspace(PACKAGES).fails("test --filter [main]", { status: 2 })).stderr).toContain("--affected=");
  });

  test("serves any build, and yields to a task's own option", async () => {
    const own =
      'tasks.register("own", (task) => { const given = task.option("filter", {}); task.doLast(() => console.log(given())); });';
    const box = sandbox({
      "settings.ts": settingsScript('settings.include("a", "b");'),
      "a/build.ts": buildScript(`tasks.register("x"); ${own}`),
      "b/build.ts": buildScript('tasks.register("x"); project.dependsOn(":a");'),
    });
    expect(started(await box.succeeds("x --filter ...^a"))).toEqual([":b:x"]);
    expect(started(await box.succeeds("x --filter :a"))).toEqual([":a:x"]);
    expect((await box.succeeds("-q own --filter nothing", { cwd: "a" })).stdout).toBe("nothing\n");
  });
});

describe("--shard", () => {
  test("gives each selected task to exactly one shard, evenly, and the same on every machine", async () => {
    const [box, other] = [workspace(PACKAGES), workspace(PACKAGES)];
    const shards = [];
    for (const index of [1, 2, 3]) shards.push(await tested(box, `--shard=${index}/3`));
    expect(shards.flat().sort()).toEqual(ALL);
    expect(shards.map(({ length }) => length)).toEqual([2, 1, 1]);
    expect(await tested(other, "--shard 2/3 --no-parallel")).toEqual(shards[1]);
  });

  test("a shard may be empty", async () => {
    expect(await tested(workspace(PACKAGES), "--shard=5/5")).toEqual([]);
  });

  test("deals out only what is affected", async () => {
    const box = branch().write({ "packages/ui/a.txt": "" });
    expect(await tested(box, "--affected --shard=1/2")).toEqual(["app"]);
    expect(await tested(box, "--affected --shard=2/2")).toEqual(["ui"]);
  });

  test.each(["0/2", "3/2", "1/0", "1", "a/b"])("%s is a wrong command line", async (shard) => {
    const { stderr } = await workspace(PACKAGES).fails(`test --shard=${shard}`, { status: 2 });
    expect(stderr).toContain("--shard");
  });

  test("machines share dependencies through the remote cache", async () => {
    const entries = new Map();
    const server = http.createServer(async (request, response) => {
      if (request.method === "PUT") entries.set(request.url, Buffer.concat(await request.toArray()));
      response.statusCode = entries.has(request.url) ? 200 : 404;
      response.end(request.method === "GET" ? entries.get(request.url) : undefined);
    });
    await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
    onTestFinished(() => void server.close());
    const settings = `
      settings.buildCache.remote = { url: "http://127.0.0.1:${server.address().port}/", push: true };
      settings.allProjects(({ tasks }) => tasks.configureEach((task) => {
        task.outputs.file("out.txt");
        task.cacheable = true;
      }));`;
    const scripts = { build: "echo built > out.txt" };
    const machine = () =>
      workspace({ a: { needs: ["c"], scripts }, b: { needs: ["c"], scripts }, c: { scripts } }, { settings });
    expect(outcomes(await machine().succeeds("build --shard=1/2"))).toEqual({
      ":packages:c:build": "SUCCESS",
      ":packages:a:build": "SUCCESS",
    });
    expect(outcomes(await machine().succeeds("build --shard=2/2"))).toEqual({
      ":packages:c:build": "FROM_CACHE",
      ":packages:b:build": "SUCCESS",
    });
  });
});
