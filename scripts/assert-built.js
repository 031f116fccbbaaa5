// Each package's `prepack` script, which keeps a package that was not built from being packed.
// That a package has such a script also tells pnpm to build the repository when it installs the package from git.
import fs from "node:fs";

const { name, exports } = JSON.parse(fs.readFileSync("package.json", "utf8"));
const missing = Object.values(exports["."]).filter((file) => !fs.existsSync(file));
if (missing.length > 0) {
  console.error(`${name} lacks ${missing.join(" and ")}. Run 'npx --yes pnpm@10 install' in the repository's root.`);
  process.exit(1);
}
