import { describe, expect, test } from "vitest";
import { buildScript, outcomes, sandbox, started, until } from "../support/sandbox.js";
import { isAlive, listener, resident, SAY, snippetsOf, watching, workspace } from "./support.js";

/** Writes its port and pid once it listens. It gives up by itself, so that a failed test leaves nothing behind. */
const SERVER = `
  const fs = require("node:fs");
  const server = require("node:http").createServer((request, response) => {
    if (request.url === "/quit") process.exit(0);
    response.end("hello");
  });
  fs.writeFileSync("pid", String(process.pid));
  console.log("starting");
  setTimeout(() => server.listen(Number(process.argv[2] ?? 0), "127.0.0.1", () => {
    fs.writeFileSync("port", String(server.address().port));
    console.log("listening");
  }), 200);
  setTimeout(process.exit, 120_000);`;

const CLIENT = `
  const port = require("node:fs").readFileSync("port", "utf8");
  fetch("http://127.0.0.1:" + port).then((response) => response.text()).then((text) => console.log("got", text));`;

const READY = 'task.command("node", "server.js").readyWhen({ output: /^listening$/ });';

function withService(configure = READY, more = "") {
  const script = `
    tasks.register("api", Service, (task) => { ${configure} });
    tasks.register("e2e", Exec, (task) => task.command("node", "e2e.js").dependsOn("api"));
    ${more}`;
  return sandbox({ "build.ts": buildScript(script), "server.js": SERVER, "e2e.js": CLIENT });
}

const urlOf = (box, path = "") => `http://127.0.0.1:${box.read("port")}/${path}`;
const answerOf = async (box) => (await fetch(urlOf(box))).text();
const ended = (box, file = "pid") => until(() => !isAlive(box.read(file)));

describe("a service that a task needs", () => {
  test.each(["", "--max-workers=1", "--no-parallel"])("is ready before it and stopped after it %s", async (flag) => {
    const box = withService();
    const result = await box.succeeds(`e2e ${flag}`);
    expect(result.stdout).toContain("got hello");
    expect(result.stdout).toContain("[:api] listening");
    expect(outcomes(result)).toEqual({ ":api": "SUCCESS", ":e2e": "SUCCESS" });
    await ended(box);
  });

  test("may be ready by its port, which must be free", async () => {
    const { port, close } = await listener();
    const box = withService(`task.command("node", "server.js", "${port}").readyWhen({ port: ${port} });`);
    expect((await box.fails("e2e")).stderr).toContain(`Port ${port} is already in use`);
    await close();
    box.write({ port: String(port), "server.js": SERVER.replace('"port"', '"unused"') });
    expect((await box.succeeds("e2e")).stdout).toContain("got hello");
  });

  test("stops as soon as it is no longer needed, while the build goes on", async () => {
    const later = `tasks.register("later", (task) => task.mustRunAfter("e2e").doLast(async () => {
      while (!fs.existsSync(project.file("go"))) await new Promise((resolve) => setTimeout(resolve, 10));
    }));`;
    const box = withService(READY, later);
    const build = resident(box, "e2e later");
    await build.waitFor("got hello");
    await ended(box);
    box.write({ go: "" });
    expect(await build.exit).toBe(0);
  });

  test("serves every task that needs it, in turn", async () => {
    const second = `tasks.register("second", Exec, (task) => task.command("node", "e2e.js").dependsOn("api"));`;
    const { stdout } = await withService(READY, second).succeeds("e2e second");
    expect(stdout.match(/got hello/g)).toHaveLength(2);
    expect(stdout.match(/starting/g)).toHaveLength(1);
  });

  test("is stopped with its children when the task fails", async () => {
    const box = withService('task.shell("node server.js && echo over").readyWhen({ output: /listening/ });');
    await box.write({ "e2e.js": "process.exit(1)" }).fails("e2e");
    await ended(box);
  });

  test("works as the manual shows", async () => {
    const box = withService().write({ "build.ts": snippetsOf("guides/continuous.md")[0] });
    expect((await box.succeeds("e2e")).stdout).toContain("got hello");
  });
});

