import path from "node:path";
import { findFiles } from "../../system/files/query.ts";
import { lstatOptional, statOptional } from "../../system/files/reading.ts";
import { contentOf, type FileState, sameSignature, stateOfFile } from "../../system/files/snapshot.ts";
import type { TaskRecord } from "./record.ts";

/** Completes the record of a run that was killed, from what it had announced and what is on disk. */
export function recover(record: TaskRecord, rootDir: string): TaskRecord {
  const outputFiles = new Map(record.outputFiles);
  for (const [file, content] of record.incoming) {
    const stats = lstatOptional(file);
    if (stats && contentOf(file, stats) === content) outputFiles.set(file, stateOfFile(stats, content, 0));
  }
  if (record.inFlight && record.rootDir === rootDir) addOrphans(outputFiles, record.inFlight);
  return { ...record, outputFiles };
}

/** What changed under the outputs before the run died is its work, though perhaps not all. Anything later is not. */
function addOrphans(
  outputFiles: Map<string, FileState>,
  { marker, outputs, present, undeclared }: NonNullable<TaskRecord["inFlight"]>,
): void {
  const diedAt = statOptional(marker)?.mtimeMs;
  if (diedAt === undefined) return;
  const wasPresent = new Set(present);
  for (const query of outputs) {
    for (const { path: file, stats } of findFiles(query, { followLinks: false, emptyFolders: true })) {
      const known = outputFiles.get(file);
      if (stats.ctimeMs > diedAt) continue;
      if (!wasPresent.has(file)) outputFiles.set(file, stateOfFile(stats, contentOf(file, stats), 0));
      else if (known && !sameSignature(known, stats) && known.content !== contentOf(file, stats))
        outputFiles.set(file, stateOfFile(stats, "", 0));
    }
  }
  if (!undeclared) return;
  // A person may have saved one of these, so its content stays unknown, and it is backed up before it goes.
  const skips = (file: string): boolean => path.basename(file) === "cache";
  for (const root of undeclared.folders)
    for (const { path: file, stats } of findFiles({ root }, { followLinks: false, skips }))
      if (stats.ctimeMs >= undeclared.since && stats.ctimeMs <= diedAt)
        outputFiles.set(file, stateOfFile(stats, "", 0));
}
