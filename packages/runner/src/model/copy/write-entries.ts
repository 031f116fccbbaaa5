import fs from "node:fs";
import { BuildError } from "../../support/errors.ts";
import { absolutePath, displayPath } from "../../support/paths.ts";
import { createBreather } from "../../support/sleep.ts";
import { CHUNK_SIZE, lstatOptional } from "../../system/files/reading.ts";
import type { FileEffects } from "../task/effects.ts";
import type { CopyRules } from "./copy-rules.ts";
import type { CopyEntry } from "./entries.ts";
import { Filtering } from "./filtering.ts";

/** The absolute paths that the entries go to, in their order. */
export function targetsOf(entries: readonly CopyEntry[], rules: CopyRules): string[] {
  const dir = rules.destinationDir();
  return entries.map(({ target }) => absolutePath(dir, target));
}

/** Writes each file that differs from what is there, and removes `leaving`. If anything fails, nothing has changed. */
export async function writeEntries(
  entries: readonly CopyEntry[],
  leaving: readonly string[],
  rules: CopyRules,
  effects: FileEffects,
  signal: AbortSignal,
): Promise<void> {
  const dir = rules.destinationDir();
  const filtering = new Filtering(rules);
  const assertApart = guardSources(entries, rules);
  const breathe = createBreather(signal);
  const batch = effects.beginBatch(dir);
  try {
    batch.remove(leaving);
    for (const entry of entries) {
      const { source, stats } = entry;
      const file = absolutePath(dir, entry.target);
      if (stats.isDirectory()) batch.addFolder(file);
      else if (!effects.reuse(source, file)) {
        assertApart(file);
        const bytes = filtering.bytesOf(entry);
        batch.addFile(file, entry.mode ?? stats.mode & 0o777, stats.size <= CHUNK_SIZE ? join([...bytes]) : bytes);
      }
      const pause = breathe();
      if (pause) await pause;
    }
    rules.reportDanglingTemplates(effects.warnWhileUnchanged);
    filtering.report(effects.warnWhileUnchanged);
    batch.commit();
  } finally {
    batch.discard();
  }
}

function join(pieces: Buffer[]): Buffer {
  return pieces.length === 1 && pieces[0] ? pieces[0] : Buffer.concat(pieces);
}

/** Refuses to write over any of the sources, by whatever links the two are reached. */
function guardSources(entries: readonly CopyEntry[], rules: CopyRules): (target: string) => void {
  if (!fs.existsSync(rules.destinationDir())) return () => {};
  const byInode = new Map(entries.map(({ source, stats }) => [stats.ino, source]));
  const sources = new Set(entries.map(({ source }) => source));
  return (target) => {
    const stats = lstatOptional(target);
    const twin = stats?.isFile() ? byInode.get(stats.ino) : undefined;
    const isSource =
      sources.has(target) || (twin !== undefined && fs.realpathSync.native(twin) === fs.realpathSync.native(target));
    if (!isSource) return;
    throw new BuildError(`${displayPath(rules.project.rootDir, twin ?? target)} would be copied onto itself.`, {
      remedy: "Choose a folder with into() that is not the source or a link to it, or another name with rename().",
    });
  };
}
