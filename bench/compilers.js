import fs from "node:fs";
import path from "node:path";
import { Folder } from "./folder.js";
import { NEWER_NODE, PEER_COMMANDS, PEER_MODULES } from "./peers.js";
import { tsbuild, workspaceSettings } from "./tools/tsbuild.js";
import { turbo } from "./tools/turbo.js";
import { inEach, json, range, WORKERS } from "./work.js";

const COMPILE = "tsc -p .";
const FILES = 20;
const TYPESCRIPT = fs.realpathSync(path.join(import.meta.dirname, "..", "node_modules", "typescript"));

const moduleText = (index, imported, number = 0) =>
  `${imported ? `import { step as before } from "${imported}";` : "const before = (value: number) => value;"}
export function step(value: number): number {
  return before(value) + ${index} + ${number};
}
`;

/** All run on the Node that Vite Task needs. */
const on = (tool) => ({ ...tool, node: NEWER_NODE, path: [PEER_COMMANDS], files: tool.files ?? (() => ({})) });

export const OBSERVED = on({
  ...tsbuild,
  files: () => ({ "settings.ts": workspaceSettings('settings.observe("build");') }),
});

export const TURBOREPO = on({
  ...turbo,
  files: () => ({ "turbo.json": json({ tasks: { build: { dependsOn: ["^build"], outputs: ["dist/**"] } } }) }),
});

export const VITE_TASK = on({
  name: "vite",
  label: "Vite Task",
  command: [
    path.join(PEER_MODULES, "vite-plus", "bin", "vp"),
    "run",
    "-r",
    "--cache",
    "--remote-cache=off",
    `--concurrency-limit=${WORKERS}`,
    "build",
  ],
  state: () => ["node_modules/.vite"],
  commandsRun: (output, total) => total - Number(/(\d+)\/\d+ cache hit/.exec(output)?.[1]),
});

export const EARLIER_VITE_TASK = {
  ...VITE_TASK,
  name: "earlier-vite",
  label: "Vite Task 0.3",
  command: [
    path.join(PEER_MODULES, "earlier-vite-plus", "bin", "vp"),
    ...VITE_TASK.command.slice(1).filter((word) => !word.startsWith("--remote")),
  ],
};

export const NO_RUNNER = on({
  name: "shell",
  label: "no runner",
  command: ["sh", "build.sh"],
  state: () => [],
  commandsRun: (_, total) => total,
  files: (packages) => ({
    "build.sh": `set -e\nPATH=$PWD/node_modules/.bin:$PATH\n${packages.map(({ name }) => `(cd ${name}; ${COMPILE})\n`).join("")}`,
  }),
});

/** A chain of TypeScript packages, in which each file imports the one before. Every run's output is checked. */
export class CompilerBuild {
  #edits = 0;
  #isBuilt = false;

  constructor(base, tool, count) {
    this.tool = tool;
    this.packages = range(count).map((index) => ({ name: `p${index}`, needs: index === 0 ? [] : [`p${index - 1}`] }));
    const compilerOptions = { rootDir: "src", outDir: "dist", declaration: true, module: "nodenext", types: [] };
    const entry = `./dist/f${FILES - 1}.js`;
    const { "turbo.json": _, ...workspace } = turbo.files(this.packages, COMPILE);
    const sources = this.packages.flatMap(({ name, needs }) =>
      range(FILES).map((index) => [
        `${name}/src/f${index}.ts`,
        moduleText(index, index > 0 ? `./f${index - 1}.js` : needs[0]),
      ]),
    );
    this.folder = new Folder(base, tool, {
      ".gitignore": ["dist", "node_modules", ...tool.state(["*"]), ""].join("\n"),
      ...workspace,
      ...inEach(this.packages, "package.json", ({ name }) =>
        json({ ...JSON.parse(workspace[`${name}/package.json`]), type: "module", exports: entry }),
      ),
      ...inEach(this.packages, "tsconfig.json", () => json({ compilerOptions, include: ["src"] })),
      ...Object.fromEntries(sources),
      ...tool.files(this.packages),
    });
    this.folder.link("node_modules/.bin/tsc", path.join(TYPESCRIPT, "bin", "tsc"));
    for (const { name, needs } of this.packages)
      for (const each of needs) this.folder.link(`${name}/node_modules/${each}`, `../../${each}`);
  }

  async warmUp() {
    if (!this.#isBuilt) await this.run();
    await this.run();
  }

  editFunctionBody() {
    this.folder.write({ "p0/src/f0.ts": moduleText(0, undefined, ++this.#edits) });
  }

  removeEverything() {
    const names = this.packages.map(({ name }) => name);
    this.folder.remove([...names.map((name) => `${name}/dist`), ...this.tool.state(names)]);
    this.folder.emptyHome();
  }

  async run() {
    const result = await this.folder.run(this.tool.command);
    const made = (name) => fs.readFileSync(this.folder.path(name), "utf8");
    if (!made("p0/dist/f0.js").includes(`+ 0 + ${this.#edits};`)) throw new Error("p0/dist/f0.js is stale.");
    for (const { name } of this.packages) made(`${name}/dist/f${FILES - 1}.d.ts`);
    this.#isBuilt = true;
    return { ...result, commands: this.tool.commandsRun(result.output, this.packages.length) };
  }
}
