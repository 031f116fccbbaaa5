import path from "node:path";
import { ABSENT, LETTERS, type Question, questionBehind } from "../../../storage/history/facts.ts";
import { hashOf } from "../../../support/hash.ts";
import { memoize } from "../../../support/lazy.ts";
import { foldersAbove } from "../../../support/paths.ts";
import { type FileState, FOLDER, type Snapshot, sameStamp, stateOfFile } from "../../../system/files/snapshot.ts";
import type { Owners } from "../outputs/owners.ts";
import type { Disk, FolderEntry } from "./disk.ts";
import type { Places } from "./scratch.ts";

export interface ViewTools {
  disk: Disk;
  places: Places;
  owners: Owners;
  isProjectFolder(dir: string): boolean;
}

export interface Viewer {
  task: string;
  /** The products that it would start without. */
  own: ReadonlySet<string>;
  /** The tasks that it depends on, directly or not. */
  dependencies(): ReadonlySet<string>;
  /** Every path that it has used. */
  paths(): Iterable<string>;
}

const unstamped = (content: string): FileState => ({ content, size: -1, mtimeMs: 0, ctimeMs: 0, ino: 0 });
const NOTHING = unstamped(ABSENT);
const A_FOLDER = unstamped(FOLDER);

/** The disk as one task's command would find it: without that task's own products, and without tools' caches. */
export class View {
  readonly #tools: ViewTools;
  readonly #viewer: Viewer;
  readonly #ownFolders = memoize(() => foldersAbove(this.#viewer.own));
  /** The tasks whose products it builds on. */
  readonly #suppliers = memoize(() => {
    const suppliers = new Set(this.#viewer.dependencies());
    for (const file of this.#viewer.paths()) for (const task of this.#tools.owners.ownersOf(file)) suppliers.add(task);
    return suppliers;
  });

  constructor(tools: ViewTools, viewer: Viewer) {
    this.#tools = tools;
    this.#viewer = viewer;
  }

  /** Asks again what gave these facts. If every answer stands, the result is `known` itself. */
  revisit(known: Snapshot): Snapshot {
    let changed: Map<string, FileState> | undefined;
    known.forEach((state, file) => {
      const now = this.answer(questionBehind(state.content), file, state);
      if (now === state || (now.content === state.content && now.size < 0)) return;
      changed ??= new Map(known);
      changed.set(file, now);
    });
    return changed ?? known;
  }

  answer(question: Question, file: string, known?: FileState): FileState {
    const { disk } = this.#tools;
    const stats = this.#viewer.own.has(file) ? undefined : disk.statsOf(file);
    if (!stats) return question === "output listing" ? unstamped(LETTERS[question] + hashOf("")) : NOTHING;
    if (question === "stamp") return unstamped(LETTERS.stamp + hashOf(`${stats.size} ${stats.mtimeMs}`));
    if (!stats.isDirectory()) return disk.stateOf(file, stats, known);
    if (question === "path") return this.#holdsOnlyScratch(file) ? NOTHING : A_FOLDER;
    if (known && sameStamp(known, stats)) return known;

    const entries = this.entriesOf(file);
    const content =
      LETTERS[question] +
      hashOf(
        entries
          .map(({ name, kind }) => `${name} ${kind}`)
          .sort()
          .join("/"),
      );
    // What was left out may come to count, and the folder's stamp would not tell.
    const isWhole = entries.length === disk.entriesOf(file).length;
    return isWhole ? stateOfFile(stats, content, Date.now()) : unstamped(content);
  }

  /**
   * A linter need not run again because another task has since made `dist`. But what a task generates among the sources
   * is there to be found, and so is whatever comes from a task that this one builds on.
   */
  entriesOf(dir: string): FolderEntry[] {
    const { disk, places, isProjectFolder } = this.#tools;
    const hidesOthers = memoize(() => isProjectFolder(dir) || this.#isGenerated(dir, "folder", true));
    return disk.entriesOf(dir).filter(({ name, kind }) => {
      const file = path.join(dir, name);
      if (places.isScratch(file) || (kind === "folder" && this.#holdsOnlyScratch(file))) return false;
      return !this.#isGenerated(file, kind, false) && !(this.#isGenerated(file, kind, true) && hidesOthers());
    });
  }

  /** Whether it holds, or is, nothing but products of this task, or `byOthers` of tasks that it has no use for. */
  #isGenerated(file: string, kind: FolderEntry["kind"], byOthers: boolean): boolean {
    const { disk, owners, places } = this.#tools;
    if (this.#viewer.own.has(file)) return true;
    if (kind !== "folder") {
      const tasks = byOthers ? owners.ownersOf(file) : [];
      return tasks.length > 0 && tasks.every((task) => task !== this.#viewer.task && !this.#suppliers().has(task));
    }
    if (!this.#ownFolders().has(file) && !(byOthers && owners.holdsProducts(file))) return false;
    return disk.entriesOf(file).every(({ name, kind: inner }) => {
      const child = path.join(file, name);
      return places.isScratch(child) || this.#isGenerated(child, inner, byOthers);
    });
  }

  /** Tools make a `node_modules` for their caches, where every other tool has looked for one in vain. */
  #holdsOnlyScratch(dir: string): boolean {
    const { disk, places } = this.#tools;
    return (
      dir.endsWith("node_modules") && disk.entriesOf(dir).every(({ name }) => places.isScratch(path.join(dir, name)))
    );
  }
}
