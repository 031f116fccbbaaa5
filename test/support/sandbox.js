import { execFileSync, spawn } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { runBuild } from "@tsbuild/runner/testkit";
import { expect, onTestFinished } from "vitest";

export const REPOSITORY = path.resolve(import.meta.dirname, "..", "..");
export const COMMAND = path.join(REPOSITORY, "packages", "runner", "bin", "tsbuild.cjs");

const IMPORTS = `import * as fs from "node:fs"; import { propertiesPlugin } from "@tsbuild/properties-plugin"; import { basePlugin, BuildError, Copy, definePlugin, Delete, Exec, Generate, replaceTokens, Service, Sync, Tar, Task, workspacePlugin, Zip, DEFINE } from "@tsbuild/runner";`;

/** A build.ts whose body starts on line 2, with `project`, `tasks`, `fs` and every export in scope. */
export function buildScript(body, imports = "") {
  const header = `${IMPORTS.replace("DEFINE", "defineBuild")} ${imports}`;
  return `${header} export default defineBuild(async (project) => { const { tasks } = project;\n${body}\n});\n`;
}

/** A settings.ts or init script whose body starts on line 2. */
export function settingsScript(body, imports = "") {
  const header = `${IMPORTS.replace("DEFINE", "defineSettings")} ${imports}`;
  return `${header} export default defineSettings(async (settings) => {\n${body}\n});\n`;
}

export const WITH_PLUGIN = settingsScript("settings.apply(propertiesPlugin);");

/** A folder with these files and a user home of its own, both removed when the test ends. */
export function sandbox(files = {}) {
  const box = new Sandbox();
  onTestFinished(() => box.dispose());
  return box.write(files);
}

/** A copy of one of the examples, without anything that running it in place has left. */
export function example(name) {
  const box = sandbox();
  const source = path.join(REPOSITORY, "examples", name);
  const isGenerated = (file) =>
    /(^|[\\/])(node_modules|\.tsbuild|dist|build|config)$/.test(path.relative(source, file));
  fs.cpSync(source, box.dir, { recursive: true, filter: (file) => !isGenerated(file) });
  return box;
}

/** A build behaves differently in CI, and these tests may themselves run there. */
const OUTSIDE_CI = Object.fromEntries(
  Object.keys(process.env)
    .filter((name) => /^(?:CI$|CI_|GITHUB_|GITLAB_|TF_BUILD$)/.test(name))
    .map((name) => [name, undefined]),
);

