import { execFileSync } from "node:child_process";
import fs from "node:fs";
import net from "node:net";
import path from "node:path";
import { expect, test } from "vitest";
import {
  variablesUsedInCode,
  variablesUsedInShell,
} from "../../packages/runner/src/phases/execution/actions/variable-uses.ts";
import {
  countedVariables,
  sharedVariables,
  temporaryIndexHashes,
} from "../../packages/runner/src/phases/execution/observation/variables.ts";
import { locate, testWith } from "../support/programs.js";
import { sandbox } from "../support/sandbox.js";
import { SHARED, testIn, workspace } from "./support.js";

const counted = (env, cacheable = false, passEnv = []) => countedVariables(env, "/repo", { cacheable, passEnv }, true);

for (const mode of ["trace", "package"]) {
  testIn(mode)(`${mode}: a shared script gets its framework's variables, and a withheld one is named`, async () => {
    const box = workspace(
      mode,
      { a: { dependencies: { vite: "*" }, build: "mkdir -p dist && OWN=1 node make.js $IN_LINE > dist/x" } },
      {
        "a/README.md": "process.env.IN_README",
        "a/make.js": `const { VITE_A, VITE_ID, VITE_HOST_URL, CI, REGION, OWN, UNSET, MEANT } = process.env;
          console.log([VITE_A, VITE_ID, VITE_HOST_URL, CI, REGION].join());`,
      },
      `${SHARED} settings.configureTasks("build", (task) => task.passEnv("VITE_ID", "!MEANT"));`,
    );
    const withheld = Object.fromEntries(
      ["REGION", "IN_LINE", "IN_README", "OWN", "MEANT"].map((name) => [name, "hush"]),
    );
    const env = {
      ...withheld,
      VITE_A: "a",
      VITE_ID: "1",
      VITE_HOST_URL: "u",
      CI: "true",
      TURBO_CI_VENDOR_ENV_KEY: "VITE_HOST_",
    };
    const first = await box.succeeds("build", { env });
    expect(box.read("a/dist/x")).toBe("a,1,u,true,\n");
    expect(first.stderr).toContain("ran without IN_LINE (named in its command), REGION (named in a/make.js). Declare");
    expect(first.output).not.toContain("hush");

    const second = await box.succeeds("build", { env: { ...env, VITE_ID: "2", VITE_HOST_URL: "v" } });
    expect([second.tasks.at(-1).outcome, second.stderr]).toEqual(["UP_TO_DATE", ""]);
    await box.succeeds("build", { env: { ...env, VITE_A: "b" } });
    expect(box.read("a/dist/x")).toBe("b,1,u,true,\n");
    const restored = await box.succeeds("build", { env });
    expect([restored.tasks.at(-1).outcome, restored.stderr]).toEqual(["FROM_CACHE", ""]);
  });
}

testIn("trace")("an observed command opts out of telemetry, and finds Watchman's server only by name", async () => {
  const box = workspace(
    "trace",
    { a: { build: "sh probe", own: "watchman get-sockname" } },
    {
      "a/probe":
        'echo "$DO_NOT_TRACK,$NEXT_TELEMETRY_DISABLED"; watchman get-sockname 2>&- || echo crawls; watchman version; watchman --version',
      "../bin/watchman": '#!/bin/sh\necho "real $1"',
    },
    'settings.configureTasks("build", (task) => task.passEnv("JOB"));',
  );
  fs.chmodSync(box.path("../bin/watchman"), 0o755);
  const PATH = box.path("../bin") + path.delimiter + process.env.PATH;
  const env = { PATH, DO_NOT_TRACK: "0", NEXT_TELEMETRY_DISABLED: undefined, JOB: "1" };
  const { stdout } = await box.succeeds("build own", { env });
  expect(stdout).toContain("0,1\ncrawls\nreal version\nreal --version\n");
  expect(stdout).toContain("real get-sockname");
  expect(await box.outcome("build", { env: { ...env, JOB: "2" } })).toBe("UP_TO_DATE");
});

