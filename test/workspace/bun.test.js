import { execFileSync } from "node:child_process";
import { expect, test } from "vitest";
import { locate, testWith } from "../support/programs.js";
import { sandbox, settingsScript, started } from "../support/sandbox.js";
import { UNCONFIGURED } from "./managers.js";
import { registry } from "./registry.js";
import { json, SAY } from "./support.js";

function bunWorkspace(scripts, files) {
  const manifest = (name, rest) => json({ name, version: "1.0.0", scripts, ...rest });
  return sandbox({
    "settings.ts": settingsScript("settings.apply(workspacePlugin);"),
    "package.json": json({
      name: "root",
      workspaces: { packages: ["packages/*", "!packages/old"], catalog: { lib: "^1.0.0" } },
      scripts: { build: "bun run --filter '*' build", test: "bun --workspaces test" },
    }),
    "packages/app/package.json": manifest("app", { dependencies: { lib: "catalog:" } }),
    "packages/lib/package.json": manifest("lib"),
    "packages/old/package.json": manifest("old"),
    ...files,
  });
}

test("a root script that has Bun run the packages' scripts is replaced by their tasks", async () => {
  const box = bunWorkspace({ prebuild: SAY, build: SAY, test: "echo $npm_config_user_agent" }, { "bun.lock": "{}" });
  const result = await box.succeeds("build test --no-parallel");
  expect(started(result)).toEqual(
    ["lib:build", "app:build", "app:test", "lib:test"].map((each) => `:packages:${each}`),
  );
  expect(result.stdout.match(/ran .*/g)).toEqual(
    ["lib prebuild", "lib build", "app prebuild", "app build"].map((each) => `ran ${each}`),
  );
  expect(result.stdout).toContain("bun/");
  expect(result.stderr).toBe("");
});

testWith("bun")("the packages and the shell are Bun's, and it installs what prune wrote", async () => {
  const bunfig = `telemetry = false\n[install]\nregistry = "${await registry(["1.0.0"])}"\n`;
  const box = bunWorkspace({ build: "echo {a,b}-c" }, { "bunfig.toml": bunfig });
  box.write({ "packages/app/package.json": box.read("packages/app/package.json").replace("catalog:", "^1.0.0") });
  const env = { ...process.env, ...UNCONFIGURED, ...box.env({ DO_NOT_TRACK: "1" }) };
  const bun = (cwd, ...args) =>
    execFileSync(locate("bun"), args, { cwd: box.path(cwd), env, encoding: "utf8", stdio: "pipe" });
  bun(".", "install");
  const result = await box.succeeds("build");
  const installed = Array.from(box.read("bun.lock").matchAll(/@workspace:packages\/(\w+)/g), ([, name]) => name);
  expect(started(result).sort()).toEqual(installed.map((name) => `:packages:${name}:build`));
  expect(result.stdout).toContain(bun("packages/lib", "run", "build").trim());

  await box.succeeds("prune app");
  bun("out/json", "install", "--frozen-lockfile");
  expect(box.exists("out/json/bunfig.toml")).toBe(true);

  box.write({ "bunfig.toml": `${bunfig}[run]\nshell = "bun"\n` });
  expect((await box.succeeds("lib:build -- more")).stdout).toContain(
    bun("packages/lib", "run", "build", "more").trim(),
  );
});
