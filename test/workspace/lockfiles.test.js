import fs from "node:fs";
import { expect, test } from "vitest";
import {
  installMismatch,
  installRecordsOf,
  lockfilePart,
} from "../../packages/runner/src/system/lockfiles/lockfile.ts";
import { testWith } from "../support/programs.js";
import { sandbox } from "../support/sandbox.js";
import { MANAGERS, runnerOf } from "./managers.js";
import { registry } from "./registry.js";
import { json } from "./support.js";

const NAMES = ["app", "lib", "other"];
const FIELDS = {
  middle: { dependencies: { "@deep/leaf": "^1.0.0" }, optionalDependencies: { native: "1.0.0" } },
  native: { os: ["aix"] },
};
const LOCKFILES = { npm: "package-lock.json", pnpm: "pnpm-lock.yaml" };
const differing = (before, after) => NAMES.filter((_, index) => before[index] !== after[index]);

for (const [manager, { needs, program, files, install }] of Object.entries(MANAGERS)) {
  testWith(needs)(`${manager}: a package counts its own part of the lockfile, and of the install`, async () => {
    const url = await registry(["1.0.0", "1.1.0"], FIELDS);
    const manifest = (name, dependencies) => ({
      [`packages/${name}/package.json`]: json({ name, version: "1.0.0", dependencies }),
    });
    const box = sandbox({
      ...files(["packages/*"], url),
      ...manifest("app", { lib: manager === "pnpm" ? "workspace:*" : "^1.0.0" }),
      ...manifest("lib", { middle: "1.0.0" }),
      ...manifest("other", { alias: "npm:lone@1.0.0" }),
    });
    const editRoot = (fields) =>
      box.write({ "package.json": json({ ...JSON.parse(box.read("package.json")), ...fields }) });
    editRoot({ devDependencies: { tool: "1.0.0" } });
    const run = runnerOf(box, program());
    const lockfile = box.path(LOCKFILES[manager] ?? "yarn.lock");
    const parts = (text) => NAMES.map((name) => lockfilePart(lockfile, box.path(`packages/${name}`), text));
    const mismatched = () => NAMES.filter((name) => installMismatch(lockfile, box.path(`packages/${name}`)));

    await run(...install);
    const [first, text] = [parts(), fs.readFileSync(lockfile, "utf8")];
    const record = installRecordsOf(lockfile).find((file) => fs.existsSync(file));
    const firstRecord = fs.readFileSync(record);
    expect(new Set(first).size).toBe(3);
    expect(mismatched()).toEqual([]);
    expect(parts(text.replaceAll("\n", "\r\n"))).toEqual(first);
    expect(
      differing(
        first,
        parts(
          text
            .replaceAll(/(tool[@/-]+(?:npm:|tool-)?)1\.0\.0/g, "$11.1.0")
            .replace(/("node_modules\/tool": {\s+"version": ")1/, "$12"),
        ),
      ),
    ).toEqual(NAMES);

    const overrides = { "@deep/leaf": "1.0.0" };
    editRoot({ npm: { overrides }, pnpm: { pnpm: { overrides } } }[manager] ?? { resolutions: overrides });
    // npm applies a new override only to a new lockfile.
    if (manager === "npm") for (const each of ["package-lock.json", "node_modules"]) box.remove(each);
    await run(...install);
    expect(differing(first, parts())).toEqual(["app", "lib"]);
    expect(mismatched()).toEqual([]);

    // As after a pull, before the install.
    fs.writeFileSync(record, firstRecord);
    expect(mismatched()).toEqual(["app", "lib"]);
    fs.writeFileSync(record, "[unknown");
    expect(mismatched()).toEqual(NAMES);
    fs.rmSync(record);
    expect(mismatched()).toEqual([]);
  });
}

test.each(["pnpm-lock.yaml", "package-lock.json", "yarn.lock", "bun.lock"])("an unknown %s counts whole", (name) => {
  const box = sandbox({ "package.json": "{}" });
  const part = (text) => lockfilePart(box.path(name), box.dir, text);
  for (const text of ['{"lockfileVersion":99,"v":1}\n', "<<<<<<< 1\n[\n"]) {
    expect(part(text)).not.toBe(part(text.replace("1", "2")));
    expect(part(text)).toBe(part(text.replaceAll("\n", "\r\n")));
  }
});

test("Bun: a package gets the nearest entry of each name", () => {
  const box = sandbox();
  const lock = (version) =>
    json({
      lockfileVersion: 1,
      workspaces: {
        "": {},
        app: { name: "app", dependencies: { lib: "workspace:*" } },
        lib: { name: "lib", dependencies: { leaf: "^2.0.0" } },
        other: { name: "other", dependencies: { leaf: "1.0.0" } },
      },
      packages: {
        lib: ["lib@workspace:lib"],
        leaf: ["leaf@1.0.0", "", {}, "sha512-a"],
        "lib/leaf": [`leaf@${version}`, "", {}, "sha512-b"],
      },
    });
  const parts = (text) => NAMES.map((name) => lockfilePart(box.path("bun.lock"), box.path(name), text));
  expect(differing(parts(lock("2.0.0")), parts(lock("2.0.1")))).toEqual(["app", "lib"]);
});
