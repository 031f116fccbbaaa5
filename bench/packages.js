import { Folder } from "./folder.js";
import { COMMAND, packagesOf, sourcesOf } from "./work.js";

/** One tool's build of `count` packages. Every run is checked: what it left, and how many commands it ran. */
export class PackageBuild {
  #sources = new Map();
  #edits = 0;
  #isBuilt = false;

  constructor(base, tool, count) {
    this.tool = tool;
    this.packages = packagesOf(count);
    const files = { ".gitignore": ["dist", "node_modules", ...tool.state(["*"]), ""].join("\n") };
    for (const { name } of this.packages) {
      this.#sources.set(name, sourcesOf(name));
      Object.assign(files, this.#sources.get(name));
    }
    this.folder = new Folder(base, tool, { ...files, ...tool.files(this.packages, COMMAND) });
  }

  /** Brings it up to date, unmeasured. The run after that lets a tool settle what it knows of the new files. */
  async warmUp() {
    if (!this.#isBuilt) await this.run(this.packages.length, { env: this.tool.shortcut?.(this.folder, COMMAND) });
    await this.run(0);
  }

  editTopPackage() {
    const sources = this.#sources.get(this.packages.at(-1).name);
    const [file] = Object.keys(sources);
    sources[file] = `edit ${++this.#edits}`.padEnd(20) + sources[file].slice(20);
    this.folder.write({ [file]: sources[file] });
  }

  removeOutputs() {
    this.folder.remove(this.packages.map(({ name }) => `${name}/dist`));
  }

  removeEverything() {
    this.removeOutputs();
    this.folder.remove(this.tool.state(this.packages.map(({ name }) => name)));
    this.folder.emptyHome();
    this.#isBuilt = false;
  }

  async run(expectedCommands, { command = this.tool.command, env } = {}) {
    const result = await this.folder.run(command, env);
    for (const [name, sources] of this.#sources)
      this.folder.expectFile(`${name}/dist/out.txt`, Object.values(sources).join(""));
    const commands = this.tool.commandsRun(result.output, this.packages.length);
    if (commands !== expectedCommands)
      throw new Error(`It ran ${commands} commands, not ${expectedCommands}:\n${result.output.slice(-2000)}`);
    this.#isBuilt = true;
    return result;
  }
}
