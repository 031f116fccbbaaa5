import fs from "node:fs";

const style = fs.readFileSync("../theme/dist/theme.css", "utf8");
fs.mkdirSync("dist", { recursive: true });
for (const name of fs.readdirSync("pages")) {
  const text = fs.readFileSync(`pages/${name}`, "utf8").trim();
  fs.writeFileSync(`dist/${name.replace(".txt", ".html")}`, `<style>${style}</style><p>${text}</p>\n`);
}
