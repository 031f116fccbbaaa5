import fs from "node:fs";
import path from "node:path";
import { expect } from "vitest";
import { locate, testWith } from "../support/programs.js";
import { buildScript, REPOSITORY, sandbox, until } from "../support/sandbox.js";
import { isAlive, listener, workspace } from "../workspace/support.js";
import { inTmux, terminal } from "./support.js";

/** Says who it is, answers each line, and counts its starts. */
const ECHO =
  'echo $$ >> $1.pids; echo "$1 is up"; while read line; do [ "$line" = bye ] && exit 3; echo "$1 heard $line"; done';

function twoServices() {
  const script = `for (const name of ["api", "web"])
    tasks.register(name, Service, (task) => task.command("sh", "echo.sh", name).readyWhen({ output: /is up/ }));`;
  return sandbox({ "build.ts": buildScript(script), "echo.sh": ECHO });
}

const pidsOf = (box, name) => box.read(`${name}.pids`).trim().split("\n");
const BOTH_READY = "1 :api ready   2 :web ready";

inTmux.each(["", "-t"])("keys choose a service, type into it, restart it and quit %s", async (flag) => {
  const box = twoServices();
  const window = terminal(box);
  window.start(`tsbuild api web ${flag}`);
  await window.shows(flag ? "Waiting for changes" : "Services are running");
  expect(await window.shows(BOTH_READY)).toContain("[:api] api is up");
  window.type("?");
  await window.shows("restart the chosen service");

  window.type("2");
  expect(await window.shows("2 [:web] ready")).toMatch(/^> Service :web\nweb is up\n\n1 :api/);
  window.type("iquiet\r");
  await window.shows("web heard quiet");
  window.press("C-]");
  window.type("r");
  await window.shows(/web heard quiet\nweb is up\n\n.*\[:web\] ready/);
  expect([pidsOf(box, "api").length, pidsOf(box, "web").length]).toEqual([1, 2]);
  expect(isAlive(pidsOf(box, "web")[0])).toBe(false);

  window.type("a");
  await window.shows(BOTH_READY);
  window.type("q");
  expect(await window.status()).toBe(0);
  expect(window.history()).not.toMatch(/\? keys|FAILED/);
  expect([...pidsOf(box, "api"), ...pidsOf(box, "web")].filter(isAlive)).toEqual([]);
});

inTmux("with -t, a service that exits is shown so, the other stays, and a key starts it again", async () => {
  const box = twoServices();
  const window = terminal(box);
  window.start("tsbuild api web -t");
  await window.shows("Waiting for changes");
  window.type("1ibye\r");
  expect(await window.shows("1 [:api] exited   2 :web ready")).toContain("exited with status 3");
  window.type("r");
  await window.shows("1 [:api] ready");

  box.write({ "build.ts": "const = ;" });
  expect(await window.shows("the build failed")).not.toContain("BUILD FAILED");
  window.type("a");
  await window.shows("BUILD FAILED");
  window.press("C-c");
  expect(await window.status()).toBe(130);
  expect(pidsOf(box, "web").map(isAlive)).toEqual([false]);
});

inTmux.each(["", "-t"])(
  "Ctrl-Z pauses the services, and they go on in the background and after fg %s",
  async (flag) => {
    const box = twoServices();
    const window = terminal(box);
    const isPaused = () => fs.readFileSync(`/proc/${pidsOf(box, "api")[0]}/stat`, "latin1").includes(") T ");
    window.enter(`tsbuild api web ${flag}`);
    await window.shows(flag ? "Waiting for changes" : "Services are running");
    window.press("C-z");
    expect(await window.shows("Stopped")).not.toContain("? keys");
    expect(isPaused()).toBe(true);
    window.enter("bg");
    await until(() => !isPaused());
    await window.run("jobs > jobs");
    expect(box.read("jobs")).toContain("Running");
    window.start("fg");
    await window.shows(BOTH_READY);
    window.type("q");
    expect(await window.status()).toBe(0);
  },
);

inTmux.each(["", "-t"])("a paused build can be killed %s", async (flag) => {
  const box = twoServices();
  const window = terminal(box);
  window.enter(`tsbuild api web ${flag}`);
  await window.shows("? keys");
  window.press("C-z");
  await window.shows("Stopped");
  await window.run("kill %%; while kill -0 %% 2>/dev/null; do sleep 0.1; jobs > jobs; done");
  expect(box.read("jobs")).not.toContain("Stopped");
});

inTmux("closing the terminal stops the services", async () => {
  const box = twoServices();
  const window = terminal(box);
  window.start("tsbuild api web -t");
  await window.shows(BOTH_READY);
  window.tmux("new-window", ";", "kill-window", "-t", "0");
  await until(() => !isAlive(pidsOf(box, "api")[0]) && !isAlive(pidsOf(box, "web")[0]));
});

testWith(
  "tmux",
  "bash",
  "npm:vite",
)("esbuild's watcher and vite's server work side by side", async () => {
  const { port, close } = await listener();
  await close();
  const esbuild = path.join(REPOSITORY, "node_modules", ".bin", "esbuild");
  const vite = path.join(locate("npm:vite"), "bin", "vite.js");
  const box = workspace(
    {
      lib: { scripts: { dev: `"${esbuild}" in.js --outfile=out.js --watch` } },
      web: { scripts: { dev: `node "${vite}" --host 127.0.0.1 --port ${port}` } },
    },
    { files: { "packages/lib/in.js": "one();", "packages/web/index.html": "<p>hello</p>" } },
  );
  const window = terminal(box);
  window.start("tsbuild dev");
  await window.shows("[:packages:lib:dev] [watch] build finished");
  await window.shows("press h + enter");
  expect(window.screen()).toContain("$ tsbuild dev");
  expect(window.history("-e")).toMatch(/\[32m\S*VITE/);
  expect(await (await fetch(`http://127.0.0.1:${port}/`)).text()).toContain("hello");
  box.write({ "packages/lib/in.js": "two();" });
  await until(() => box.read("packages/lib/out.js") === "two();\n");
  window.type("2ih\r");
  await window.shows("to restart the server");
  window.press("C-]", "q");
  expect(await window.status()).toBe(0);
});
