import { execFile } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { promisify } from "node:util";
import { buildSync } from "esbuild";
import { REPOSITORY, Sandbox } from "../support/sandbox.js";

const RUNNER = path.join(REPOSITORY, "packages", "runner");

/** The real command, which on its way out also prints what its loader knows. */
const PROBE = `
  import { ScriptLoader } from "./src/scripts/script-loader.ts";
  import { WatchList } from "./src/system/watching/watch-list.ts";
  const { addRoot } = ScriptLoader.prototype, watched = new Set();
  let loader;
  ScriptLoader.prototype.addRoot = function (dir) { addRoot.call((loader ??= this, this), dir); };
  WatchList.prototype.watch = (file) => watched.add(file);
  process.on("exit", () => require("fs").writeFileSync(
    "../probed.json",
    JSON.stringify({ use: loader.untrackedUse, variables: [...loader.variablesRead], watched: [...watched] }),
  ));
  require("./src/cli/main.ts");`;

export class Probe {
  #box = new Sandbox();
  #file = this.#box.path("probe.cjs");

  constructor() {
    const values = {
      TSBUILD_VERSION: "0.0.0",
      TSBUILD_SOURCE_HASH: "probe",
      "import.meta.dirname": path.join(RUNNER, "dist"),
      "import.meta.url": path.join(RUNNER, "dist", "tsbuild.cjs"),
    };
    buildSync({
      stdin: { contents: PROBE, resolveDir: RUNNER },
      bundle: true,
      platform: "node",
      outfile: this.#file,
      logLevel: "error",
      define: Object.fromEntries(Object.entries(values).map(([name, value]) => [name, JSON.stringify(value)])),
    });
  }

  /** Paths are relative to the project. */
  async run(box, ...args) {
    const env = { ...process.env, ...box.env({ TSBUILD_WATCHED: "[]" }) };
    await promisify(execFile)(process.execPath, [this.#file, ...args], { cwd: box.dir, env });
    const { use, variables, watched } = JSON.parse(fs.readFileSync(box.path("../probed.json"), "utf8"));
    const relative = (file) => path.relative(box.dir, file).replaceAll(path.sep, "/");
    return { use: use && `${relative(use.script)} ${use.why}`, variables, watched: watched.map(relative) };
  }

  dispose() {
    this.#box.dispose();
  }
}
