import fs from "node:fs";
import path from "node:path";
import { expect, onTestFinished } from "vitest";
import { readTrace } from "../../packages/runner/src/system/tracing/trace.ts";
import { compiled, folder, node, summarize, trace, tracerTest, tracerTestWith } from "./support.js";

const FILES = { old: "1", other: "2", "src/a": "3", "src/deep/b": "4" };

tracerTest.each([
  ["fs.readFileSync('old')", { old: "file content" }],
  ["fs.statSync('old'); fs.existsSync('no/such')", { old: "file stat", "no/such": "absent stat" }],
  ["fs.existsSync('old/below')", { "old/below": "absent stat" }],
  ["fs.readFileSync('src/../old')", { src: "folder stat", old: "file content" }],
  ["fs.readdirSync('src')", { src: "folder stat listed" }],
  ["fs.writeFileSync('new', ''); fs.readFileSync('new')", { new: "absent changed" }],
  ["fs.writeFileSync('old', ''); fs.readFileSync('old')", { old: "file changed" }],
  ["fs.writeFileSync('old', fs.readFileSync('old'))", { old: "file content changed" }],
  ["for (const f of ['old', 'new']) fs.appendFileSync(f, '!')", { old: "file content changed", new: "absent changed" }],
  ["fs.openSync('old', 'r+')", { old: "file content changed" }],
  ["fs.openSync('old', fs.constants.O_WRONLY)", { old: "file content changed" }],
  ["fs.chmodSync('old', 0o755)", { old: "file content changed" }],
  ["fs.fchmodSync(fs.openSync('old'), 0o755)", { old: "file content changed" }],
  ["fs.copyFileSync('old', 'other')", { old: "file content", other: "file changed" }],
  ["fs.utimesSync('old', 1, 1)", { old: "file stat" }],
  ["fs.unlinkSync('old')", { old: "file changed" }],
  ["fs.renameSync('old', 'other')", { old: "file content changed", other: "file changed" }],
  ["fs.linkSync('old', 'new')", { old: "file content", new: "absent changed" }],
  ["fs.symlinkSync('old', 'new'); fs.readFileSync('new')", { old: "file content", new: "absent changed" }],
  ["fs.mkdir('src', () => {}); fs.unlink('no', () => {})", { src: "folder stat", no: "absent stat" }],
  ["fs.writeFile('no/new', '', () => {})", { no: "absent stat" }],
  ["process.chdir('src'); fs.readFileSync('/proc/self/cwd/a')", { src: "folder stat", "src/a": "file content" }],
  ["fs.writeFileSync('a\\nb é', '')", { "a\nb é": "absent changed" }],
  [
    "fs.mkdirSync('t'); fs.writeFileSync('t/x', ''); fs.renameSync('t', 'out'); fs.readFileSync('out/x')",
    { t: "absent listed changed", "t/x": "absent changed", out: "absent changed", "out/x": "absent changed" },
  ],
  [
    "fs.renameSync('src/deep', 'out')",
    {
      "src/deep": "folder stat listed changed",
      "src/deep/b": "file content changed",
      out: "absent changed",
      "out/b": "absent changed",
    },
  ],
])("reports %s", async (code, expected) => {
  const { uses, whyIncomplete, output } = await trace(folder(FILES), node(code));
  delete uses["package.json"];
  expect({ uses, whyIncomplete, output }).toEqual({ uses: expected, whyIncomplete: [], output: "" });
});

tracerTest("counts each link on the way, as it was at the time", async () => {
  const dir = folder(FILES);
  const links = { first: "second", second: `${dir}/src/deep`, dangling: "made", loop: "loop", unfollowed: "other" };
  for (const [name, target] of Object.entries(links)) fs.symlinkSync(target, path.join(dir, name));
  const { uses, paths } = await trace(dir, "cat first/b first/no first/../a loop; : > dangling; test -h unfollowed");
  expect(uses).toEqual({
    first: "link content",
    second: "link content",
    "src/deep/b": "file content",
    "src/deep/no": "absent stat",
    "src/deep": "folder stat",
    "src/a": "file content",
    loop: "link content",
    dangling: "link content",
    made: "absent changed",
    unfollowed: "link stat",
  });
  expect([...paths.keys()].filter((file) => /^\/(proc|sys|dev)\b/.test(file))).toEqual([]);
});

