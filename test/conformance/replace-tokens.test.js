import { afterAll, beforeAll, expect, test } from "vitest";
import { buildScript, conformanceCases, Sandbox } from "../support/sandbox.js";

const cases = conformanceCases("replace-tokens");
const box = new Sandbox();

beforeAll(async () => {
  box.write(Object.fromEntries(cases.map(({ name, text }) => [`in/${name}`, text])));
  box.write({
    "cases.json": JSON.stringify(cases),
    "build.ts": buildScript(`
      for (const { name, tokens, beginToken, endToken } of JSON.parse(fs.readFileSync(project.file("cases.json"), "utf8"))) {
        tasks.register(name, Copy, (task) => task.from("in/" + name).into("out").filter(replaceTokens(tokens, { beginToken, endToken })));
      }`),
  });
  await box.succeeds(cases.map(({ name }) => name));
});
afterAll(() => box.dispose());

test.each(cases)("$name", ({ name, expect: expected }) => {
  expect(box.read(`out/${name}`)).toBe(expected);
});
