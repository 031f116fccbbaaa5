import { describe, expect } from "vitest";
import { buildScript } from "../support/sandbox.js";
import { underNotifier } from "../tracing/support.js";
import { testIn, workspace } from "./support.js";

describe.each(["trace", "package"])("by %s, a task runs again", (mode) => {
  const test = testIn(mode);
  const one = (build, files) => workspace(mode, { a: { build: `mkdir -p dist; ${build} > dist/out` } }, files);

  test("for the output files of a task that it does not depend on", async () => {
    const box = one("cat config/c", {
      ".gitignore": "dist\nconfig",
      "a/templates/c": "@url@",
      "a/build.ts": buildScript(
        'tasks.register("prep", Copy, (task) => task.from("templates").into("config").filter(replaceTokens({ url: project.property("url") })));',
      ),
    });
    for (const url of ["qa", "prod"]) {
      await box.succeeds(`prep build -Purl=${url}`);
      expect(box.read("a/dist/out")).toBe(url);
    }
  });

  test("for a link that leads elsewhere, to the same content", async () => {
    const box = one("readlink current", { "a/one": "", "a/two": "" });
    for (const target of ["one", "two"]) {
      box.remove("a/current").link("a/current", target);
      await box.succeeds("build");
      expect(box.read("a/dist/out")).toBe(`${target}\n`);
    }
  });

  test("for a variable whose name is only like that of a terminal's", async () => {
    const box = one("true");
    const env = {};
    await box.succeeds("build");
    for (const name of ["VITE_SESSION_TIMEOUT", "TERMS_URL", "WINDOW_TITLE", "SSH_HOST"]) {
      env[name] = "1";
      expect(await box.outcome("build", { env }), name).toBe("SUCCESS");
    }
  });
});

testIn("trace", "cc")(
  "a command that needs the seccomp listener for itself gets it, and is never skipped",
  async () => {
    const { program } = await underNotifier("/bin/true");
    const box = workspace("trace", { a: { build: program } });
    expect(await box.outcome("build")).toBe("SUCCESS");
    const again = await box.succeeds("build");
    expect(again.task(":a:build").outcome).toBe("SUCCESS");
    expect(again.stdout).not.toContain("Running it again");
  },
);
