// Bundles the packages. This is all that has to run before tsbuild can build itself.
import { createHash } from "node:crypto";
import fs from "node:fs";
import path from "node:path";
import { build } from "esbuild";
import { buildTracers } from "./build-tracer.js";
import { bundleCommand } from "./bundle-command.js";

const packages = path.join(import.meta.dirname, "..", "packages");
const runner = path.join(packages, "runner");
const plugin = path.join(packages, "properties-plugin");
const temporal = path.join(packages, "temporal-plugin");

function hashOfSources(dir) {
  const files = fs.readdirSync(dir, { recursive: true }).filter((name) => name.endsWith(".ts"));
  const hash = createHash("sha256");
  for (const name of files.map((each) => each.replaceAll(path.sep, "/")).sort())
    hash.update(name).update(fs.readFileSync(path.join(dir, name)));
  return hash.digest("hex").slice(0, 16);
}

const { version } = JSON.parse(fs.readFileSync(path.join(runner, "package.json"), "utf8"));
const define = {
  TSBUILD_VERSION: JSON.stringify(version),
  TSBUILD_SOURCE_HASH: JSON.stringify(`${version}+${hashOfSources(path.join(runner, "src"))}`),
};
const common = { bundle: true, platform: "node", target: "node20.19", logLevel: "warning" };

const keepFilesApart = {
  name: "keep-files-apart",
  setup({ onResolve }) {
    onResolve({ filter: /\.ts$/ }, ({ path, kind }) =>
      kind === "entry-point" ? undefined : { path: path.replace(/ts$/, "js"), external: true },
    );
  },
};

const [command, library] = await Promise.all([
  bundleCommand(runner, define),
  // The library and the test kit share a chunk, so that both have the same classes.
  build({
    ...common,
    absWorkingDir: runner,
    entryPoints: { index: "src/index.ts", testkit: "src/testkit/index.ts" },
    format: "esm",
    splitting: true,
    metafile: true,
    packages: "external",
    outdir: "dist",
    define,
  }),
  // On older versions of Node, the module hooks run on a thread of their own.
  build({
    ...common,
    absWorkingDir: runner,
    entryPoints: { hooks: "src/scripts/hooks.ts" },
    format: "esm",
    outdir: "dist",
    define,
  }),
  build({
    ...common,
    absWorkingDir: runner,
    entryPoints: { daemon: "src/system/daemon/main.ts" },
    format: "esm",
    outdir: "dist",
    define,
  }),
  build({
    ...common,
    absWorkingDir: plugin,
    entryPoints: ["src/index.ts"],
    format: "esm",
    packages: "external",
    outdir: "dist",
  }),
  // File by file, so that only what uses the SDK loads it, and the workflows stand alone.
  build({
    ...common,
    absWorkingDir: temporal,
    entryPoints: ["src/*.ts"],
    format: "esm",
    packages: "external",
    plugins: [keepFilesApart],
    outdir: "dist",
  }),
  buildTracers(),
]);

// The chunks of an earlier bundle may have other names, and would pile up.
for (const name of fs.readdirSync(path.join(runner, "dist"))) {
  const isCurrent = command.includes(name) || `dist/${name}` in library.metafile.outputs;
  if (/^(?:chunk|tsbuild)-/.test(name) && !isCurrent) fs.rmSync(path.join(runner, "dist", name));
}
