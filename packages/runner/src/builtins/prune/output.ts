import fs from "node:fs";
import path from "node:path";
import { BuildError } from "../../support/errors.ts";
import { changing } from "../../system/files/faults.ts";
import { isDirectory, listOptionalDirectory, lstatOptional, readOptionalText } from "../../system/files/reading.ts";
import { contentOf } from "../../system/files/snapshot.ts";
import { removeAndPrune } from "../../system/files/writing.ts";

/** It hides the folder from git, and so from the next prune. Its comments record what was written. */
const RECORD = ".gitignore";
const HEADER = "# Written by tsbuild prune, which replaces only these files.\n*\n";

/** Leaves exactly these files in a folder, which may hold only what an earlier call wrote. */
export function replaceOutput(outDir: string, files: ReadonlyMap<string, string>): void {
  for (const name of earlierFiles(outDir))
    changing("remove", path.join(outDir, name), () => removeAndPrune(path.join(outDir, name), outDir));
  const record = path.join(outDir, RECORD);
  changing("write", record, () => {
    fs.mkdirSync(outDir, { recursive: true });
    // The record comes first, so that a run that is stopped still knows its files.
    fs.writeFileSync(record, HEADER + Array.from(files, ([name, source]) => `${lineFor(name, source)}\n`).join(""));
  });
  for (const [name, source] of files) {
    const target = path.join(outDir, name);
    changing("write", target, () => {
      fs.mkdirSync(path.dirname(target), { recursive: true });
      if (fs.lstatSync(source).isSymbolicLink()) fs.symlinkSync(fs.readlinkSync(source), target);
      else fs.copyFileSync(source, target, fs.constants.COPYFILE_FICLONE);
    });
  }
}

function lineFor(name: string, file: string): string {
  return `# ${JSON.stringify(name)} ${JSON.stringify(contentOf(file, fs.lstatSync(file)))}`;
}

function earlierFiles(outDir: string): string[] {
  const refusal = (problem: string): BuildError =>
    new BuildError(`Refusing to write into ${outDir}: ${problem}. Nothing was changed.`, {
      remedy: "Name a new or empty folder with --out, or remove this one yourself.",
    });
  if (lstatOptional(outDir) && !isDirectory(outDir)) throw refusal("it is not a folder");
  const recordFile = path.join(outDir, RECORD);
  const record = lstatOptional(recordFile)?.isFile() ? readOptionalText(recordFile) : undefined;
  const lines = new Set(record?.startsWith(HEADER) ? record.split("\n") : []);

  const filesIn = (folder: string): string[] =>
    listOptionalDirectory(path.join(outDir, folder)).flatMap((entry) => {
      const name = folder + entry;
      const file = path.join(outDir, name);
      const stats = fs.lstatSync(file);
      if (lines.size > 0 && name === RECORD) return [];
      if (lines.size > 0 && stats.isDirectory()) return filesIn(`${name}/`);
      if (lines.size > 0 && (stats.isFile() || stats.isSymbolicLink()) && lines.has(lineFor(name, file))) return [name];
      throw refusal(`it holds ${name}, which prune did not write or which has changed since`);
    });
  return filesIn("");
}
