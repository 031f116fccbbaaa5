import { createHash } from "node:crypto";
import fs from "node:fs";
import path from "node:path";
import { BuildError, errorCode, messageOf } from "../../support/errors.ts";
import { finishHash, hashOf } from "../../support/hash.ts";
import { absolutePath, displayPath } from "../../support/paths.ts";
import { createBreather } from "../../support/sleep.ts";
import { CHUNK_SIZE, lstatOptional } from "../../system/files/reading.ts";
import { contentOf, fileContent } from "../../system/files/snapshot.ts";
import { writeAtomically } from "../../system/files/writing.ts";
import type { TaskRuntime } from "../task/state.ts";
import type { CopyEntry, CopyRules } from "./copy-rules.ts";
import { Filtering } from "./filtering.ts";

/** The absolute paths that the entries go to, in their order. */
export function targetsOf(entries: readonly CopyEntry[], rules: CopyRules): string[] {
  const dir = rules.destinationDir();
  return entries.map(({ source, target }) => {
    const file = absolutePath(dir, target);
    if (file !== source) return file;
    throw new BuildError(`${displayPath(rules.project.rootDir, source)} would be copied onto itself.`, {
      remedy: "Choose another folder with into(), or another name with rename().",
    });
  });
}

/** Writes each file that differs from what is there, whole or not at all. */
export async function writeEntries(
  entries: readonly CopyEntry[],
  rules: CopyRules,
  runtime: TaskRuntime,
  signal: AbortSignal,
): Promise<void> {
  const dir = rules.destinationDir();
  const filtering = new Filtering(rules);
  const hadDestination = fs.existsSync(dir);
  const breathe = createBreather(signal);
  for (const entry of entries) {
    const file = absolutePath(dir, entry.target);
    try {
      const content = writeEntry(entry, file, filtering, hadDestination);
      if (content !== undefined) runtime.produced(file, content);
    } catch (error) {
      if (error instanceof BuildError || errorCode(error) === undefined) throw error;
      throw new BuildError(`Cannot write ${displayPath(rules.project.rootDir, file)}: ${messageOf(error)}`, {
        remedy: `Check that ${displayPath(rules.project.rootDir, path.dirname(file))} is a writable folder, and that no folder has the file's name.`,
      });
    }
    const pause = breathe();
    if (pause) await pause;
  }
  filtering.report();
}

/** Returns the file's content as a snapshot would describe it, unless a missing token kept it from being written. */
function writeEntry(entry: CopyEntry, file: string, filtering: Filtering, mayExist: boolean): string | undefined {
  if (entry.stats.isDirectory()) {
    fs.mkdirSync(file, { recursive: true });
    return contentOf(file, entry.stats);
  }
  const mode = entry.stats.mode & 0o777;
  const faultsBefore = filtering.faults;
  const isFaulty = (): boolean => filtering.faults > faultsBefore;
  const isAlreadyThere = (content: string): boolean => {
    const stats = mayExist ? lstatOptional(file) : undefined;
    return stats?.isFile() === true && (stats.mode & 0o777) === mode && contentOf(file, stats) === content;
  };

  let content = "";
  if (entry.stats.size <= CHUNK_SIZE) {
    const pieces = [...filtering.bytesOf(entry)];
    const bytes = pieces.length === 1 && pieces[0] ? pieces[0] : Buffer.concat(pieces);
    content = fileContent(mode, hashOf(bytes));
    if (!isFaulty() && !isAlreadyThere(content)) writeAtomically(file, [bytes], { mode });
  } else {
    const hashed = function* (): Generator<Buffer> {
      const hash = createHash("sha256");
      for (const piece of filtering.bytesOf(entry)) {
        hash.update(piece);
        yield piece;
      }
      content = fileContent(mode, finishHash(hash));
    };
    writeAtomically(file, hashed(), { mode, discard: () => isFaulty() || isAlreadyThere(content) });
  }
  return isFaulty() ? undefined : content;
}
