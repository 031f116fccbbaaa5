import fs from "node:fs";
import path from "node:path";
import type { Hidden } from "../../../storage/history/record.ts";
import { duplicate, type KeptFiles, placeIn } from "../../../storage/kept-files.ts";
import { BuildError, messageOf } from "../../../support/errors.ts";
import { memoize } from "../../../support/lazy.ts";
import { displayPath, isWithin } from "../../../support/paths.ts";
import { abridge } from "../../../support/text.ts";
import { cannot, changing } from "../../../system/files/faults.ts";
import { lstatOptional } from "../../../system/files/reading.ts";
import { contentOf } from "../../../system/files/snapshot.ts";
import { removeAndPrune } from "../../../system/files/writing.ts";
import type { FileAction } from "./removal-rules.ts";

/** Backs up and removes files for one task, and afterwards says which backups it made. */
export class Backups {
  readonly #store: KeptFiles;
  readonly #rootDir: string;
  readonly #folder = memoize(() => this.#store.createFolder());
  readonly #kept = new Map<string, { action: FileAction; copy: string }>();

  constructor(store: KeptFiles, rootDir: string) {
    this.#store = store;
    this.#rootDir = rootDir;
  }

  /** Call this for all files before any is removed or overwritten. */
  keep(actions: readonly FileAction[]): void {
    for (const action of actions) {
      const { path: file, content } = action.file;
      const earlier = this.#kept.get(file);
      if (action.backup === "no" || content.startsWith("d")) continue;
      try {
        const isKept = earlier?.action.file.content === content;
        const copy = isKept ? earlier.copy : placeIn(this.#folder(), file) + (earlier ? `~${Date.now()}` : "");
        if (!isKept) duplicate(file, copy, action.removes);
        this.#kept.set(file, { action, copy });
      } catch (error) {
        const why = messageOf(cannot("write to", this.#store.dir, error));
        throw new BuildError(
          `No task wrote what ${displayPath(this.#rootDir, file)} holds, and no copy of it could be kept, so nothing was removed. ${why}`,
          {
            remedy: "Make the user home writable, choose another with --user-home, or move the file away yourself.",
          },
        );
      }
    }
  }

  /** Also removes the folders that this leaves empty, below the first of `roots` that holds the file. */
  remove(files: Iterable<string>, roots: readonly string[]): void {
    for (const file of files) {
      const root = roots.find((each) => each !== file && isWithin(each, file)) ?? path.dirname(file);
      if (!liesBehindLink(file, root)) changing("remove", file, () => removeAndPrune(file, root));
    }
  }

  copiesOf(files: readonly string[]): Hidden[] {
    return files.flatMap((file): Hidden[] => {
      const copy = this.#kept.get(file)?.copy;
      return copy ? [[file, copy]] : [];
    });
  }

  /** Puts back what a killed run had hidden, and lists that. */
  recover(hidden: readonly Hidden[]): string[] {
    return hidden.flatMap(([file, copy]) => {
      if (!isWithin(this.#rootDir, file) || lstatOptional(file) || !lstatOptional(copy)) return [];
      changing("put back", file, () => duplicate(copy, file, true));
      if (isWithin(this.#store.dir, copy)) this.#store.release(copy);
      return file;
    });
  }

  /** Returns a kept file to its place, unless something else is there now. Tells whether it did. */
  putBack(file: string): boolean {
    const copy = this.#kept.get(file)?.copy;
    if (!copy || lstatOptional(file)) return false;
    try {
      duplicate(copy, file, true);
      return true;
    } catch {
      this.#kept.set(file, {
        copy,
        action: { ...(this.#kept.get(file)?.action as FileAction), backup: "with a warning" },
      });
      return false;
    }
  }

  /** Drops the copies of files that hold the same again, and gives the warning for the rest, if one is due. */
  close(task: string): string | undefined {
    const named: string[] = [];
    for (const [file, { action, copy }] of this.#kept) {
      const stats = lstatOptional(file);
      if (stats && contentOf(file, stats) === action.file.content) this.#store.release(copy);
      else if (action.backup === "with a warning") named.push(file);
    }
    if (named.length === 0 || !fs.existsSync(this.#folder())) return undefined;
    const names = abridge(
      named.map((file) => displayPath(this.#rootDir, file)),
      10,
    );
    const place = placeIn(this.#folder(), named.every((file) => isWithin(this.#rootDir, file)) ? this.#rootDir : "");
    return `Task '${task}' removed or replaced content that no task wrote: ${names}. It is kept in ${place}`;
  }
}

/** If a folder on the way down from `root` has since become a link, what lies behind it is not the output file. */
function liesBehindLink(file: string, root: string): boolean {
  for (let dir = path.dirname(file); dir !== root && isWithin(root, dir); dir = path.dirname(dir)) {
    if (lstatOptional(dir)?.isSymbolicLink()) return true;
  }
  return false;
}
