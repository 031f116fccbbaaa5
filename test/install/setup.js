// Clones the last commit, builds it as the README says, and packs it, once for all the tests.
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { REPOSITORY, run } from "./shell.js";

export default async function setup({ provide }) {
  const shared = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), "tsbuild-install-")));
  const remove = () => fs.rmSync(shared, { recursive: true, force: true });
  const clone = { dir: path.join(shared, "clone"), home: path.join(shared, "home") };
  try {
    fs.mkdirSync(clone.dir);
    await run(shared, clone, `git clone --quiet "${REPOSITORY}" .`);
    await run(shared, clone, "npm install --prefix ../tools pnpm@10 @yarnpkg/cli-dist@4 publint@0.3");
    const readme = fs.readFileSync(path.join(clone.dir, "README.md"), "utf8");
    provide("firstOutput", await run(shared, clone, /^npx --yes pnpm.* prep .*$/m.exec(readme)[0]));
    await run(shared, clone, "npx --no tsbuild pack");
  } catch (error) {
    remove();
    throw error;
  }
  provide("shared", shared);
  return remove;
}
