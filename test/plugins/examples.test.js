import { generateKeyPairSync } from "node:crypto";
import { once } from "node:events";
import http from "node:http";
import { describe, expect, onTestFinished, test } from "vitest";
import { example, outcomes } from "../support/sandbox.js";
import { outputOf, typeErrors, withTools } from "./tools.js";

test.each(["inline", "buildsrc", "included-build", "standalone", "release"])("plugin-%s type-checks", async (name) => {
  expect(await typeErrors(withTools(example(`plugin-${name}`)))).toBe("");
});

test("plugin-inline greets, and writes to the chosen file", async () => {
  const box = example("plugin-inline");
  expect((await box.succeeds("-q hello sayGreeting")).stdout).toBe("Hi from tsbuild\nHello, world!\n");
  expect(await box.outcome("greet")).toBe("UP_TO_DATE");
  await box.succeeds("greet --who Ada -PgreetingFile=hi.txt");
  expect(box.read("build/hi.txt")).toBe("Hello, Ada!\n");
});

test("plugin-buildsrc counts as each project's extension says", async () => {
  const box = example("plugin-buildsrc");
  await box.succeeds("check");
  expect(JSON.parse(box.read("app/build/lines.json"))).toEqual({ ts: 3, css: 3 });
  expect(JSON.parse(box.read("lib/build/lines.json"))).toEqual({ ts: 4 });

  box.write({ "lib/src/deep/more.ts": "one\r\n\r\ntwo" });
  const result = await box.succeeds("check");
  expect(outcomes(result)).toMatchObject({ ":app:countLines": "UP_TO_DATE", ":lib:countLines": "SUCCESS" });
  expect(result.stdout).toContain("lib ts: 6");
});

test("plugin-included-build checks and adds headers, and builds the plugin", async () => {
  const box = example("plugin-included-build").write({ "src/cli.ts": "#!/usr/bin/env node\nexport {};\n" });
  box.remove("tsconfig.json"); // The import must not rely on its paths.
  const cart = box.read("src/cart.ts");
  expect((await box.fails("check")).stderr).toMatch(/No licence header in src.cli\.ts\./);

  await box.succeeds("applyLicense build");
  expect(box.read("src/cli.ts")).toBe("#!/usr/bin/env node\n// SPDX-License-Identifier: MIT\n\nexport {};\n");
  expect(box.read("src/cart.ts")).toBe(cart);
  const packed = await outputOf(box, "tar", ["-tzf", "tools/license/plugin/build/license-plugin-1.0.0.tgz"]);
  expect(packed).toContain("package/src/index.ts");
});

test("plugin-standalone passes its unit test and its functional test", async () => {
  expect((await withTools(example("plugin-standalone")).succeeds("check")).output).toMatch(/pass 2$/m);
});

describe("plugin-release", () => {
  test("passes its own test", async () => {
    expect((await withTools(example("plugin-release")).succeeds("check")).output).toMatch(/pass 1$/m);
  });

  test("names all missing properties before anything runs", async () => {
    const result = await example("plugin-release").fails("release");
    for (const name of ["signingKeyFile", "uploadUrl", "uploadToken", "webhookUrl"])
      expect(result.stderr).toContain(name);
    expect(result.tasks).toEqual([]);
  });

  test("announces no failed upload, and uploads each version once", async () => {
    const requests = [];
    const server = http.createServer((request, response) => {
      requests.push(request.url);
      request.resume().on("end", () => response.writeHead(requests.length === 1 ? 503 : 200).end('{"link":"here"}'));
    });
    await once(server.listen(0, "127.0.0.1"), "listening");
    onTestFinished(() => server.close());
    const origin = `http://127.0.0.1:${server.address().port}`;
    const box = example("plugin-release").write({
      "key.pem": generateKeyPairSync("ed25519").privateKey.export({ type: "pkcs8", format: "pem" }),
      "../home/tsbuild.properties": `signingKeyFile=key.pem\nuploadUrl=${origin}/upload\nuploadToken=test-token`,
    });
    const release = `release -PwebhookUrl=${origin}/hook`;

    expect((await box.fails(release)).stderr).toContain("The upload server answered 503");
    await box.succeeds(release);
    await box.succeeds(release);
    expect(requests).toEqual(["/upload", "/upload", "/hook", "/hook"]);

    await box.succeeds("release -Pannounce=false -Pversion=2.0.0");
    expect(requests.slice(4)).toEqual(["/upload"]);
    const listing = await outputOf(box, "unzip", ["-Z1", "build/release/shop-2.0.0.zip"]);
    expect(listing).toBe("package.json\nsrc/\nsrc/assets.js\n");
  });
});
