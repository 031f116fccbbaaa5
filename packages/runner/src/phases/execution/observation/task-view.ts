import { GroupedSnapshot, type InputGroup } from "../../../storage/history/input-groups.ts";
import { ABSENT, LETTERS, type Probe, probeOf } from "../../../storage/history/observed-inputs.ts";
import { hashOf } from "../../../support/hash.ts";
import { memoize } from "../../../support/lazy.ts";
import { absolutePath, foldersAbove } from "../../../support/paths.ts";
import {
  changesBetween,
  type FileState,
  FOLDER,
  type Snapshot,
  sameSignature,
  stateOfFile,
} from "../../../system/files/snapshot.ts";
import type { FileSystemView, FolderEntry } from "../../file-system/file-system-view.ts";
import type { Owners } from "../outputs/owners.ts";
import type { Places } from "./scratch-paths.ts";

export interface SharedViewState {
  files: FileSystemView;
  places: Places;
  owners: Owners;
  isProjectFolder(dir: string): boolean;
}

export interface Viewer {
  task: string;
  /** The output files that it would start without. */
  own: ReadonlySet<string>;
  /** The tasks that it depends on, directly or not. */
  dependencies(): ReadonlySet<string>;
  /** Every path that it has used. */
  paths(): Iterable<string>;
}

const withoutSignature = (content: string): FileState => ({ content, size: -1, mtimeMs: 0, ctimeMs: 0, ino: 0 });
const NOTHING = withoutSignature(ABSENT);
const A_FOLDER = withoutSignature(FOLDER);

/** The disk as one task's command would find it: without that task's own output files, and without tools' caches. */
export class TaskView {
  readonly #shared: SharedViewState;
  readonly #viewer: Viewer;
  readonly #ownFolders = memoize(() => foldersAbove(this.#viewer.own));
  /** The tasks whose output files it builds on. */
  readonly #producers = memoize(() => {
    const producers = new Set(this.#viewer.dependencies());
    for (const file of this.#viewer.paths()) for (const task of this.#shared.owners.ownersOf(file)) producers.add(task);
    return producers;
  });

  constructor(shared: SharedViewState, viewer: Viewer) {
    this.#shared = shared;
    this.#viewer = viewer;
  }

  /** Probes each of these inputs again. If none has changed, the result is `known` itself. */
  revisit(known: Snapshot): Snapshot {
    if (known instanceof GroupedSnapshot && known.groups.every((group) => this.#isUnchanged(group))) {
      const own = this.revisit(known.own);
      return own === known.own ? known : new GroupedSnapshot(own, known.groups);
    }
    let changed: Map<string, FileState> | undefined;
    known.forEach((state, file) => {
      const now = this.answer(probeOf(state.content), file, state);
      if (now === state || (now.content === state.content && now.size < 0)) return;
      changed ??= new Map(known);
      changed.set(file, now);
    });
    return changed ?? known;
  }

  answer(probe: Probe, file: string, known?: FileState): FileState {
    const { files } = this.#shared;
    const stats = this.#viewer.own.has(file) ? undefined : files.statsOf(file);
    if (!stats) return probe === "output listing" ? withoutSignature(LETTERS[probe] + hashOf("")) : NOTHING;
    if (probe === "presence") return withoutSignature(LETTERS.presence);
    if (probe === "signature") return withoutSignature(LETTERS.signature + hashOf(`${stats.size} ${stats.mtimeMs}`));
    if (!stats.isDirectory()) return files.stateOf(file, stats, known);
    if (probe === "path") return this.#holdsOnlyScratch(file) ? NOTHING : A_FOLDER;
    if (known && sameSignature(known, stats)) return known;

    const entries = this.entriesOf(file);
    const content =
      LETTERS[probe] +
      hashOf(
        entries
          .map(({ name, kind }) => `${name} ${kind}`)
          .sort()
          .join("/"),
      );
    // What was left out may come to count, and the folder's stat signature would not tell.
    const isWhole = entries.length === files.entriesOf(file).length;
    return isWhole ? stateOfFile(stats, content, Date.now()) : withoutSignature(content);
  }

  /**
   * A linter need not run again because another task has since made `dist`. But what a task generates among the sources
   * is there to be found, and so is whatever comes from a task that this one builds on.
   */
  entriesOf(dir: string): FolderEntry[] {
    const { files, places, isProjectFolder } = this.#shared;
    const hidesOthers = memoize(() => isProjectFolder(dir) || this.#isGenerated(dir, "folder", true));
    return files.entriesOf(dir).filter(({ name, kind }) => {
      const file = absolutePath(dir, name);
      if (places.isScratch(file) || (kind === "folder" && this.#holdsOnlyScratch(file))) return false;
      return !this.#isGenerated(file, kind, false) && !(this.#isGenerated(file, kind, true) && hidesOthers());
    });
  }

  /** A group looks the same to every task, so one check serves the whole build. */
  #isUnchanged(group: InputGroup): boolean {
    return this.#shared.files.remember(`input group ${group.id}`, () => {
      const now = this.revisit(group.states());
      if (changesBetween(group.states(), now).length > 0) return false;
      if (now !== group.states()) group.refresh(now);
      return true;
    });
  }

  /** Whether it holds, or is, nothing but output files of this task, or `byOthers` of tasks that it has no use for. */
  #isGenerated(file: string, kind: FolderEntry["kind"], byOthers: boolean): boolean {
    const { files, owners, places } = this.#shared;
    if (this.#viewer.own.has(file)) return true;
    // An empty folder is an output like a file, and has its owners.
    if (
      kind !== "folder" ||
      (!this.#ownFolders().has(file) && owners.ownersOf(file).length > 0 && files.entriesOf(file).length === 0)
    ) {
      const tasks = byOthers ? owners.ownersOf(file) : [];
      return tasks.length > 0 && tasks.every((task) => task !== this.#viewer.task && !this.#producers().has(task));
    }
    if (!this.#ownFolders().has(file) && !(byOthers && owners.holdsOutputFiles(file))) return false;
    return files.entriesOf(file).every(({ name, kind: inner }) => {
      const child = absolutePath(file, name);
      return places.isScratch(child) || this.#isGenerated(child, inner, byOthers);
    });
  }

  /** Tools make a `node_modules` for their caches, where every other tool has looked for one in vain. */
  #holdsOnlyScratch(dir: string): boolean {
    const { files, places } = this.#shared;
    return (
      dir.endsWith("node_modules") &&
      files.entriesOf(dir).every(({ name }) => places.isScratch(absolutePath(dir, name)))
    );
  }
}
