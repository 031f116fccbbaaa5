import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import http from "node:http";
import path from "node:path";
import { onTestFinished } from "vitest";
import { REPOSITORY, Sandbox, sandbox, until } from "./sandbox.js";

const NGINX = ["nginx", "/usr/sbin/nginx"].find((program) => !spawnSync(program, ["-v"]).error);
export const hasNginx = NGINX !== undefined;

/** A server on loopback that ends with the test. Returns its address. */
export async function startStub(handler, onConnect) {
  const server = http.createServer(handler).listen(0, "127.0.0.1");
  if (onConnect) server.on("connect", onConnect);
  onTestFinished(() => {
    server.close().closeAllConnections();
  });
  await once(server, "listening");
  return `http://127.0.0.1:${server.address().port}`;
}

/** A cache in memory. `refuse` may give the arguments of `writeHead` for another answer than the usual one. */
export async function startMemoryCache(refuse = () => undefined) {
  const entries = new Map();
  const requests = [];
  const url = await startStub(async (request, response) => {
    const body = Buffer.concat(await request.toArray());
    const key = request.url.split("/").at(-1);
    requests.push(request);
    const refusal = refuse(request, body);
    if (refusal) return response.writeHead(...refusal).end();
    if (request.method === "PUT") entries.set(key, body);
    response.writeHead(entries.has(key) ? 200 : 404).end(request.method === "GET" ? entries.get(key) : undefined);
  });
  return { url, entries, requests };
}

export async function freePort() {
  const server = http.createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address();
  await once(server.close(), "close");
  return port;
}

async function startProcess(port, program, args, options, onEnd = onTestFinished) {
  const child = spawn(program, args, { stdio: ["ignore", "ignore", "inherit"], ...options });
  const exit = once(child, "exit");
  onEnd(async () => {
    child.kill();
    await exit;
  });
  const url = `http://127.0.0.1:${port}`;
  await until(
    () => fetch(url).catch(() => false),
    () => `${program} to listen`,
  );
  return url;
}

/** `onEnd` is given what stops it. */
export async function startTurborepoCache(token, onEnd = onTestFinished, variables = {}) {
  const box = new Sandbox();
  const { dir } = box;
  onEnd(() => box.dispose());
  const port = await freePort();
  const packageDir = path.join(REPOSITORY, "node_modules", "turborepo-remote-cache");
  const { bin } = JSON.parse(fs.readFileSync(path.join(packageDir, "package.json"), "utf8"));
  const env = {
    HOST: "127.0.0.1",
    PORT: port,
    TURBO_TOKEN: token,
    STORAGE_PROVIDER: "local",
    STORAGE_PATH: dir,
    STORAGE_PATH_USE_TMP_FOLDER: "false",
    NODE_ENV: "production",
    ...variables,
  };
  return startProcess(
    port,
    process.execPath,
    [path.join(packageDir, bin["turborepo-remote-cache"] ?? bin)],
    {
      cwd: dir,
      env,
    },
    onEnd,
  );
}

/** WebDAV with Basic authentication, for the user `ci`. */
export async function startNginx(password) {
  const port = await freePort();
  const temporary = ["client_body", "proxy", "fastcgi", "uwsgi", "scgi"]
    .map((kind) => `${kind}_temp_path ${kind};`)
    .join(" ");
  const box = sandbox({
    users: `ci:{PLAIN}${password}\n`,
    "store/cache/.keep": "",
    "nginx.conf": `${process.getuid() === 0 ? "user root;" : ""} daemon off; master_process off; pid nginx.pid; error_log error.log; events {}
      http { access_log off; ${temporary}
        server { listen 127.0.0.1:${port}; root store; dav_methods PUT; client_max_body_size 0; auth_basic cache; auth_basic_user_file users; } }`,
  });
  return `${await startProcess(port, NGINX, ["-p", box.dir, "-c", "nginx.conf", "-e", "error.log"], {})}/cache/`;
}
