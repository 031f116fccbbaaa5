import fs from "node:fs";
import path from "node:path";
import { ABSENT } from "../../../storage/history/facts.ts";
import { displayPath, foldersAbove, isWithin } from "../../../support/paths.ts";
import type { Snapshot } from "../../../system/files/snapshot.ts";
import type { Stats } from "../../../system/files/stat.ts";
import type { Trace } from "../../../system/tracing/trace.ts";
import type { Disk } from "./disk.ts";
import type { Findings } from "./findings.ts";
import type { Places } from "./scratch.ts";
import type { View } from "./view.ts";

/** What tools look for when they list the folders above a checkout, whose other entries change all the time. */
const SOUGHT_ABOVE = ["node_modules", "package.json", "tsconfig.json", "jsconfig.json"];

/** A test that finds no snapshot writes one and passes, so removing it before the next run would hide every failure. */
const SNAPSHOT = /[\\/]__(?:image_)?snapshots__[\\/]|\.snap$/;

export interface Bounds {
  /** Whether a product may lie here. */
  isInBuild(file: string): boolean;
  /** The top of the checkout. */
  top: string;
}

/** Sorts the paths of a trace by their first use. */
export function interpretTrace(trace: Trace, { isInBuild, top }: Bounds, places: Places, disk: Disk): Findings {
  const findings: Findings = { written: [], rewritten: [], questions: new Map(), problems: [...trace.gaps] };
  const { written, rewritten, questions, problems } = findings;
  const folders: string[] = [];
  for (const [file, use] of trace.paths) {
    if (places.isScratch(file)) continue;
    const stats = disk.statsOf(file);
    const isAbove = file !== top && isWithin(file, top);
    if (isAbove || (file === places.temporary && file !== top)) {
      if (use.listed) for (const name of SOUGHT_ABOVE) questions.set(path.join(file, name), "path");
    } else if (!use.changed || (use.before === "folder" && stats?.isDirectory())) {
      if (use.listed) questions.set(file, "listing");
      else if (use.before === "folder") folders.push(file);
      else if (use.before !== "other") questions.set(file, "path");
    } else if (!isInBuild(file)) {
      const isOwnTemporary = isWithin(places.temporary, file) && !isWithin(top, file) && use.read !== "content";
      if (!isOwnTemporary && use.before !== "other" && (stats || use.before !== "absent") && !stats?.isDirectory())
        problems.push(`it wrote ${displayPath(places.rootDir, file)}, which is outside the build`);
    } else if (use.read === "content" || (stats && SNAPSHOT.test(file))) rewritten.push(file);
    else if (!stats) {
      if (use.before !== "absent") questions.set(file, "path");
    } else if (stats.isDirectory() ? disk.entriesOf(file).length === 0 : stats.isFile() || stats.isSymbolicLink()) {
      written.push({ path: file, stats, wasThere: use.before !== "absent" });
    }
  }

  // The folders of its products come and go with them.
  const outputFolders = foldersAbove(written.map((file) => file.path));
  for (const dir of folders) if (!outputFolders.has(dir)) questions.set(dir, "path");
  for (const dir of outputFolders) if (questions.get(dir) === "listing") questions.set(dir, "output listing");
  return findings;
}

/** A path that is no longer as the command found it. The facts were taken after the run, and would not show that. */
export function changedDuringRun(
  trace: Trace,
  seen: Snapshot,
  startedAt: number,
  view: View,
  disk: Disk,
): string | undefined {
  // Some file systems keep only whole seconds, or even pairs of them.
  const isNewer = (time: number): boolean => time > (time % 1000 === 0 ? startedAt - 2000 : startedAt);
  const touchedFolders = new Set(
    [...trace.paths].flatMap(([file, { changed }]) => (changed ? path.dirname(file) : [])),
  );
  const isNewEntry = (file: string, stats: Stats | undefined): boolean =>
    stats !== undefined &&
    isNewer(stats.ctimeMs) &&
    (!stats.isDirectory() || isNewer(fs.lstatSync(file, { throwIfNoEntry: false })?.birthtimeMs || stats.ctimeMs));

  for (const [file, { content }] of seen) {
    const use = trace.paths.get(file);
    const stats = disk.statsOf(file);
    if (!use || use.changed) continue;
    if (use.before === "absent" ? content !== ABSENT : !stats) return file;
    if (!stats || !isNewer(stats.ctimeMs)) continue;
    if (!stats.isDirectory()) return file;
    if (!use.listed) continue;

    const pathsOf = (entries: readonly { name: string }[]): string[] =>
      entries.map(({ name }) => path.join(file, name));
    const added = pathsOf(view.entriesOf(file)).find(
      (each) => !trace.paths.get(each)?.changed && isNewEntry(each, disk.statsOf(each)),
    );
    if (added) return added;
    // Nothing that is there now accounts for the change, so something has gone.
    if (
      !touchedFolders.has(file) &&
      !pathsOf(disk.entriesOf(file)).some((each) => isNewEntry(each, disk.statsOf(each)))
    )
      return file;
  }
  return undefined;
}
