import { expect, test } from "vitest";
import { buildScript, sandbox, started } from "../support/sandbox.js";

const REPEAT = `
  class Repeat extends Task {
    source = "in.txt";
    target = "build/out.txt";
    #times = this.option("times", { type: "number", default: 1, description: "How often to repeat it." });
    #style = this.option("style", { choices: ["plain", "loud"], default: "plain" });
    constructor() {
      super();
      this.inputs.file(() => this.project.file(this.source));
      this.outputs.file(() => this.project.file(this.target));
    }
    async run() {
      const text = (await fs.promises.readFile(this.project.file(this.source), "utf8")).repeat(this.#times());
      fs.writeFileSync(this.project.file(this.target), this.#style() === "loud" ? text.toUpperCase() : text);
    }
  }`;

const build = (body = 'tasks.register("repeat", Repeat);') =>
  sandbox({ "in.txt": "a", "build.ts": buildScript(`${REPEAT}\n${body}`) });

test("a type's own inputs and outputs decide whether it runs", async () => {
  const box = build();
  expect(await box.outcome("repeat")).toBe("SUCCESS");
  expect(await box.outcome("repeat")).toBe("UP_TO_DATE");
  box.write({ "in.txt": "b" });
  await box.succeeds("repeat");
  expect(box.read("build/out.txt")).toBe("b");
  box.remove("build");
  await box.succeeds("repeat");
  expect(box.read("build/out.txt")).toBe("b");
});

test("a lazy path is read after the task has been configured", async () => {
  const box = build(`
    let name = "early";
    tasks.register("repeat", Repeat, (task) => { task.target = () => \`build/\${name}.txt\`; }).get();
    name = "late";`);
  await box.succeeds("repeat");
  expect(box.tree("build")).toEqual({ "late.txt": "a" });
});

test("options are parsed, and are inputs", async () => {
  const box = build();
  await box.succeeds("repeat --times 2 --style=loud");
  expect(box.read("build/out.txt")).toBe("AA");
  expect(await box.outcome("repeat --style loud --times=2")).toBe("UP_TO_DATE");
  await box.succeeds("repeat");
  expect(box.read("build/out.txt")).toBe("a");
});

test("help lists the type and its options", async () => {
  const { stdout } = await build().succeeds("-q help --task repeat");
  expect(stdout).toContain("Repeat");
  expect(stdout).toMatch(/--times.*How often to repeat it/);
});

test.each([
  ["--times many", "many"],
  ["--style odd", "plain"],
  ["--tims 2", "--times"],
])("%s is a wrong command line", async (option, hint) => {
  const result = await build().fails(`repeat ${option}`, { status: 2 });
  expect(result.stderr).toContain(hint);
  expect(result.tasks).toEqual([]);
});

test("its outputs feed another task, and come from the cache", async () => {
  const box = build(`
    const repeat = tasks.register("repeat", Repeat, (task) => { task.cacheable = true; });
    tasks.register("ship", Copy, (task) => task.from(repeat).into("shipped"));`);
  expect(started(await box.succeeds("ship --build-cache"))).toEqual([":repeat", ":ship"]);
  box.remove("build", "shipped");
  expect((await box.succeeds("ship --build-cache")).task(":repeat").outcome).toBe("FROM_CACHE");
  expect(box.tree("shipped")).toEqual({ "out.txt": "a" });
});

test("run comes between doFirst and doLast, and withType reaches subtypes only", async () => {
  const box = build(`
    class Base extends Task { run() { console.log("run", this.name); } }
    class Derived extends Base {}
    tasks.withType(Base, (task) => task.doLast(() => console.log("last")).doFirst(() => console.log("first")));
    tasks.register("derived", Derived);
    tasks.register("plain");`);
  expect((await box.succeeds("-q derived plain")).stdout).toBe("first\nrun derived\nlast\n");
});

test("a type may extend a built-in one, and editing it reruns it", async () => {
  const script = (text) =>
    buildScript(`
      class Publish extends Copy {
        constructor() { super(); this.from("in.txt").into("out").filter((text) => text + "${text}"); }
      }
      tasks.register("publish", Publish);`);
  const box = sandbox({ "in.txt": "a", "build.ts": script("1") });
  await box.succeeds("publish");
  await box.write({ "build.ts": script("2") }).succeeds("publish");
  expect(box.read("out/in.txt")).toBe("a2");
});

test.each([
  ["new Repeat();", "cannot be created with 'new'"],
  ['tasks.register("repeat", class Other {});', "expected a task type, but got class Other"],
  ['tasks.register("repeat", Repeat); tasks.named("repeat", Copy);', "is of type Repeat, not Copy"],
  ['tasks.register("repeat", (task) => { task.option("x", {})(); });', "--x is not known while"],
  ['tasks.register("repeat", Repeat, (task) => { task.source = "absent.txt"; });', "absent.txt"],
])("%s is explained", async (body, message) => {
  expect((await build(body).fails("repeat")).stderr).toContain(message);
});
