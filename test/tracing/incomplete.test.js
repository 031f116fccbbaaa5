import dgram from "node:dgram";
import { once } from "node:events";
import fs from "node:fs";
import { createRequire } from "node:module";
import net from "node:net";
import path from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { countedConnections } from "../../packages/runner/src/system/tracing/connections.ts";
import { readTrace } from "../../packages/runner/src/system/tracing/trace.ts";
import { tracedCommand } from "../../packages/runner/src/system/tracing/tracer.ts";
import { until } from "../support/sandbox.js";
import { compiled, folder, node, TRACER, trace, tracerTest, tracerTestWith } from "./support.js";

async function serve(...address) {
  const server = net.createServer((socket) => socket.end()).listen(...address);
  onTestFinished(() => server.close());
  await once(server, "listening");
  return server.address();
}

tracerTest("contact with a server that it did not start is reported, with the names that it looked up", async () => {
  const dir = folder();
  const { port } = await serve(0, "127.0.0.1");
  await serve(path.join(dir, "socket"));
  const udp = dgram.createSocket("udp4").bind(0, "127.0.0.1");
  onTestFinished(() => udp.close());
  await once(udp, "listening");
  const code = `
    net.connect(${port}, "127.0.0.1").resume();
    net.connect("socket").resume();
    const udp = dgram.createSocket("udp4").bind(0, "127.0.0.1");
    udp.send("x", ${udp.address().port}, "127.0.0.1", () => udp.close());
    const resolver = new dns.Resolver({ timeout: 50, tries: 1 });
    resolver.setServers(["127.0.0.1:${udp.address().port}"]);
    resolver.resolve4("Stats.example.test", () => {});`;
  const addresses = [`127.0.0.1:${port}`, `${dir}/socket`, `127.0.0.1:${udp.address().port}`];
  const { connections } = await trace(dir, node(code));
  expect(connections.addresses.sort()).toEqual(addresses.sort());
  expect(connections.lookups).toEqual(["stats.example.test"]);
});

test.each([
  [["192.0.2.1:53"], ["a.test", "a.test.lan"], ["A.test:443"], []],
  [["192.0.2.1:53"], ["a.test", "b.test.lan", "b.test"], ["a.test"], ["b.test", "b.test.lan"]],
  [["192.0.2.1:53"], [], ["192.0.2.2"], ["192.0.2.1:53"]],
  [["127.0.0.1:80", "[::1]:80", "127.0.0.1:81"], [], ["localhost:80"], ["127.0.0.1:81"]],
  [["[::ffff:192.0.2.2]:80", "[2001:db8::1]:80"], [], ["192.0.2.2", "2001:DB8:0::1"], []],
  [["/no/where/a.sock", "/no/b.sock", "@c"], [], ["./a.sock", "@c"], ["/no/b.sock"]],
])("of %j and lookups of %j, ignoring %j leaves %j", async (addresses, lookups, ignored, left) => {
  const reasons = await countedConnections({ addresses, lookups }, ignored, "/no/where");
  expect(reasons.map((reason) => /ignoreConnections\("(.*)"\)/.exec(reason)[1])).toEqual(left);
});

tracerTest("its own servers, a missing socket and looking up localhost are not", async () => {
  const code = `
    for (const address of [{ port: 0, host: "localhost" }, { path: "own" }, { path: "\\0tsbuild" + process.pid }]) {
      const server = net.createServer((socket) => socket.end("hi ") && server.close()).listen(address, () =>
        net.connect({ ...address, port: server.address().port }).pipe(process.stdout));
    }
    const udp = dgram.createSocket("udp4").on("message", () => udp.close());
    udp.bind(0, "127.0.0.1", () => udp.send("x", udp.address().port, "127.0.0.1"));
    net.connect("missing").on("error", () => {});`;
  const { whyIncomplete, connections, uses, output } = await trace(folder(), node(code));
  expect({ whyIncomplete, connections, output }).toEqual({ whyIncomplete: [], output: "hi hi hi " });
  expect(uses).toMatchObject({ own: "absent changed", missing: "absent stat" });
});

tracerTest.each([
  ["read answer", ["it read from the keyboard"]],
  ["read answer < /dev/tty", ["it read from the keyboard"]],
  ["exec 7<&0 0</dev/null; head -n 1 <&7", ["it read from the keyboard"]],
  [`${process.execPath} -e 'process.stdin.once("data", () => process.exit())'`, ["it read from the keyboard"]],
  [`${process.execPath} -p process.stdin.isTTY`, []],
  ["test -t 0 && : < /dev/tty && echo piped | cat", []],
])("on a terminal, %s", async (line, whyIncomplete) => {
  const log = path.join(folder(), "log");
  const { program, args } = tracedCommand(TRACER, log, { line });
  const terminal = createRequire(import.meta.url)("@lydell/node-pty").spawn(program, args, {});
  terminal.write("yes\n");
  const { exitCode } = await new Promise((resolve) => terminal.onExit(resolve));
  expect({ exitCode, whyIncomplete: readTrace([log]).whyIncomplete }).toEqual({ exitCode: 0, whyIncomplete });
});

tracerTest("on a terminal, other reads do not stop the command", async () => {
  const dir = folder({ data: "x".repeat(5000) });
  const code = `const fd = fs.openSync("data"); while (fs.readSync(fd, Buffer.alloc(1)));
    fs.writeFileSync("stops", String(process.resourceUsage().voluntaryContextSwitches));`;
  const { program, args } = tracedCommand(TRACER, path.join(dir, "log"), node(code));
  const terminal = createRequire(import.meta.url)("@lydell/node-pty").spawn(program, args, { cwd: dir });
  await new Promise((resolve) => terminal.onExit(resolve));
  expect(Number(fs.readFileSync(path.join(dir, "stops"), "utf8"))).toBeLessThan(5000);
});

tracerTest(
  "a process that is left running makes the trace incomplete, holds nothing up, and goes on working",
  async () => {
    const dir = folder({ go: "" });
    const { whyIncomplete, code } = await trace(
      dir,
      "(while test -e go; do sleep 0.05; done; echo late > done) >/dev/null 2>&1 &",
    );
    expect({ whyIncomplete, code }).toEqual({ whyIncomplete: ["it left a process running"], code: 0 });
    fs.rmSync(path.join(dir, "go"));
    await until(() => fs.existsSync(path.join(dir, "done")));
  },
);

tracerTest("a helper that ends with its parent is not, and its last writes count", async () => {
  const code = `child_process.spawn("sh", ["-c", "read line; : > last"]).unref(); process.exit()`;
  expect(await trace(folder(), node(code))).toMatchObject({ whyIncomplete: [], uses: { last: "absent changed" } });
});

tracerTest("a name that is not UTF-8 makes the trace incomplete", async () => {
  const { whyIncomplete } = await trace(folder(), node("fs.existsSync(Buffer.from([0x61, 0xff]))"));
  expect(whyIncomplete).toEqual([expect.stringContaining("whose name is not UTF-8")]);
});

tracerTestWith("cc").runIf(process.arch === "x64")("a call of another ABI makes the trace incomplete", async () => {
  const program = await compiled(`int pid; __asm__ volatile("int $0x80" : "=a"(pid) : "a"(20)); return 0;`);
  const { whyIncomplete, signal } = await trace(folder(), program);
  // A kernel without 32-bit support refuses the instruction.
  expect(whyIncomplete).toEqual(signal ? [] : ["it ran a program for another architecture"]);
});
