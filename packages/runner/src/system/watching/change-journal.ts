import { randomUUID } from "node:crypto";
import fs from "node:fs";
import path from "node:path";
import { ChangedPaths, isWatched } from "./changed-paths.ts";
import { FolderWatches } from "./folder-watches.ts";
import { orNothing } from "./watch-list.ts";

export interface Changes {
  /** Names this moment, for the next question. It is unset while nothing is watched. */
  token?: string;
  /** The paths that may have changed, or else why everything may have, as a clause to follow "because". */
  changed: string[] | string;
}

/** ext4, XFS, Btrfs, tmpfs, overlayfs, ZFS, F2FS and bcachefs. Others may be written from elsewhere, with no event. */
const LOCAL_FILE_SYSTEMS = [0xef53, 0x58465342, 0x9123683e, 0x01021994, 0x794c7630, 0x2fc12fc1, 0xf2f52010, 0xca451a4e];

const MOST_CHANGES = 50_000;

/** Keeps the time at which each path below a folder last changed. It relies on the order of Linux's events. */
export class ChangeJournal {
  readonly #rootDir: string;
  readonly #markerDir: string;
  readonly #watches = new FolderWatches((dir, name) => this.#hear(dir, name));
  /** The folders and links in each watched folder. */
  readonly #children = new Map<string, Set<string>>();
  readonly #links = new Map<string, string>();
  /** Folders that cannot be watched, and links that lead out of the tree. They always count as changed. */
  readonly #unwatched = new Set<string>();
  readonly #changedAt = new Map<string, number>();
  readonly #pending = new Set<string>();
  readonly #markers = new Map<string, () => void>();
  readonly #queueSize = Number(orNothing(() => fs.readFileSync("/proc/sys/fs/inotify/max_queued_events", "utf8")) ?? 0);
  #eventsInTurn = 0;
  #isScheduled = false;
  #clock = 0;
  #epoch = "";
  #whyRestarted = "";
  #failure: string | undefined;
  #scan: Promise<void> | undefined;

  /** `markerDir` is a folder of the caller's own. */
  constructor(rootDir: string, markerDir: string) {
    this.#rootDir = rootDir;
    this.#markerDir = markerDir;
    this.#restart("the daemon has started since the last build");
  }

