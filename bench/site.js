import path from "node:path";
import { CompilerBuild } from "./compilers.js";
import { IncrementalBuild } from "./incremental.js";
import { PackageBuild } from "./packages.js";
import { TemplateBuild } from "./templates.js";

/** The generated folders. Each is made when it is first needed, and shared by the scenarios that follow. */
export class Site {
  #dir;
  #builds = new Map();

  constructor(dir, options) {
    this.#dir = dir;
    this.options = options;
  }

  scaled(count) {
    return Math.ceil(count * this.options.scale);
  }

  packages(tool, count) {
    return this.#once(PackageBuild, tool, count, `${tool.name}-${count}`);
  }

  compilers(tool, count) {
    return this.#once(CompilerBuild, tool, count, `${tool.name}-tsc`);
  }

  templates(tool, count) {
    return this.#once(TemplateBuild, tool, count, `${tool.name}-prep`);
  }

  incremental(tool, count) {
    return this.#once(IncrementalBuild, tool, count, tool.name);
  }

  #once(Kind, tool, count, name) {
    if (!this.#builds.has(name)) this.#builds.set(name, new Kind(path.join(this.#dir, name), tool, this.scaled(count)));
    return this.#builds.get(name);
  }
}
