import fs from "node:fs";
import path from "node:path";

const [from, to] = process.argv.slice(2);
for (const name of fs.readdirSync(from)) {
  const [title, ...lines] = fs.readFileSync(path.join(from, name), "utf8").trim().split(/\r?\n/);
  const page = `<!doctype html><link rel="stylesheet" href="site.css"><h1>${title}</h1><p>${lines.join(" ")}</p>\n`;
  fs.writeFileSync(path.join(to, `${path.parse(name).name}.html`), page);
}
