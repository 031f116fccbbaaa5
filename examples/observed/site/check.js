import assert from "node:assert";
import fs from "node:fs";

for (const name of fs.readdirSync("dist"))
  assert.match(fs.readFileSync(`dist/${name}`, "utf8"), /<p>.+<\/p>/s, `${name} is empty`);
