import fs from "node:fs";
import path from "node:path";

const [from, to] = process.argv.slice(2);
const names = fs.readdirSync(from).sort();
fs.writeFileSync(to, names.map((name) => fs.readFileSync(path.join(from, name), "utf8")).join("\n"));
