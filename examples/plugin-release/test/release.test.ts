import assert from "node:assert/strict";
import { generateKeyPairSync, verify } from "node:crypto";
import { once } from "node:events";
import fs from "node:fs";
import http from "node:http";
import type { AddressInfo } from "node:net";
import os from "node:os";
import path from "node:path";
import { buffer } from "node:stream/consumers";
import { test } from "node:test";
import { runBuild } from "@tsbuild/runner/testkit";

test("release uploads a signed archive and announces its link", async (t) => {
  const received = new Map<string | undefined, Response>();
  const server = http.createServer(async (request, response) => {
    const headers = request.headers as Record<string, string>;
    received.set(request.url, new Response(new Uint8Array(await buffer(request)), { headers }));
    response.end(JSON.stringify({ link: "https://downloads.example.com/42" }));
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  t.after(() => server.close());
  const origin = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;

  const projectDir = fs.mkdtempSync(path.join(os.tmpdir(), "release-"));
  t.after(() => fs.rmSync(projectDir, { recursive: true }));
  for (const name of ["settings.ts", "build.ts", "package.json", "buildSrc", "src"])
    fs.cpSync(name, path.join(projectDir, name), { recursive: true });
  const { privateKey, publicKey } = generateKeyPairSync("ed25519");
  fs.writeFileSync(path.join(projectDir, "key.pem"), privateKey.export({ type: "pkcs8", format: "pem" }));

  const result = await runBuild({
    projectDir,
    args: ["release", "-PsigningKeyFile=key.pem", `-PuploadUrl=${origin}/upload`, `-PwebhookUrl=${origin}/hook`],
    env: { TSBUILD_PROJECT_uploadToken: "test-token" },
  });

  assert.ok(result.success, result.output);
  const upload = received.get("/upload");
  assert.ok(upload);
  assert.equal(upload.headers.get("authorization"), "Bearer test-token");
  const form = await upload.formData();
  const part = (field: string) => form.get(field) as File;
  const bytes = async (field: string) => Buffer.from(await part(field).arrayBuffer());
  assert.equal(part("archive").name, "shop-1.4.0.zip");
  assert.ok(verify(null, await bytes("archive"), publicKey, await bytes("signature")));
  assert.deepEqual(JSON.parse(await part("dependencies").text()), { picomatch: "^4.0.0" });
  assert.deepEqual(await received.get("/hook")?.json(), {
    text: "Released shop-1.4.0: https://downloads.example.com/42",
  });
});
