import fs from "node:fs";
import { Folder } from "./folder.js";
import { tsbuild } from "./tools/tsbuild.js";
import { json, range } from "./work.js";

const LINES = 100;
const TOKENS = Object.fromEntries(range(LINES).map((index) => [`token${index}`, `value-${index}`]));

export const PREP = {
  ...tsbuild,
  command: [tsbuild.command[0], "prep"],
  files: () => ({
    "tsbuild.properties": Object.entries(TOKENS)
      .map(([name, value]) => `${name}=${value}\n`)
      .join(""),
    "settings.ts": `import { propertiesPlugin } from "@tsbuild/properties-plugin";
import { defineSettings } from "@tsbuild/runner";

export default defineSettings((settings) => {
  settings.apply(propertiesPlugin);
});
`,
    "build.ts": `import { Copy, defineBuild, replaceTokens } from "@tsbuild/runner";

export default defineBuild((project) => {
  project.tasks.register("prep", Copy, (task) => {
    task.from("templates").into("config").filter(replaceTokens(project.filterTokens));
  });
});
`,
  }),
};

export const BARE_LOOP = {
  name: "loop",
  label: "bare Node loop",
  command: [process.execPath, "loop.cjs"],
  files: () => ({
    "loop.cjs": `const fs = require("node:fs");
const tokens = ${json(TOKENS)}
fs.mkdirSync("config", { recursive: true });
for (const name of fs.readdirSync("templates")) {
  const text = fs.readFileSync("templates/" + name, "utf8");
  fs.writeFileSync("config/" + name, text.replace(/@(\\w+)@/g, (_, token) => tokens[token]));
}
`,
  }),
};

/** Templates of 100 lines with one token a line, and a tool that fills them in. */
export class TemplateBuild {
  #templates = new Map();
  #edits = 0;

  constructor(base, tool, count) {
    this.tool = tool;
    for (const index of range(count)) {
      const lines = range(LINES).map((line) => `setting.${index}.${line}=@token${line}@\n`);
      this.#templates.set(`t${index}.properties`, lines.join(""));
    }
    const templates = Array.from(this.#templates, ([name, text]) => [`templates/${name}`, text]);
    this.folder = new Folder(base, tool, {
      ".gitignore": "config\n",
      ...Object.fromEntries(templates),
      ...tool.files(),
    });
  }

  async run() {
    const result = await this.folder.run(this.tool.command);
    if (result.output.includes("FROM-CACHE")) throw new Error("It restored the files instead of making them.");
    for (const [name, text] of this.#templates) {
      const filledIn = text.replace(/@(\w+)@/g, (_, token) => TOKENS[token]);
      this.folder.expectFile(`config/${name}`, filledIn);
    }
    return result;
  }

  /** Also counts the files that the run wrote. */
  async runAfterEdit() {
    const [[name, text]] = this.#templates;
    this.#templates.set(name, `${text}edit=${++this.#edits}\n`);
    this.folder.write({ [`templates/${name}`]: this.#templates.get(name) });
    const before = this.#stamps();
    const result = await this.run();
    return { ...result, written: this.#stamps().filter((stamp, index) => stamp !== before[index]).length };
  }

  #stamps() {
    return Array.from(this.#templates.keys(), (name) => {
      const { ino, ctimeMs } = fs.statSync(this.folder.path(`config/${name}`));
      return `${ino} ${ctimeMs}`;
    });
  }
}
