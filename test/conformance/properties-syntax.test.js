import { expect, test } from "vitest";
import { conformanceCases, sandbox } from "../support/sandbox.js";

test.each(conformanceCases("properties-syntax"))("$name", async ({ text, expect: expected }) => {
  const result = await sandbox({ "tsbuild.properties": text }).run("properties --json --show-secrets");
  if (expected.fails) {
    expect(result.exitCode).toBe(1);
    expect(result.stderr).toMatch(/tsbuild\.properties:\d+: \\u must be followed/);
  } else {
    const values = Object.entries(JSON.parse(result.stdout)).map(([name, { value }]) => [name, value]);
    expect(new Map(values)).toEqual(new Map(Object.entries(expected)));
  }
});
