import fs from "node:fs";
import path from "node:path";
import { type Lazy, Task, type TaskContext } from "@tsbuild/runner";

/** Says which of two files is larger, on the console and in a report. */
export class CompareSizes extends Task {
  first: Lazy<string> = "";
  second: Lazy<string> = "";
  report: Lazy<string> = () => path.join(this.project.buildDir, `${this.name}.txt`);

  constructor() {
    super();
    this.inputs.file(() => this.project.file(this.first)).file(() => this.project.file(this.second));
    this.outputs.file(() => this.project.file(this.report));
    this.validate(() => {
      const isUnset = (file: Lazy<string>) => (typeof file === "function" ? file() : file) === "";
      return [this.first, this.second].some(isUnset) ? "Name both files to compare: first and second." : undefined;
    });
  }

  override run({ logger }: TaskContext): void {
    const [first, second] = [this.#measure(this.first), this.#measure(this.second)];
    const larger = first.size > second.size ? first : second;
    const verdict =
      first.size === second.size
        ? `Both files have ${first.size} bytes.`
        : `${larger.name} is larger, at ${larger.size} bytes.`;
    fs.writeFileSync(this.project.file(this.report), `${verdict}\n`);
    logger.quiet(verdict);
  }

  #measure(file: Lazy<string>): { name: string; size: number } {
    const absolute = this.project.file(file);
    return { name: path.basename(absolute), size: fs.statSync(absolute).size };
  }
}
