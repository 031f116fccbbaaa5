import fs from "node:fs";
import path from "node:path";
import { ABSENT } from "../../../storage/history/observed-inputs.ts";
import { displayPath, foldersAbove, isWithin } from "../../../support/paths.ts";
import { LOCKFILES } from "../../../system/files/lockfiles.ts";
import type { Snapshot } from "../../../system/files/snapshot.ts";
import { isNamedPipe, type Stats } from "../../../system/files/stat.ts";
import type { Trace } from "../../../system/tracing/trace.ts";
import type { FileSystemView } from "../../file-system/file-system-view.ts";
import { type Findings, noFindings } from "./findings.ts";
import { isToolState, type Places } from "./scratch-paths.ts";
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
  /** The earlier output files that a warm run started with. Reading one of them is no input. */
  own: ReadonlySet<string>;
}

/** Sorts the paths of a trace by their first use. */
export function interpretTrace(trace: Trace, bounds: Bounds, places: Places, files: FileSystemView): Findings {
  const { isInBuild, top, own } = bounds;
  const findings = { ...noFindings(), problems: [...trace.whyIncomplete] };
  const { written, rewritten, probes, problems } = findings;
  const show = (file: string): string => displayPath(places.rootDir, file);
  const folders: string[] = [];
  for (const [file, use] of trace.paths) {
    if (places.isScratch(file)) {
      const cache = use.before === "file" && use.read === "content" ? places.cacheFolderOf(file) : undefined;
      if (cache) findings.caches.add(cache);
      const mayBeState = places.mayHoldState(file) && use.read && (use.changed || isToolState(file));
      if (mayBeState && files.statsOf(file)?.isFile()) findings.scratchState.push(file);
      continue;
    }
    const stats = files.statsOf(file);
    const isAbove = file !== top && isWithin(file, top);
    if (isAbove || (file === places.temporary && file !== top)) {
      if (use.listed) for (const name of SOUGHT_ABOVE) probes.set(path.join(file, name), "path");
    } else if (own.has(file)) {
      if (use.changed && stats && !stats.isDirectory()) written.push({ path: file, stats, wasThere: true });
    } else if (!use.changed || (use.before === "folder" && stats?.isDirectory())) {
      // Tools look for a lockfile to find the root of the workspace.
      const isLandmark = use.before === "file" && use.read === "stat" && LOCKFILES.includes(path.basename(file));
      if (use.listed) probes.set(file, "listing");
      else if (use.before === "folder") folders.push(file);
      else if (use.before !== "other") probes.set(file, isLandmark ? "presence" : "path");
      else if (use.read === "content" && stats && isNamedPipe(stats))
        problems.push(`it read ${show(file)}, which is a named pipe`);
    } else if (places.isInXdgFolder(file)) {
      if (stats?.isFile()) probes.set(file, "presence");
    } else if (!isInBuild(file)) {
      const isOwnTemporary = isWithin(places.temporary, file) && !isWithin(top, file) && use.read !== "content";
      if (!isOwnTemporary && use.before !== "other" && (stats || use.before !== "absent") && !stats?.isDirectory())
        problems.push(`it wrote ${show(file)}, which is outside the build`);
    } else if (use.read === "content" || (stats && SNAPSHOT.test(file))) rewritten.push(file);
    else if (!stats) {
      if (use.before !== "absent") probes.set(file, "path");
    } else if (stats.isDirectory() ? files.entriesOf(file).length === 0 : stats.isFile() || stats.isSymbolicLink()) {
      written.push({ path: file, stats, wasThere: use.before !== "absent" });
    }
  }

  // The folders of its output files come and go with them.
  const outputFolders = foldersAbove([...written.map((file) => file.path), ...own]);
  for (const dir of folders) if (!outputFolders.has(dir)) probes.set(dir, "path");
  for (const dir of outputFolders) if (probes.get(dir) === "listing") probes.set(dir, "output listing");
  return findings;
}

/** A path that is no longer as the command found it. The observed inputs were taken after the run, and would not show that. */
export function changedDuringRun(
  trace: Trace,
  [inputsBefore, observedInputs]: [Snapshot | undefined, Snapshot],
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
  // A new hard link, as pnpm makes when it installs anywhere else, moves only the ctime. Replacing a file moves its folder's time.
  const hasOnlyGainedLink = (file: string, { mtimeMs, nlink }: Stats): boolean =>
    !isNewer(mtimeMs) &&
    nlink > 1 &&
    (touchedFolders.has(path.dirname(file)) || !isNewer(files.statsOf(path.dirname(file))?.mtimeMs ?? Infinity));

  for (const [file, { content }] of observedInputs) {
    const use = trace.paths.get(file);
    const stats = files.statsOf(file);
    if (!use || use.changed) continue;
    if (use.before === "absent" ? content !== ABSENT : !stats) return file;
    if (!stats || !isNewer(stats.ctimeMs)) continue;
    if (!stats.isDirectory()) {
      if (inputsBefore?.get(file)?.content === content || hasOnlyGainedLink(file, stats)) continue;
      return file;
    }
    if (!use.listed || inputsBefore?.get(file)?.content === content || !isNewer(stats.mtimeMs)) continue;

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