  /** Events come in order, so once that of a new marker file is here, so is that of every earlier write. */
  async since(token = ""): Promise<Changes> {
    await this.#scan;
    if (!this.#failure) {
      const name = `${randomUUID()}.marker`;
      await new Promise<void>((resolve) => {
        this.#markers.set(name, resolve);
        fs.writeFileSync(path.join(this.#markerDir, name), "");
        fs.rmSync(path.join(this.#markerDir, name));
      });
    }
    await this.#scan;
    if (this.#failure) return { changed: this.#failure };
    const [epoch, time] = token.split(" ");
    const changed = epoch === this.#epoch ? this.#changedAfter(Number(time)) : this.#whyRestarted;
    return { token: `${this.#epoch} ${this.#clock++}`, changed };
  }

  #changedAfter(time: number): string[] {
    const changed = new ChangedPaths();
    for (const file of this.#unwatched) changed.add(file);
    for (const [file, at] of this.#changedAt) if (at > time) changed.add(file);
    // A link changes with what it leads to, which may be another link.
    for (let known = 0; known < changed.paths.size; ) {
      known = changed.paths.size;
      for (const [link, target] of this.#links) if (changed.touches(target)) changed.add(link);
    }
    return [...changed.paths];
  }

  #hear(dir: string, name: string | null): void {
    this.#eventsInTurn += name === null ? Number.POSITIVE_INFINITY : 1;
    if (name !== null) this.#pending.add(path.join(dir, name));
    if (!this.#isScheduled) setImmediate(() => this.#takeEvents());
    this.#isScheduled = true;
  }

  #takeEvents(): void {
    const files = [...this.#pending];
    // Node drops the system's notice of an overflow. But it empties the queue in one turn, so a full one shows.
    const mayHaveOverflowed = this.#eventsInTurn >= this.#queueSize / 2;
    this.#pending.clear();
    this.#eventsInTurn = 0;
    this.#isScheduled = false;
    if (mayHaveOverflowed || this.#changedAt.size > MOST_CHANGES) {
      this.#restart("more files changed than the daemon could follow");
      return;
    }
    for (const file of files) {
      const dir = path.dirname(file);
      if (dir === this.#markerDir) this.#release(path.basename(file));
      if (dir === this.#markerDir || !this.#children.has(dir)) continue;
      this.#forget(file);
      const stats = orNothing(() => fs.lstatSync(file, { throwIfNoEntry: false }));
      if (stats) this.#add(file, stats);
      this.#changedAt.set(file, this.#clock);
    }
  }

  #release(marker: string): void {
    this.#markers.get(marker)?.();
    this.#markers.delete(marker);
  }

  #restart(why: string): void {
    this.#reset();
    this.#epoch = randomUUID();
    this.#whyRestarted = why;
    // Removing many watches fills the queue too, so Node gets a turn to empty it first.
    this.#scan = new Promise((resolve) => setImmediate(() => setImmediate(resolve))).then(() => {
      const error = this.#watches.add(this.#markerDir);
      if (error) this.#fail(error);
      else this.#addFolder(this.#rootDir);
      if (this.#unwatched.has(this.#rootDir)) this.#fail("");
      this.#scan = undefined;
    });
  }

  #reset(): void {
    this.#watches.clear();
    for (const each of [this.#children, this.#links, this.#unwatched, this.#changedAt]) each.clear();
    for (const marker of this.#markers.keys()) this.#release(marker);
  }

  /** Gives back every watch, since other programs need them too. */
  #fail(code: string): void {
    this.#failure ??= /ENOSPC|EMFILE/.test(code)
      ? "the system's limit on watches is reached. Raise it in fs.inotify, and run tsbuild --stop"
      : "this file system cannot be watched";
    this.#reset();
  }

  #add(file: string, kind: Pick<fs.Dirent, "isDirectory" | "isSymbolicLink">): void {
    if (!(kind.isDirectory() || kind.isSymbolicLink()) || !isWatched(this.#rootDir, file)) return;
    this.#children.get(path.dirname(file))?.add(file);
    if (kind.isDirectory()) {
      this.#addFolder(file);
      return;
    }
    const text = orNothing(() => fs.readlinkSync(file)) ?? "/";
    const target = path.resolve(path.dirname(file), text);
    // After a name, which may be a link, `..` need not lead where it seems to.
    const isPlain = !/(?:^|\/)\.\.(?:\/|$)/.test(text.replace(/^(?:\.\.?(?:\/|$))+/, ""));
    if (isPlain && isWatched(this.#rootDir, target)) this.#links.set(file, target);
    else this.#unwatched.add(file);
  }

  /** The watch comes before the listing, so that nothing can be made unseen in between. */
  #addFolder(dir: string): void {
    if (this.#failure) return;
    const isLocal = LOCAL_FILE_SYSTEMS.includes(orNothing(() => fs.statfsSync(dir).type) ?? 0);
    const error = isLocal ? this.#watches.add(dir) : "ENOTSUP";
    if (error === "ENOSPC") this.#fail(error);
    const entries = error ? undefined : orNothing(() => fs.readdirSync(dir, { withFileTypes: true }));
    if (entries) this.#children.set(dir, new Set());
    else this.#unwatched.add(dir);
    for (const entry of entries ?? []) if (!entry.isFile()) this.#add(path.join(dir, entry.name), entry);
  }

  #forget(file: string): void {
    for (const child of this.#children.get(file) ?? []) this.#forget(child);
    // Each removed watch puts an event in the queue, of which Node says nothing.
    if (this.#children.delete(file)) this.#eventsInTurn++;
    this.#children.get(path.dirname(file))?.delete(file);
    this.#watches.remove(file);
    this.#links.delete(file);
    this.#unwatched.delete(file);
  }
}
