// Bundles the command as CommonJS, which starts fastest, with a chunk of its own for the code behind each `import()`.
// esbuild can split only ES modules, so this one bundle is Rolldown's.
import { createHash } from "node:crypto";
import fs from "node:fs";
import path from "node:path";
import { transform } from "esbuild";
import { build } from "rolldown";

// Scripts' calls of `fs` are tracked by wrappers that look at the stack. tsbuild keeps the originals, which are quicker.
const OWN_FS = `const fs = require("node:fs"), own = Object.create(fs);
  for (const name in fs) if (name.endsWith("Sync")) own[name] = fs[name];
  export default own;`;

// For a default import, a bundler copies every member of the module, once for each chunk that imports it.
const shareNodeModules = {
  name: "share-node-modules",
  resolveId: {
    filter: { id: /^node:(fs|path|vm|module)$/ },
    handler: (id, importer) => (/node_modules|^\0/.test(importer) ? undefined : `\0${id}`),
  },
  load: {
    filter: { id: /^\0node:/ },
    handler: (id) => (id === "\0node:fs" ? OWN_FS : `export default require("${id.slice(1)}");`),
  },
};

export async function bundleCommand(runner, define) {
  const dist = path.join(runner, "dist");
  const { output } = await build({
    cwd: runner,
    input: "src/cli/main.ts",
    platform: "node",
    plugins: [shareNodeModules],
    transform: { target: "node20.19", define: { ...define, "import.meta.url": "__filename" } },
    write: false,
    output: { format: "cjs", strict: true, entryFileNames: "tsbuild.cjs", chunkFileNames: "tsbuild-[name].cjs" },
  });
  const hash = createHash("sha256");
  for (const { code } of output) hash.update(code);
  const firstLine = `// ${hash.digest("hex")}`;

  fs.mkdirSync(dist, { recursive: true });
  for (const { fileName, code } of output) {
    const { code: text } = await transform(code, { minifyWhitespace: true, lineLimit: 120, legalComments: "none" });
    if (Buffer.byteLength(text) !== text.length)
      throw new Error(`${fileName} is not ASCII. Escape the regular expression.`);
    // The form that bin/tsbuild.cjs expects: ASCII, a line with the whole bundle's hash, and a function to call.
    fs.writeFileSync(
      path.join(dist, fileName),
      `${firstLine}\n(function (exports, require, __filename, __dirname) {${text}})\n`,
    );
  }
  return output.map(({ fileName }) => fileName);
}
