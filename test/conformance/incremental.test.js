import fs from "node:fs";
import { expect, test } from "vitest";
import { buildScript, conformanceCases, sandbox } from "../support/sandbox.js";

const OUTCOMES = { executed: "SUCCESS", "up-to-date": "UP_TO_DATE", failed: "FAILED" };

const EDITS = {
  write: (box, name, text) => box.write({ [name]: text }),
  delete: (box, name) => box.remove(name),
  mkdir: (box, name) => fs.mkdirSync(box.path(name), { recursive: true }),
  rename: (box, from, to) => fs.renameSync(box.path(from), box.path(to)),
  touch: (box, name) => fs.utimesSync(box.path(name), new Date(), new Date()),
  writeKeepingMtime(box, name, text) {
    const { atime, mtime } = fs.statSync(box.path(name));
    box.write({ [name]: text });
    fs.utimesSync(box.path(name), atime, mtime);
  },
};

const scriptFor = (task) =>
  buildScript(`
    const { inputFiles = [], inputDirs = [], inputProperties = [], outputFiles = [], outputDirs = [] } = ${JSON.stringify(task)};
    tasks.register("gen", (task) => {
      task.inputs.files(...inputFiles);
      for (const dir of inputDirs) task.inputs.dir(dir);
      for (const name of inputProperties) task.inputs.property(name, project.findProperty(name));
      for (const file of outputFiles) task.outputs.file(file);
      for (const dir of outputDirs) task.outputs.dir(dir);
      task.doLast(() => {
        for (const file of [...outputFiles, ...outputDirs.map((dir) => dir + "/result.txt")]) fs.writeFileSync(project.file(file), "generated");
        if (process.env.FAIL) throw new Error("It was meant to fail.");
      });
    });`);

test.each(conformanceCases("incremental"))("$name", async ({ task, files, steps }) => {
  const box = sandbox({ ...files, "build.ts": scriptFor(task) });
  const seen = [];
  for (const step of steps) {
    for (const [edit, ...args] of step.do) EDITS[edit](box, ...args);
    seen.push(
      (await box.run(["gen", ...step.args], { env: { FAIL: step.fail ? "1" : undefined } })).task(":gen")?.outcome,
    );
  }
  expect(seen).toEqual(steps.map((step) => OUTCOMES[step.expect]));
});
