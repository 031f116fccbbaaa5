import fs from "node:fs";
import path from "node:path";
import { definePlugin } from "@tsbuild/runner";

export interface LineCounter {
  /** The folder to search. */
  sourceDir: string;
  /** What is counted. */
  readonly filter: {
    /** File extensions, without the dot. */
    extensions: string[];
    skipBlankLines: boolean;
  };
}

/** Adds `countLines`, which writes the number of lines for each file extension to `build/lines.json`. */
export const lineCounterPlugin = definePlugin({
  id: "example.line-counter",
  project(project): LineCounter {
    const counter: LineCounter = { sourceDir: "src", filter: { extensions: ["ts"], skipBlankLines: false } };
    const report = () => path.join(project.buildDir, "lines.json");

    project.tasks.register("countLines", (task) => {
      task.group = "verification";
      task.description = "Counts the lines of the sources.";
      task.inputs.dir(() => counter.sourceDir).property("filter", () => counter.filter);
      task.outputs.file(report);
      task.doLast(({ logger }) => {
        const totals = countLines(project.file(counter.sourceDir), counter.filter);
        fs.writeFileSync(report(), `${JSON.stringify(totals, null, 2)}\n`);
        for (const [extension, lines] of Object.entries(totals)) logger.quiet(`${project.name} ${extension}: ${lines}`);
      });
    });
    return counter;
  },
});

function countLines(dir: string, { extensions, skipBlankLines }: LineCounter["filter"]): Record<string, number> {
  const totals: Record<string, number> = {};
  for (const entry of fs.readdirSync(dir, { recursive: true, withFileTypes: true })) {
    const extension = path.extname(entry.name).slice(1);
    if (!entry.isFile() || !extensions.includes(extension)) continue;
    const lines = fs.readFileSync(path.join(entry.parentPath, entry.name), "utf8").match(/[^\n]*\n|[^\n]+/g) ?? [];
    const counted = lines.filter((line) => !skipBlankLines || line.trim() !== "");
    totals[extension] = (totals[extension] ?? 0) + counted.length;
  }
  return totals;
}
