// A plain way to find that nothing has changed: it hashes the stamp of every source.
const { hash } = require("node:crypto");
const fs = require("node:fs");

for (const name of fs.readdirSync(".").filter((each) => /^p\d+$/.test(each))) {
  const stamps = fs.readdirSync(`${name}/src`).map((file) => fs.lstatSync(`${name}/src/${file}`).ctimeMs);
  hash("sha256", stamps.join());
}
