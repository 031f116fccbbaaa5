import { expect, test } from "vitest";
import { buildScript, sandbox, until, WITH_PLUGIN } from "../support/sandbox.js";
import { json, workspace } from "../workspace/support.js";
import { inTmux, terminal } from "./support.js";

const exec = (name, use, line, more = "") =>
  `tasks.register("${name}", Exec, (task) => { task.shell(${json(line)}); ${use && `task.terminal = "${use}";`} ${more} });`;
const build = (tasks, files = {}) => sandbox({ "build.ts": buildScript(tasks.join("\n")), ...files });

/** Prints which of its streams are terminals. */
const probe = (name) => `s=; for n in 0 1 2; do if [ -t $n ]; then s=$s$n; fi; done; echo "${name} has <$s>"`;
const PROBES = ["", "none", "output", "interactive"].map((use) => exec(use || "plain", use, probe(use || "plain")));

inTmux("each value gives a command its share of the terminal, unless the output is redirected", async () => {
  const box = build(PROBES);
  const window = terminal(box);
  expect(await window.run("tsbuild plain none output interactive")).toBe(0);
  for (const line of ["plain has <>", "none has <>", "output has <12>", "interactive has <012>"])
    expect(window.history()).toContain(`${line}\n`);
  await window.run("tsbuild output > log");
  expect(box.read("log")).toContain("output has <>");
});

inTmux("a workspace's script has one for its output, and with --interactive the keyboard", async () => {
  const window = terminal(workspace({ app: { scripts: { test: probe("test") } } }));
  await window.run("tsbuild test");
  expect(window.history()).toContain("test has <12>");
  await window.run("tsbuild test --interactive");
  expect(window.history()).toContain("test has <012>");
});

inTmux("without the library, commands get pipes, and a question can still be answered", async () => {
  const refuse = `const Module = require("node:module"), load = Module._load;
    Module._load = (name, ...rest) => { if (name.includes("node-pty")) throw new Error("missing"); return load(name, ...rest); };`;
  const box = build([...PROBES, exec("ask", "interactive", 'echo "Name?"; read name; echo "Hi $name"')], {
    "refuse.cjs": refuse,
  });
  const window = terminal(box, { env: { NODE_OPTIONS: `--require ${box.path("refuse.cjs")}` } });
  window.start("tsbuild output ask");
  await window.shows("Name?");
  window.enter("Ada");
  expect(await window.status()).toBe(0);
  expect(window.history()).toMatch(/output has <>[\s\S]*Hi Ada/);
});

test("a wrong value is refused where it is set", async () => {
  const { stderr } = await build([exec("a", "yes", "true")]).fails("a");
  expect(stderr).toMatch(/terminal must be "none", "output" or "interactive"[\s\S]*build\.ts:2/);
});

inTmux("the end of fast output is not lost, and a missing program is named", async () => {
  const names = Array.from({ length: 12 }, (_, index) => `t${index}`);
  const missing = 'tasks.register("missing", Exec, (task) => { task.command("no-such").terminal = "output"; });';
  const window = terminal(build([...names.map((name) => exec(name, "output", "seq -f é%g 3000")), missing]));
  expect(await window.run(`tsbuild --any-order --max-workers=4 ${names.join(" ")}`)).toBe(0);
  const block = Array.from({ length: 3000 }, (_, index) => `é${index + 1}\n`).join("");
  expect(window.history().split(block)).toHaveLength(names.length + 1);
  expect(await window.run("tsbuild missing")).toBe(1);
  expect(window.screen()).toContain("The program 'no-such' was not found.");
});

inTmux("nothing waits for a key, clears the screen, or inherits a terminal that is not its own", async () => {
  const line = [
    "git log",
    "cat",
    "(read x < /dev/tty) 2> /dev/null",
    String.raw`printf '\033[2J\033[3J\033[H\033c\033[?25l\033[?1049hafter\n'`,
    "ls -l /dev/fd/ | grep -c ptmx",
    "true",
  ].join("; ");
  const box = build([exec("a", "output", line)]);
  box.commitAll();
  box.git("config", "core.pager", "sleep 1000");
  const window = terminal(box, { env: { PAGER: "sleep 1000" } });
  expect(await window.run("tsbuild a")).toBe(0);
  expect(window.screen()).toMatch(/> Task :a\ncommit [\s\S]*Change\nafter\n0\n/);
  expect(window.tmux("display", "-p", "#{cursor_flag}#{alternate_on}")).toBe("10\n");
});

inTmux("secrets stay masked: over several lines, with a colour inside, and when typed", async () => {
  const secrets = 'task.env({ KEY: project.property("sshKey"), WORD: project.property("password") });';
  const line = 'echo "<$KEY>"; echo "<$WORD>" | grep --color=always hunt';
  const box = build(
    [exec("a", "output", line, secrets), exec("b", "interactive", `${line}; echo ready; read x; echo "[$x]"`, secrets)],
    {
      "settings.ts": WITH_PLUGIN,
      "tsbuild.properties": "password=hunter2-long\nsshKey=first-part\\nsecond-part",
    },
  );
  const window = terminal(box);
  window.start("tsbuild a b");
  await window.shows("ready");
  window.enter("hunter2-long");
  await window.status();
  expect(window.history().match(/[<[]\*{6}[>\]]/g)).toHaveLength(5);
  expect(window.history()).not.toMatch(/hunter|-part/);
});

