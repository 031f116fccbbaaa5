// Counts remote cache hits between two machines that differ in one way, beside Turborepo: node bench/team.js
import { once } from "node:events";
import fs from "node:fs";
import http from "node:http";
import os from "node:os";
import path from "node:path";
import { Folder } from "./folder.js";
import { installPeers } from "./peers.js";
import { tsbuild } from "./tools/tsbuild.js";
import { turbo } from "./tools/turbo.js";
import { inEach, json, range } from "./work.js";

/** Each package depends on the first, and reads only its interface, as a compiler reads only declarations. */
const PACKAGES = range(10).map((index) => ({ name: `p${index}`, needs: index === 0 ? [] : ["p0"] }));
const BUILD = `import fs from "node:fs";
fs.mkdirSync("dist", { recursive: true });
fs.copyFileSync("src/api.txt", "dist/api.txt");
fs.writeFileSync("dist/out.txt", fs.readFileSync("src/body.txt", "utf8") + fs.readFileSync("../p0/dist/api.txt", "utf8"));
`;
const FILES = {
  ...turbo.files(PACKAGES, "node build.mjs"),
  ".gitignore": "dist\nnode_modules\n.turbo\n.tsbuild\n",
  "turbo.json": json({ tasks: { build: { dependsOn: ["^build"], outputs: ["dist/**"] } } }),
  ...inEach(PACKAGES, "build.mjs", () => BUILD),
  ...inEach(PACKAGES, "src/api.txt", ({ name }) => name),
  ...inEach(PACKAGES, "src/body.txt", ({ name }) => name),
};
FILES["pnpm-workspace.yaml"] = FILES["pnpm-workspace.yaml"].replace('"p*"', '"p*"\n  - other');
const otherPackage = (dependencies) => ({ "other/package.json": json({ name: "other", dependencies }) });
const withOther = (importer, rest = "") => `${FILES["pnpm-lock.yaml"]}  other:${importer}\n${rest}`;
Object.assign(FILES, otherPackage({}));
const NEW_DEPENDENCY = {
  ...otherPackage({ dep: "1.0.0" }),
  "pnpm-lock.yaml": withOther(
    "\n    dependencies:\n      dep:\n        specifier: 1.0.0\n        version: 1.0.0",
    "\npackages:\n  dep@1.0.0:\n    resolution: {integrity: sha512-AAAA}\n\nsnapshots:\n  dep@1.0.0: {}\n",
  ),
};
FILES["pnpm-lock.yaml"] = withOther(" {}");

const CASES = [
  ["another path, home and CI variables, after `init` and nothing else", {}],
  ["an unrelated dependency is added to the lockfile", { files: NEW_DEPENDENCY }],
  [
    "another `LANG`, and one more folder on `PATH`",
    { env: ({ PATH }) => ({ LANG: "de_DE.UTF-8", PATH: `/opt/more:${PATH}` }) },
  ],
  ["CI traced, the laptop in package mode", { flags: ["-Ptsbuild.observe.mode=package"] }],
  ["another architecture, as `process.arch` reports it", { isOtherSystem: true }],
  ["a README in the base package is edited", { files: { "p0/README.md": "More.\n" } }],
  ["a function's body in the base package is edited", { files: { "p0/src/body.txt": "edited" } }],
];

/** esbuild asks `os`, and still has to find its own binary. */
const OTHER_SYSTEM = `require("os").arch = () => "${process.arch}"; Object.defineProperty(process, "arch", { value: "riscv64" });`;

async function startServer() {
  const entries = new Map();
  const server = http.createServer(async (request, response) => {
    const body = Buffer.concat(await request.toArray());
    const { pathname } = new URL(request.url, "http://localhost");
    if (request.method === "PUT" && !entries.has(pathname)) entries.set(pathname, body);
    if (/\/(?:status|events)$/.test(pathname)) response.end('{"status":"enabled"}');
    else
      response
        .writeHead(entries.has(pathname) ? 200 : 404)
        .end(request.method === "GET" ? entries.get(pathname) : "{}");
  });
  await once(server.listen(0, "127.0.0.1").unref(), "listening");
  return `http://127.0.0.1:${server.address().port}`;
}

const TOOLS = {
  async tsbuild(folder, url, { isCi, flags = [], env, isOtherSystem }) {
    const preload = path.join(folder.base, "other-system.cjs");
    fs.writeFileSync(preload, isOtherSystem ? OTHER_SYSTEM : "");
    await folder.run([tsbuild.command[0], "init"]);
    const remote = { TSBUILD_CACHE_REMOTE_URL: url, TSBUILD_CACHE_REMOTE_PUSH: String(isCi) };
    const { output } = await folder.run([process.execPath, "-r", preload, ...tsbuild.command, ...flags], {
      ...remote,
      ...env,
    });
    return output.match(/FROM-CACHE/g)?.length ?? 0;
  },
  async turbo(folder, url, { isCi, env }) {
    const remote = [`--api=${url}`, "--token=made-up", "--team=bench", `--cache=remote:${isCi ? "rw" : "r"}`];
    const { output } = await folder.run([...turbo.command.slice(0, -1), ...remote], env);
    return PACKAGES.length - turbo.commandsRun(output, PACKAGES.length);
  },
};

installPeers();
const dir = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), "tsbuild-bench-")));
process.on("exit", () => fs.rmSync(dir, { recursive: true, force: true }));
const hits = CASES.map(([title]) => [title]);
for (const tool of [{ ...tsbuild, path: turbo.path }, turbo]) {
  const url = await startServer();
  const machine = (name, files) =>
    new Folder(path.join(dir, tool.name, name), tool, { ...FILES, "p0/README.md": "", ...files });
  await TOOLS[tool.name](machine("ci"), url, { isCi: true, env: { CI: "true", GITHUB_RUN_ID: "1" } });
  for (const [index, [, { files, env, ...rest }]] of CASES.entries()) {
    const folder = machine(`laptops/${index}`, files);
    hits[index].push(await TOOLS[tool.name](folder, url, { ...rest, isCi: false, env: env?.(folder.env) }));
    for (const { name } of PACKAGES)
      folder.expectFile(`${name}/dist/out.txt`, `${fs.readFileSync(folder.path(`${name}/src/body.txt`), "utf8")}p0`);
  }
}
const header = [`Hits among ${PACKAGES.length} packages`, tsbuild.label, turbo.label];
for (const row of [header, header.map(() => "---"), ...hits]) console.log(`| ${row.join(" | ")} |`);
