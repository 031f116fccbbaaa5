import fs from "node:fs";

const { text, paper } = JSON.parse(fs.readFileSync("colours.json", "utf8"));
fs.mkdirSync("dist", { recursive: true });
fs.writeFileSync("dist/theme.css", `body { color: ${text}; background: ${paper} }`);
