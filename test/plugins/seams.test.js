import { expect, test } from "vitest";
import { buildScript, sandbox, settingsScript } from "../support/sandbox.js";

const build = (body, files) => sandbox({ ...files, "build.ts": buildScript(`tasks.register("go"); ${body}`) });
const printed = async (box, args = "go") => (await box.succeeds(`-q ${args}`)).stdout.trim().split("\n");

test("layers go where they are told, and preview changes nothing", async () => {
  const box = build(
    `const { properties } = project;
     const specs = ["home", project.descriptor, "start"].map((after, index) =>
       ({ after, values: { x: "" }, origin: ["after home", "after project", "start"][index] }));
     console.log(properties.preview("acme", specs).filter((layer) => layer.addedBy === "acme").length);
     console.log(properties.explain("x").length);
     properties.addLayers("acme", specs);
     for (const { origin } of properties.explain("x")) console.log(origin);`,
    { "tsbuild.properties": "x=file" },
  );
  const origins = ["-P", "after home", "after project", "tsbuild.properties:1", "start"];
  expect(await printed(box, "go -Px=1")).toEqual(["3", "2", ...origins]);
});

test("a layer may not change a property that has been read", async () => {
  const box = build(
    `project.findProperty("x");
     project.properties.addLayers("acme", [{ after: "home", file: "acme.properties" }]);`,
    { "acme.properties": "x=1" },
  );
  expect((await box.fails("go")).stderr).toMatch(/'x' was read before plugin 'acme'.*acme\.properties:1/);
});

test("a task depends on just the names that it reads from a view", async () => {
  const box = build(`
    const loud = project.properties.view("loud", () =>
      project.properties.layers().flatMap(({ values }) => [...values].map(([name, { value }]) => [name, value + "!"])));
    tasks.named("go", (task) => {
      task.outputs.file("out.txt");
      task.doLast(() => fs.writeFileSync(project.file("out.txt"), loud.x ?? "absent"));
    });`);
  await box.succeeds("go");
  expect(await box.outcome("go -Py=1")).toBe("UP_TO_DATE");
  await box.succeeds("go -Px=1");
  expect(box.read("out.txt")).toBe("1!");
});

test("once is shared by all projects, and lineage runs from the root down", async () => {
  const box = sandbox({
    "settings.ts": settingsScript(`
      settings.include("a:b");
      settings.allProjects((project) => project.build.once("key", () => console.log("computed")));`),
    "a/b/build.ts": buildScript(
      'tasks.register("go"); console.log(project.descriptor.lineage.map((it) => it.path).join());',
    ),
  });
  expect(await printed(box, ":a:b:go")).toEqual(["computed", ":,:a,:a:b"]);
});

test("watch makes a continuous build see a file that was read while configuring", async () => {
  const box = build(
    'project.build.watch("notes.txt"); console.log(fs.readFileSync(project.file("notes.txt"), "utf8"));',
    {
      "notes.txt": "first note",
    },
  );
  const running = box.start("go --continuous");
  await running.waitFor("BUILD SUCCESSFUL");
  box.write({ "notes.txt": "second note" });
  await running.waitFor("BUILD SUCCESSFUL", 2);
  expect(running.output).toContain("second note");
});

test("configureWith gives other projects, silently, and leaves this one alone", async () => {
  const box = build(`
    project.logger.quiet("configured");
    tasks.named("go", (task) => task.doLast(async () => {
      const [other] = await project.build.configureWith({ x: "other" });
      console.log(other.property("x"), other.property("y"), project.property("x"));
    }));`);
  expect(await printed(box, "go -Px=mine -Py=kept")).toEqual(["configured", "other kept mine"]);
});
