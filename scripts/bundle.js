// Bundles both packages. This is all that has to run before tsbuild can build itself.
import { createHash } from "node:crypto";
import fs from "node:fs";
import path from "node:path";
import { build } from "esbuild";

const packages = path.join(import.meta.dirname, "..", "packages");
const runner = path.join(packages, "runner");
const plugin = path.join(packages, "properties-plugin");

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

const [, library] = await Promise.all([
  // One CommonJS file starts fastest: Node's ES module loader is never set up.
  build({
    ...common,
    absWorkingDir: runner,
    entryPoints: { tsbuild: "src/cli/main.ts" },
    format: "cjs",
    outdir: "dist",
    outExtension: { ".js": ".cjs" },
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
  build({
    ...common,
    absWorkingDir: plugin,
    entryPoints: ["src/index.ts"],
    format: "esm",
    packages: "external",
    outdir: "dist",
  }),
]);

// Chunks are named by their content, so those of an earlier bundle would pile up.
for (const name of fs.readdirSync(path.join(runner, "dist"))) {
  if (name.endsWith(".js") && !(`dist/${name}` in library.metafile.outputs)) fs.rmSync(path.join(runner, "dist", name));
}
