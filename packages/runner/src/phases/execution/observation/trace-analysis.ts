import fs from "node:fs";
import path from "node:path";
import { ABSENT } from "../../../storage/history/observed-inputs.ts";
import { displayPath, foldersAbove, isWithin } from "../../../support/paths.ts";
import type { Snapshot } from "../../../system/files/snapshot.ts";
import type { Stats } from "../../../system/files/stat.ts";
import type { Trace } from "../../../system/tracing/trace.ts";
import type { FileSystemView } from "../../file-system/file-system-view.ts";
import type { Findings } from "./findings.ts";
import type { Places } from "./scratch-paths.ts";
import type { TaskView } from "./task-view.ts";

/** What tools look for when they list the folders above a checkout, whose other entries change all the time. */
const SOUGHT_ABOVE = ["node_modules", "package.json", "tsconfig.json", "jsconfig.json"];

/** A test that finds no snapshot writes one and passes, so removing it before the next run would hide every failure. */
const SNAPSHOT = /[\\/]__(?:image_)?snapshots__[\\/]|\.snap$/;

export interface Bounds {
  /** Whether an output file may lie here. */
  isInBuild(file: string): boolean;
  /** The top of the checkout. */
  top: string;
}

/** Sorts the paths of a trace by their first use. */
export function interpretTrace(
  trace: Trace,
  { isInBuild, top }: Bounds,
  places: Places,
  files: FileSystemView,
): Findings {
  const findings: Findings = { written: [], rewritten: [], probes: new Map(), problems: [...trace.whyIncomplete] };
  const { written, rewritten, probes, problems } = findings;
  const folders: string[] = [];
  for (const [file, use] of trace.paths) {
    if (places.isScratch(file)) continue;
    const stats = files.statsOf(file);
    const isAbove = file !== top && isWithin(file, top);
    if (isAbove || (file === places.temporary && file !== top)) {
      if (use.listed) for (const name of SOUGHT_ABOVE) probes.set(path.join(file, name), "path");
    } else if (!use.changed || (use.before === "folder" && stats?.isDirectory())) {
      if (use.listed) probes.set(file, "listing");
      else if (use.before === "folder") folders.push(file);
      else if (use.before !== "other") probes.set(file, "path");
    } else if (!isInBuild(file)) {
      const isOwnTemporary = isWithin(places.temporary, file) && !isWithin(top, file) && use.read !== "content";
      if (!isOwnTemporary && use.before !== "other" && (stats || use.before !== "absent") && !stats?.isDirectory())
        problems.push(`it wrote ${displayPath(places.rootDir, file)}, which is outside the build`);
    } else if (use.read === "content" || (stats && SNAPSHOT.test(file))) rewritten.push(file);
    else if (!stats) {
      if (use.before !== "absent") probes.set(file, "path");
    } else if (stats.isDirectory() ? files.entriesOf(file).length === 0 : stats.isFile() || stats.isSymbolicLink()) {
      written.push({ path: file, stats, wasThere: use.before !== "absent" });
    }
  }

  // The folders of its output files come and go with them.
  const outputFolders = foldersAbove(written.map((file) => file.path));
  for (const dir of folders) if (!outputFolders.has(dir)) probes.set(dir, "path");
  for (const dir of outputFolders) if (probes.get(dir) === "listing") probes.set(dir, "output listing");
  return findings;
}

/** A path that is no longer as the command found it. The observed inputs were taken after the run, and would not show that. */
export function changedDuringRun(
  trace: Trace,
  observedInputs: Snapshot,
  startedAt: number,
  view: TaskView,
  files: FileSystemView,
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

  for (const [file, { content }] of observedInputs) {
    const use = trace.paths.get(file);
    const stats = files.statsOf(file);
    if (!use || use.changed) continue;
    if (use.before === "absent" ? content !== ABSENT : !stats) return file;
    if (!stats || !isNewer(stats.ctimeMs)) continue;
    if (!stats.isDirectory()) return file;
    if (!use.listed) continue;

    const pathsOf = (entries: readonly { name: string }[]): string[] =>
      entries.map(({ name }) => path.join(file, name));
    const added = pathsOf(view.entriesOf(file)).find(
      (each) => !trace.paths.get(each)?.changed && isNewEntry(each, files.statsOf(each)),
    );
    if (added) return added;
    // Nothing that is there now accounts for the change, so something has gone.
    if (
      !touchedFolders.has(file) &&
      !pathsOf(files.entriesOf(file)).some((each) => isNewEntry(each, files.statsOf(each)))
    )
      return file;
  }
  return undefined;
}