export class Sandbox {
  /** Holds the project folder and the user home. */
  base = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), "tsbuild-test-")));
  dir = path.join(this.base, "project");
  home = path.join(this.base, "home");
  #children = [];

  constructor() {
    fs.mkdirSync(this.dir);
  }

  path(name) {
    return path.resolve(this.dir, name);
  }

  /** `../home/x` writes into the user home. */
  write(files) {
    for (const [name, content] of Object.entries(files)) {
      fs.mkdirSync(path.dirname(this.path(name)), { recursive: true });
      fs.writeFileSync(this.path(name), content);
    }
    return this;
  }

  read(name, encoding = "utf8") {
    return fs.readFileSync(this.path(name), encoding);
  }

  exists(name) {
    return fs.lstatSync(this.path(name), { throwIfNoEntry: false }) !== undefined;
  }

  remove(...names) {
    for (const name of names) fs.rmSync(this.path(name), { recursive: true, force: true });
    return this;
  }

  link(name, target) {
    fs.mkdirSync(path.dirname(this.path(name)), { recursive: true });
    fs.symlinkSync(target, this.path(name));
  }

  /** Makes packages of the repository importable, as if they were installed. */
  install(...names) {
    for (const name of names)
      this.link(`node_modules/${name}`, fs.realpathSync(path.join(REPOSITORY, "node_modules", name)));
    return this;
  }

  /** The text of every file below a folder, by relative path. */
  tree(name) {
    const names = this.exists(name) ? fs.readdirSync(this.path(name), { recursive: true }) : [];
    const files = names.filter((each) => fs.lstatSync(path.join(this.path(name), each)).isFile()).sort();
    return Object.fromEntries(files.map((each) => [each.replaceAll(path.sep, "/"), this.read(path.join(name, each))]));
  }

  /** The texts of the files that builds have kept aside. */
  kept() {
    return Object.values(this.tree("../home/kept"));
  }

  env(added = {}) {
    const fakeHome = path.join(this.base, "user");
    return {
      TSBUILD_USER_HOME: this.home,
      HOME: fakeHome,
      USERPROFILE: fakeHome,
      NODE_EXTRA_CA_CERTS: undefined,
      FORCE_COLOR: undefined,
      ...OUTSIDE_CI,
      ...added,
    };
  }

  /** Runs the real command. `args` is an array, or a string that is split at spaces. */
  run(args, { cwd = ".", env, packages } = {}) {
    return runBuild({ projectDir: this.path(cwd), args: split(args), env: this.env(env), packages });
  }

  async succeeds(args, options) {
    const result = await this.run(args, options);
    expect(result.exitCode, result.output).toBe(0);
    return result;
  }

  async fails(args, { status = 1, ...options } = {}) {
    const result = await this.run(args, options);
    expect(result.exitCode, result.output).toBe(status);
    return result;
  }

  /** The outcome of the last task of a build that succeeds. */
  async outcome(args, options) {
    return (await this.succeeds(args, options)).tasks.at(-1).outcome;
  }

  /** Starts the command, for a test that has to act while it runs. */
  start(args, { cwd = ".", env, nodeArgs = [] } = {}) {
    const inherited = Object.entries(process.env).filter(([name]) => !name.startsWith("TSBUILD_"));
    const child = spawn(process.execPath, [...nodeArgs, COMMAND, ...split(args)], {
      cwd: this.path(cwd),
      env: { ...Object.fromEntries(inherited), ...this.env(env) },
      stdio: ["ignore", "pipe", "pipe"],
    });
    const running = {
      child,
      output: "",
      exit: new Promise((resolve) => child.on("close", (code, signal) => resolve(code ?? signal))),
      count: (text) => running.output.split(text).length - 1,
      waitFor: (text, times = 1) =>
        until(
          () => running.count(text) >= times,
          () => `${text} in:\n${running.output}`,
        ),
    };
    for (const stream of [child.stdout, child.stderr])
      stream.setEncoding("utf8").on("data", (text) => (running.output += text));
    this.#children.push(child);
    return running;
  }

  git(...args) {
    const identity = ["-c", "user.name=test", "-c", "user.email=test@example.com", "-c", "init.defaultBranch=main"];
    return execFileSync("git", [...identity, ...args], {
      cwd: this.dir,
      env: { ...process.env, ...this.env() },
      encoding: "utf8",
      stdio: "pipe",
    });
  }

  commitAll() {
    if (!this.exists(".git")) this.git("init");
    this.git("add", "-A");
    this.git("commit", "--allow-empty", "-m", "Change");
    return this;
  }

  dispose() {
    for (const child of this.#children) child.kill("SIGKILL");
    fs.rmSync(this.base, { recursive: true, force: true, maxRetries: 5 });
  }
}

const split = (args) => (Array.isArray(args) ? args : args.split(" ").filter(Boolean));

export async function until(condition, describe = () => String(condition)) {
  for (const deadline = Date.now() + 60_000; !(await condition()); ) {
    if (Date.now() > deadline) throw new Error(`Gave up waiting for ${describe()}`);
    await new Promise((resolve) => setTimeout(resolve, 10));
  }
}

/** The paths of the tasks that started, in order. */
export const started = (result) => result.tasks.map((task) => task.path);

export const outcomes = (result) => Object.fromEntries(result.tasks.map((task) => [task.path, task.outcome]));

export function conformanceCases(name) {
  return JSON.parse(fs.readFileSync(path.join(REPOSITORY, "test", "conformance", `${name}.json`), "utf8")).cases;
}