describe("a service fails the build", () => {
  test.each([0, 3])("by exiting with %i before it is ready", async (status) => {
    const result = await withService()
      .write({ "server.js": `process.exit(${status})` })
      .fails("e2e");
    expect(result.stderr).toContain(`exited with status ${status} before it was ready`);
    expect(outcomes(result)).toEqual({ ":api": "FAILED" });
  });

  test("by exiting while a task needs it", async () => {
    const box = withService().write({
      "e2e.js": `console.log("testing"); setInterval(() => require("fs").existsSync("go") && process.exit(), 10);`,
    });
    const build = resident(box, "e2e");
    await build.waitFor("testing");
    await fetch(urlOf(box, "quit")).catch(() => {});
    await ended(box);
    box.write({ go: "" });
    expect(await build.exit).toBe(1);
    expect(build.output).toContain("while it was still needed");
  });

  test("by not being ready within its timeout", async () => {
    const box = withService('task.command("node", "server.js").readyWhen({ output: /never/ }); task.timeout = 1000;');
    expect(started(await box.fails("e2e"))).toEqual([":api"]);
    if (box.exists("pid")) await ended(box);
  });

  test("when its program does not exist", async () => {
    const result = await withService('task.command("no-such-program");').fails("e2e");
    expect(result.stderr).toContain("no-such-program");
    expect(started(result)).toEqual([":api"]);
  });
});

describe("a service on the command line", () => {
  test.each(["api e2e", "all e2e"])("stays until Ctrl-C: %s", async (words) => {
    const box = withService(READY, 'tasks.register("all", (task) => task.dependsOn("api"));');
    const build = resident(box, words);
    await build.waitFor("got hello");
    expect(await answerOf(box)).toBe("hello");
    expect(await build.interrupt()).toBe(130);
    await ended(box);
  });

  test("fails the build when it exits", async () => {
    const box = withService();
    const build = resident(box, "api e2e");
    await build.waitFor("got hello");
    await fetch(urlOf(box, "quit")).catch(() => {});
    expect(await build.exit).toBe(1);
    expect(build.output).toContain("exited with status 0");
  });

  test("is restarted by --continuous, also after it has crashed", async () => {
    const box = withService(`${READY} task.inputs.file("server.js");`);
    const watch = await watching(box, "api");
    const first = box.read("pid");
    await watch.after(() => box.write({ "server.js": SERVER.replace("hello", "second") }));
    expect(await answerOf(box)).toBe("second");
    await until(() => !isAlive(first));
    await fetch(urlOf(box, "quit")).catch(() => {});
    await watch.waitFor("exited with status 0");
    await watch.after(() => box.write({ "server.js": SERVER }));
    expect(await answerOf(box)).toBe("hello");
    expect(await watch.interrupt()).toBe(130);
    await ended(box);
  });

  test("is not reported as a failure when --continuous restarts it", async () => {
    const box = withService(`${READY} task.inputs.file("server.js");`);
    const watch = await watching(box, "api");
    expect(await watch.after(() => box.write({ "server.js": `${SERVER}\n` }))).not.toContain("BUILD FAILED");
  });
});

describe("in a workspace", () => {
  test.each(["dev", "start", "watch"])("%s scripts are services that stream side by side", async (name) => {
    const scripts = { [`pre${name}`]: SAY, [name]: "node ../../server.js" };
    const box = workspace({ api: { scripts }, web: { scripts } }, { files: { "server.js": SERVER } });
    const build = resident(box, `${name} --max-workers=1`);
    for (const folder of ["api", "web"]) {
      await build.waitFor(`[:packages:${folder}:${name}] listening`);
      expect(build.output).toContain(`ran @shop/${folder} pre${name}`);
    }
    expect(await build.interrupt()).toBe(130);
    for (const folder of ["api", "web"]) await ended(box, `packages/${folder}/pid`);
  });
});

test("a service that is slow to be ready says what it is waiting for", async () => {
  const box = sandbox({
    "build.ts": buildScript(`tasks.register("web", Service, (task) => {
      task.command(process.execPath, "-e", "setTimeout(() => {}, 60000)").readyWhen({ output: /listening/ });
    });`),
  });
  const running = resident(box, "web");
  await running.waitFor("Still waiting");
  expect(running.output).toContain("output that matches /listening/");
});
