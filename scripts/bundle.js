// Bundles the packages. This is all that has to run before tsbuild can build itself.
import { createHash } from "node:crypto";
import fs from "node:fs";
import path from "node:path";
import { build } from "esbuild";
import { buildTracers } from "./build-tracer.js";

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

// Scripts' calls of `fs` are tracked by wrappers that look at the stack. tsbuild keeps the originals, which are quicker.
const OWN_FS = `const fs = require("node:fs"), own = Object.create(fs);
  for (const name in fs) if (name.endsWith("Sync")) own[name] = fs[name];
  export default own;`;

// For a default import, esbuild copies every member of the module, once for each file that imports it.
const shareNodeModules = {
  name: "share-node-modules",
  setup({ onResolve, onLoad }) {
    onResolve({ filter: /^node:(fs|path|vm|module)$/, namespace: "file" }, ({ path, importer }) =>
      importer.includes("node_modules") ? undefined : { path, namespace: "shared" },
    );
    onLoad({ filter: /./, namespace: "shared" }, ({ path }) => ({
      contents: path === "node:fs" ? OWN_FS : `export default require("${path}");`,
    }));
  },
};

const keepFilesApart = {
  name: "keep-files-apart",
  setup({ onResolve }) {
    onResolve({ filter: /\.ts$/ }, ({ path, kind }) =>
      kind === "entry-point" ? undefined : { path: path.replace(/ts$/, "js"), external: true },
    );
  },
};

const [command, library] = await Promise.all([
  // One CommonJS file starts fastest: Node's ES module loader is never set up.
  build({
    ...common,
    absWorkingDir: runner,
    entryPoints: { tsbuild: "src/cli/main.ts" },
    format: "cjs",
    outdir: "dist",
    outExtension: { ".js": ".cjs" },
    write: false,
    minifyWhitespace: true,
    lineLimit: 120,
    plugins: [shareNodeModules],
    define: { ...define, "import.meta.dirname": "__dirname", "import.meta.url": "__filename" },
  }),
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

// The form that bin/tsbuild.cjs expects: ASCII, a line with a hash, and a function to call.
for (const { path: file, text } of command.outputFiles) {
  if (Buffer.byteLength(text) !== text.length) throw new Error(`${file} is not ASCII. Escape the regular expression.`);
  const hash = createHash("sha256").update(text).digest("hex");
  fs.writeFileSync(file, `// ${hash}\n(function (require, __filename, __dirname) {${text}})\n`);
}

// Chunks are named by their content, so those of an earlier bundle would pile up.
for (const name of fs.readdirSync(path.join(runner, "dist"))) {
  if (name.startsWith("chunk-") && !(`dist/${name}` in library.metafile.outputs))
    fs.rmSync(path.join(runner, "dist", name));
}
