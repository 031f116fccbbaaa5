import fs from "node:fs";
import path from "node:path";
import { describe, expect, test } from "vitest";
import { example, outcomes, REPOSITORY, started } from "../support/sandbox.js";

const distinctOutcomes = (result) => [...new Set(Object.values(outcomes(result)))];

describe("examples/workspace", () => {
  /** Links what `pnpm install` would. */
  function installed() {
    const box = example("workspace").install("typescript", "@types/node");
    box.link("node_modules/.bin/tsc", fs.realpathSync(path.join(REPOSITORY, "node_modules/typescript/bin/tsc")));
    box.write({ "node_modules/.bin/tsc.cmd": '@node "%~dp0..\\typescript\\bin\\tsc" %*\r\n' });
    box.link("packages/cart/node_modules/@shop/money", box.path("packages/money"));
    box.link("packages/app/node_modules/@shop/cart", box.path("packages/cart"));
    return box;
  }

  test("compiles and tests, is then entirely up to date, and comes back from the cache", async () => {
    const box = installed();
    const first = await box.succeeds("test");
    expect(first.tasks).toHaveLength(6);
    expect(distinctOutcomes(first)).toEqual(["SUCCESS"]);
    expect(box.read("packages/cart/dist/index.d.ts")).toContain("export declare function total");
    expect(box.read("packages/app/junit.xml")).toContain("lists the items above the total");
    expect(distinctOutcomes(await box.succeeds("test"))).toEqual(["UP_TO_DATE"]);

    for (const name of ["money", "cart", "app"]) box.remove(`packages/${name}/dist`, `packages/${name}/junit.xml`);
    expect(distinctOutcomes(await box.succeeds("test"))).toEqual(["FROM_CACHE"]);

    const source = "packages/money/src/index.ts";
    box.write({ [source]: box.read(source).replace("toFixed(2)", "toFixed(1)") });
    expect((await box.fails("@shop/app:test")).task(":packages:app:test").outcome).toBe("FAILED");
  });

  test("stops at a type error", async () => {
    const box = installed().write({ "packages/money/src/wrong.ts": 'export const a: number = "a";' });
    const result = await box.fails("test");
    expect(result.output).toContain("TS2322");
    expect(started(result)).toEqual([":packages:money:build"]);
  });
});

describe("examples/multi-project", () => {
  test("builds the site, keeps it in step with the pages, and cleans", async () => {
    const box = example("multi-project");
    const first = await box.succeeds("build");
    expect(first.stdout).toContain("The site holds: holidays.html, index.html, site.css");
    expect(box.read("site/build/public/index.html")).toContain("<h1>Welcome</h1>");

    const second = outcomes(await box.succeeds("build"));
    expect(Object.keys(second).filter((task) => second[task] !== "UP_TO_DATE")).toEqual([":site:list"]);

    box.remove("content/pages/holidays.txt");
    expect((await box.succeeds("")).stdout).toContain("The site holds: index.html, site.css");

    await box.succeeds("clean");
    for (const name of ["content", "theme", "site"]) expect(box.exists(`${name}/build`)).toBe(false);
  });

  test("shows its order without running", async () => {
    const box = example("multi-project");
    const { stdout } = await box.succeeds(":site:build -m");
    expect(stdout).toMatch(/:content:render.*:theme:join.*:site:gather.*:site:list/s);
    expect(box.exists("site/build")).toBe(false);
  });
});