testWith(
  "git",
  "npm",
  "npm:pnpm",
  "npm:yarn",
)("what real launchers add does not count, but a script's option does", () => {
  const dump = `#!/bin/sh\nnode -e 'fs.writeFileSync("env.json", JSON.stringify(process.env))'`;
  const box = sandbox({
    "package.json": '{"name":"a","version":"1.0.0","scripts":{"go":"dump"}}',
    ".npmrc": "update-notifier=false\nsave-exact=true\nauto-install-peers=true\n",
    ".yarnrc": "disable-self-update-check true\n",
  }).commitAll();
  for (const file of ["node_modules/.bin/dump", ".git/hooks/pre-commit"])
    fs.chmodSync(box.write({ [file]: dump }).path(file), 0o755);
  const under = (line) => {
    const env = { PATH: process.env.PATH, HOME: box.env().HOME };
    execFileSync("sh", ["-c", line], { cwd: box.remove("env.json").dir, env, stdio: "ignore" });
    const seen = JSON.parse(box.read("env.json"));
    return [false, true].map((cacheable) => countedVariables(seen, box.dir, { cacheable, passEnv: [] }, true));
  };
  const direct = under("node_modules/.bin/dump");
  const pnpm = `node ${locate("npm:pnpm")}/bin/pnpm.cjs`;
  const yarn = `node ${locate("npm:yarn")}/bin/yarn.js`;
  const commit = "git -c user.name=a -c user.email=a@example.com commit --allow-empty -m x";
  for (const line of ["npx --no dump", "npm run go", `${pnpm} exec dump`, `${pnpm} go`, `${yarn} go`, commit])
    expect(under(line), line).toEqual(direct);
  expect(under("npm_config_target_arch=arm64 npm run go")[0]).not.toEqual(direct[0]);
});

test("the shared key has TZ and NODE_OPTIONS without its memory limits, and the record has more", () => {
  const local = { PATH: "/x", LANG: "C", LC_ALL: "C", CI: "1", NODE_OPTIONS: "--max-old-space-size=4096" };
  const shared = (env, passEnv = []) => [...sharedVariables(env, "/repo", passEnv).keys()].join();
  expect(shared(local)).toBe("whether CI is set");
  expect(Object.keys(counted(local, true)).join()).toMatch(/PATH.*LANG.*LC_ALL/);
  expect(shared({ CI: "false" })).toBe("");
  expect(shared({ TZ: "UTC", NODE_OPTIONS: "--conditions=x" })).toMatch(/TZ.*NODE_OPTIONS/);
  expect(shared({ TZ: "UTC" }, ["TZ"])).toBe("");
  for (const env of [{ COLOR: "red" }, { npm_config_flavor: "demo" }]) expect(counted(env)).not.toEqual(counted({}));
});

test("a hook's temporary index counts only for a task that reads git's index", () => {
  const env = { GIT_INDEX_FILE: "/repo/.git/index.lock" };
  expect(temporaryIndexHashes(env, new Map([["/repo/src/index", {}]]))).toEqual({});
  expect(temporaryIndexHashes(env, new Map([["/repo/.git/index", {}]]))).not.toEqual({});
});

test("only real uses of a variable are found", () => {
  const code = `process.env.A; import.meta.env.B_2; process.env["C"]; Deno.env.get('D'); process.env?.E;
    // process.env.NO
    const NOR = "$NEITHER"; const { F, G: renamed = 1 } = process.env;`;
  expect(variablesUsedInCode(code)).toEqual(["A", "B_2", "C", "D", "E", "F", "G"]);
  expect(variablesUsedInShell("OWN=1; B=$B; echo $A $OWN %C% NO")).toEqual(["B", "A", "C"]);
});

testIn("trace")("no advice is given to ignore Watchman's socket", async () => {
  const box = workspace("trace", { a: { test: `node -e 'require("net").connect("../../me-state/sock").end()'` } });
  fs.mkdirSync(box.path("../me-state"));
  const server = net.createServer((client) => client.end()).listen(box.path("../me-state/sock"));
  const { stdout } = await box.succeeds("test -i").finally(() => server.close());
  expect(stdout).toContain("that is Watchman");
  expect(stdout).not.toContain("ignoreConnections");
});
