import { createHash } from "node:crypto";
import fs from "node:fs";
import path from "node:path";
import type { FileBatch } from "../../../model/task/effects.ts";
import { finishHash, hashOf } from "../../../support/hash.ts";
import { cannot, changing } from "../../../system/files/faults.ts";
import { lstatOptional } from "../../../system/files/reading.ts";
import { contentOf, FOLDER, fileContent, linkContent, sameSignature } from "../../../system/files/snapshot.ts";
import type { Staging } from "../../../system/files/staging.ts";
import type { Stats } from "../../../system/files/stat.ts";
import { Destination, narrowedMode } from "./destination.ts";
import type { Journal } from "./journal.ts";

export interface Incoming {
  file: string;
  /** Where it waits. Nothing waits for a folder, or for a file that is right already. */
  staged: string | undefined;
  content: string;
  /** What it takes the place of. */
  present: Stats | undefined;
}

/** Decides about, and keeps, what a batch is going to replace and to remove. Then it removes the latter. */
export type MakeRoom = (incoming: readonly Incoming[], leaving: ReadonlySet<string>) => void;

/** Files that tsbuild itself writes for a task, in a copy or a restore. They arrive all together, or not at all. */
export class Batch implements FileBatch {
  readonly #journal: Journal;
  readonly #makeRoom: MakeRoom;
  readonly #staging: Staging;
  readonly #destination = new Destination();
  readonly #incoming: Incoming[] = [];

  constructor(staging: Staging, journal: Journal, makeRoom: MakeRoom) {
    this.#journal = journal;
    this.#makeRoom = makeRoom;
    this.#staging = staging;
  }

  remove(files: Iterable<string>): void {
    for (const file of files) if (lstatOptional(file)) this.#destination.leaving.add(file);
  }

  addFolder(dir: string): void {
    if (!this.#destination.hasFolder(dir)) this.#destination.assertWritable(dir, "create");
    this.#incoming.push({ file: dir, staged: undefined, content: FOLDER, present: undefined });
  }

  addLink(file: string, target: string): void {
    const present = this.#destination.fileAt(file);
    const staged = this.#stage(file, () => this.#staging.reserve());
    changing("write", file, () => fs.symlinkSync(target, staged));
    this.#incoming.push({ file, staged, content: linkContent(target), present });
  }

  addFile(file: string, wantedMode: number, bytes: Uint8Array | Iterable<Uint8Array>, knownHash?: string): void {
    const present = this.#destination.fileAt(file);
    const mode = this.#modeFor(file, wantedMode, present);
    const isThere = (hash: string): boolean =>
      present?.isFile() === true &&
      (present.mode & 0o777) === mode &&
      this.#contentOf(file, present) === fileContent(mode, hash);

    let hash = knownHash ?? (bytes instanceof Uint8Array ? hashOf(bytes) : undefined);
    let staged: string | undefined;
    if (hash === undefined) {
      const state = createHash("sha256");
      staged = this.#stage(file, () =>
        this.#staging.write(
          file,
          tee(bytes as Iterable<Uint8Array>, (chunk) => state.update(chunk)),
          mode,
        ),
      );
      hash = finishHash(state);
      if (isThere(hash)) staged = undefined;
    } else if (!isThere(hash)) {
      staged = this.#stage(file, () => this.#staging.write(file, bytes instanceof Uint8Array ? [bytes] : bytes, mode));
    }
    this.#incoming.push({ file, staged, content: fileContent(mode, hash), present });
  }

  async addWritten(file: string, write: (staged: string) => Promise<void>): Promise<void> {
    const present = this.#destination.fileAt(file);
    const staged = this.#stage(file, () => this.#staging.reserve());
    await write(staged).catch((error) => Promise.reject(cannot("write", file, error)));
    const stats = fs.lstatSync(staged);
    fs.chmodSync(staged, this.#modeFor(file, stats.mode & 0o777, present));
    this.#incoming.push({ file, staged, content: contentOf(staged, stats), present });
  }

  commit(): void {
    const { leaving } = this.#destination;
    for (const file of leaving) this.#destination.assertWritable(file, "remove");
    this.#makeRoom(this.#incoming, leaving);
    this.#staging.beginInstalling();
    const folders = new Set<string>();
    for (const { file, staged, content } of this.#incoming) {
      const dir = content === FOLDER ? file : staged && path.dirname(file);
      if (dir && !folders.has(dir)) changing("create", dir, () => fs.mkdirSync(dir, { recursive: true }));
      if (dir) folders.add(dir);
      if (staged) this.#staging.install(staged, file);
      this.#journal.installed.set(file, content);
    }
  }

  discard(): void {
    this.#staging.discard();
  }

  #stage(file: string, write: () => string): string {
    this.#destination.assertWritable(file, "write");
    if (this.#staging.isEmpty) this.#journal.saveUnfinished({ partials: [this.#staging.path] });
    return changing("write", file, write);
  }

  #modeFor(file: string, wanted: number, present: Stats | undefined): number {
    const mode = present?.isFile() && !this.#journal.choseModeOf(file) ? narrowedMode(wanted, present.mode) : wanted;
    if (mode === wanted && narrowedMode(0o777, mode) !== 0o777) this.#journal.modesSet.add(file);
    return mode;
  }

  #contentOf(file: string, stats: Stats): string {
    const known = this.#journal.outputFiles.get(file);
    return known && sameSignature(known, stats) ? known.content : contentOf(file, stats);
  }
}

function* tee<T>(items: Iterable<T>, see: (item: T) => void): Generator<T> {
  for (const item of items) {
    see(item);
    yield item;
  }
}