inTmux("the size follows the window", async () => {
  const script = `const say = () => console.log("size", process.stdout.columns, process.stdout.rows);
    say(); process.stdout.on("resize", () => { say(); process.exit(); }); setTimeout(() => {}, 60000);`;
  const window = terminal(build([exec("a", "output", "node size.cjs")], { "size.cjs": script }));
  window.start("tsbuild a -t");
  await window.shows("size 100 30");
  window.tmux("resize-window", "-x", "70", "-y", "20");
  await window.shows("size 70 20");
});

inTmux("a task is as cached off a terminal as on one, and its replayed output is plain there", async () => {
  const line = String.raw`if [ -t 1 ]; then printf 'draft\r\033[K\033[32mgreen\033[0m\n'; fi; echo made > out`;
  const box = build([exec("a", "output", line, 'task.outputs.file("out"); task.cacheable = true;')]);
  const window = terminal(box);
  await window.run("tsbuild a");
  expect(window.history("-e")).toMatch(/\[32m\S*green/);
  box.remove("out");
  expect((await box.succeeds("a")).stdout).toMatch(/^> Task :a FROM-CACHE\ngreen\n/);
});

inTmux("a command is observed through its terminal, but not when it reads the keyboard", async () => {
  const observed = "task.observed = true;";
  const box = build(
    [
      exec("a", "output", "[ -t 1 ] && cp in out", observed),
      exec("b", "interactive", "echo Name:; read x; echo $x > name", observed),
    ],
    { in: "one", ".gitignore": "out\nname\n" },
  );
  const window = terminal(box);
  await window.run("tsbuild a; tsbuild a");
  expect(window.screen()).toMatch(/1 executed[\s\S]*1 up-to-date/);
  box.write({ in: "two" });
  await window.run("tsbuild a");
  expect(box.read("out")).toBe("two");
  for (const name of ["Ada", "Bob"]) {
    await window.run("clear");
    window.start("tsbuild b");
    await window.shows("Name:");
    window.enter(name);
    await window.status();
    expect(box.read("name")).toBe(`${name}\n`);
  }
});

inTmux.each(["", "-t"])("interactive tasks ask in turn, while other output waits %s", async (flag) => {
  const ask = (name) =>
    exec(name, "interactive", `touch asking; printf '${name}? '; read x < /dev/tty; echo "${name} is $x"`);
  const box = build([
    ask("one"),
    ask("two"),
    exec("noise", "", "until [ -e asking ]; do sleep 0.02; done; echo noisy; touch said"),
  ]);
  const window = terminal(box);
  window.start(`tsbuild one two noise --any-order --max-workers=3 ${flag}`);
  await until(() => box.exists("said"));
  expect((await window.shows("one?")).trimEnd()).toMatch(/> Task :one\none\?$/);
  window.enter("1");
  await window.shows("two?");
  window.enter("2");
  const screen = await window.shows("BUILD SUCCESSFUL");
  for (const block of ["one? 1\none is 1\n", "two? 2\ntwo is 2\n", "> Task :noise\nnoisy\n"])
    expect(screen).toContain(block);
});

inTmux.each([
  ["Ctrl-C", 130, (window) => window.press("C-c")],
  ["the command's death", 1, (_, box) => process.kill(Number(box.read("pid")), "SIGKILL")],
  // What the shell says then may still land on the alternate screen.
  ["SIGKILL", undefined, (_, box) => process.kill(Number(box.read("parent")), "SIGKILL")],
  ["SIGTERM", 130, (_, box) => process.kill(Number(box.read("parent")), "SIGTERM")],
])("the terminal is restored after %s", async (_, status, end) => {
  const line = String.raw`echo $$ > pid; echo $PPID > parent; stty -echo; printf '\033[?1049h\033[?25lup\n'; exec sleep 100`;
  const box = build([exec("a", "interactive", line)]);
  const window = terminal(box, { shell: "sh" });
  await window.run("stty -g > before");
  window.start("tsbuild a");
  await window.shows(/^up$/m);
  end(window, box);
  if (status) expect(await window.status()).toBe(status);
  await until(() => window.tmux("display", "-p", "#{cursor_flag}#{alternate_on}") === "10\n");
  await window.run("stty -g > after");
  expect(box.read("after")).toBe(box.read("before"));
});

inTmux("Ctrl-C works between an interactive task's commands", async () => {
  const after =
    'task.doLast(() => new Promise((resolve) => { console.log("waiting"); setTimeout(resolve, 100_000); }));';
  const window = terminal(build([exec("a", "interactive", "true", after)]));
  window.start("tsbuild a");
  await window.shows("waiting");
  window.press("C-c");
  expect(await window.status()).toBe(130);
});

inTmux("off a terminal, only an interactive task reads tsbuild's input", async () => {
  const box = build([exec("a", "output", "cat > a"), exec("b", "interactive", "cat > b")]);
  await terminal(box).run("echo yes | tsbuild a b > log 2>&1");
  expect([box.read("a"), box.read("b")]).toEqual(["", "yes\n"]);
});
