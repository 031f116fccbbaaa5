import fs from "node:fs";
import path from "node:path";
import { upwards } from "../../support/paths.ts";
import { sleep } from "../../support/sleep.ts";
import { findFiles } from "../files/query.ts";
import { changesBetween, type FileState, type Snapshot, takeSnapshot } from "../files/snapshot.ts";
import type { Stats } from "../files/stat.ts";
import { FolderWatches } from "./folder-watches.ts";
import { orNothing, signatureOf, type WatchReport } from "./watch-list.ts";

/** Lets a burst of writes, such as a save by rename or a checkout, finish first. */
const SETTLE_TIME = 40;

/** For file systems that send no events, and for when the system's limit on watches is reached. */
const POLL_INTERVAL = 2000;

/** Inputs that change during this many builds in a row are being written by the build, not by a person. */
const MOST_FOLLOW_UPS = 10;

interface Survey {
  snapshot: Snapshot;
  stats: Map<string, Stats>;
  folders: Set<string>;
}

/**
 * Waits until something that a build read has really changed. Events from the system only say when to look: they are
 * unreliable about what happened, so the answer always comes from comparing contents.
 */
export class Watcher {
  readonly #stop: AbortSignal;
  readonly #onLoop: (files: string[]) => void;
  #known: Snapshot = new Map();
  #followUps = 0;

  constructor(stop: AbortSignal, onLoop: (files: string[]) => void) {
    this.#stop = stop;
    this.#onLoop = onLoop;
  }

  async nextChange(report: WatchReport, onWaiting: () => void): Promise<string[]> {
    const beforeBuild = this.#known;
    const baseline = this.#survey(report);
    const missed = report.seen ? changedDuringBuild(report, beforeBuild, baseline) : [];
    this.#followUps = missed.length > 0 ? this.#followUps + 1 : 0;
    if (missed.length > 0 && this.#followUps <= MOST_FOLLOW_UPS) return missed;
    if (missed.length > 0) this.#onLoop(missed);
    this.#followUps = 0;

    let wake = (): void => {};
    let isStirred = true;
    const stir = (): void => {
      isStirred = true;
      wake();
    };
    const watches = new FolderWatches(stir);
    const watchAll = ({ folders }: Survey): void => {
      for (const dir of folders) watches.add(dir);
    };
    const poll = setInterval(stir, POLL_INTERVAL);
    this.#stop.addEventListener("abort", stir);
    try {
      watchAll(baseline);
      onWaiting();
      while (!this.#stop.aborted) {
        if (!isStirred) await new Promise<void>((resolve) => (wake = resolve));
        await sleep(SETTLE_TIME);
        isStirred = false;
        const now = this.#survey(report);
        const changes = changesBetween(baseline.snapshot, now.snapshot);
        if (changes.length > 0) return changes.map((change) => change.path);
        watchAll(now);
      }
      return [];
    } finally {
      clearInterval(poll);
      this.#stop.removeEventListener("abort", stir);
      watches.clear();
    }
  }

  #survey({ files, queries, listings }: WatchReport): Survey {
    const stats = new Map<string, Stats>();
    const folders = new Set<string>();
    const snapshot = new Map<string, FileState>();
    const watchAround = (file: string): void => {
      for (const each of new Set([file, orNothing(() => fs.realpathSync.native(file)) ?? file])) {
        folders.add(upwards(path.dirname(each)).find((dir) => folders.has(dir) || fs.existsSync(dir)) ?? each);
      }
    };
    const listed = new Set(listings);
    for (const file of [...files, ...listings]) {
      watchAround(file);
      const found = orNothing(() => fs.statSync(file, { throwIfNoEntry: false }));
      if (found?.isFile()) stats.set(file, found);
      if (!found?.isDirectory()) continue;
      folders.add(file);
      // Tools keep their caches in dot folders among the installed packages.
      const isCache = (name: string): boolean => name.startsWith(".") && path.basename(file) === "node_modules";
      const names = orNothing(() => fs.readdirSync(file, { withFileTypes: true }))?.filter(
        (entry) => (entry.isDirectory() && !isCache(entry.name)) || listed.has(file),
      );
      snapshot.set(file, {
        content: names?.map(({ name }) => name).join("/") ?? "",
        size: -1,
        mtimeMs: 0,
        ctimeMs: 0,
        ino: 0,
      });
    }
    for (const query of queries) {
      watchAround(query.root);
      for (const found of orNothing(() =>
        findFiles(query, { followLinks: true, onFolder: (dir) => folders.add(dir) }),
      ) ?? [])
        stats.set(found.path, found.stats);
    }
    for (const [file, found] of stats) {
      for (const [, state] of orNothing(() => takeSnapshot([{ path: file, stats: found }], this.#known)) ?? [])
        snapshot.set(file, state);
    }
    this.#known = snapshot;
    return { snapshot, stats, folders };
  }
}

/** What differs from how the build saw it, other than its own output files and files that were rewritten unchanged. */
function changedDuringBuild(report: WatchReport, beforeBuild: Snapshot, { snapshot, stats }: Survey): string[] {
  const seen = new Map(report.seen);
  const outputFiles = new Set(report.outputFiles);
  return [...new Set([...seen.keys(), ...stats.keys()])].filter((file) => {
    const now = stats.get(file);
    if (outputFiles.has(file) || seen.get(file) === (now && signatureOf(now))) return false;
    return !now || !seen.has(file) || beforeBuild.get(file)?.content !== snapshot.get(file)?.content;
  });
}