tracerTest("notices that a folder has become a link", async () => {
  const { uses } = await trace(folder(FILES), "mkdir d; test -e d/a; rmdir d; ln -s src d; cat d/a");
  expect(uses["src/a"]).toBe("file content");
});

tracerTest("reports the interpreters that the kernel opens", async () => {
  const dir = folder({ script: "#! ./inner -x\n" });
  fs.copyFileSync("/bin/true", path.join(dir, "inner"));
  for (const name of ["script", "inner"]) fs.chmodSync(path.join(dir, name), 0o755);
  const { uses, paths } = await trace(dir, { program: "./script", args: [] });
  expect(uses).toEqual({ script: "file content", inner: "file content" });
  expect([...paths.keys()]).toContainEqual(expect.stringMatching(/\/ld-[^/]*\.so/));
});

tracerTest("sees threads and grandchildren, and opens that io_uring would hide", async () => {
  const code = `
    new worker_threads.Worker("require('fs').readFileSync('old')", { eval: true });
    fs.promises.readFile("other");
    child_process.execSync("sh -c 'cat src/a'");`;
  const { uses, whyIncomplete } = await trace(folder(FILES), node(code), {
    env: { ...process.env, UV_USE_IO_URING: "1" },
  });
  expect(uses).toMatchObject({ old: "file content", other: "file content", "src/a": "file content" });
  expect(whyIncomplete).toEqual([]);
});

tracerTestWith("cc")("decodes calls that are relative to a descriptor, or rare", async () => {
  const program = await compiled(`
    int src = open("src", O_PATH);
    unsigned long how[3] = {O_RDONLY};
    syscall(437, src, "a", how, sizeof how);
    renameat2(AT_FDCWD, "old", AT_FDCWD, "other", RENAME_EXCHANGE);
    syscall(SYS_openat, src, NULL, 0);
    syscall(9999);
    open("src/deep/b", O_PATH);`);
  const { uses, whyIncomplete } = await trace(folder(FILES), program);
  expect(whyIncomplete).toEqual([]);
  expect(uses).toEqual({
    src: "folder stat",
    "src/a": "file content",
    old: "file content changed",
    other: "file content changed",
    "src/deep/b": "file stat",
  });
});

tracerTest("folds the logs of several commands in order", async () => {
  const dir = folder(FILES);
  const logs = [(await trace(dir, "cat old > new")).log, (await trace(dir, "cat new > old")).log];
  expect(summarize(readTrace(logs), dir)).toEqual({ old: "file content changed", new: "absent changed" });
});

tracerTest("logs a path once, however often it is read", async () => {
  const { log } = await trace(folder(FILES), node("for (let i = 0; i < 100; i++) fs.readFileSync('src/deep/b')"));
  expect(fs.readFileSync(log, "utf8").match(/src\/deep\/b/g)).toHaveLength(1);
});

tracerTest("files under /dev/shm are traced, and appending to an old one is marked", async () => {
  const dir = fs.mkdtempSync("/dev/shm/tsbuild-tracing-");
  onTestFinished(() => fs.rmSync(dir, { recursive: true }));
  for (const name of ["log", "in"]) fs.writeFileSync(`${dir}/${name}`, "");
  const { paths } = await trace(dir, "cat in >> log; echo > new; echo >> new");
  expect(["in", "log", "new"].map((name) => paths.get(`${dir}/${name}`))).toEqual([
    { before: "file", read: "content" },
    { before: "file", read: "content", changed: true, appended: true },
    { before: "absent", changed: true },
  ]);
});
