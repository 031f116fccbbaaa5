// Many tasks read the same installed files. Each group of those is stored once, and checked once in a build.
import fs from "node:fs";
import path from "node:path";
import { checkedBody, hashOf, hexHashOf } from "../../support/hash.ts";
import { getOrCreate, memoize } from "../../support/lazy.ts";
import { displayPath, isWithin } from "../../support/paths.ts";
import { listOptionalDirectory, readOptionalFile, statOptional } from "../../system/files/reading.ts";
import type { FileState, Snapshot } from "../../system/files/snapshot.ts";
import { writeAtomically } from "../../system/files/writing.ts";
import { orNothing } from "../../system/watching/watch-list.ts";
import type { StateDir } from "../state-dir.ts";
import { probeOf } from "./observed-inputs.ts";
import { LazySnapshot, packSnapshot, unpackSnapshot } from "./stored-snapshot.ts";

/** Fewer paths than this are not worth a file of their own. */
const SMALLEST_GROUP = 16;
const HOUR = 60 * 60 * 1000;
const INSTALLED_PACKAGE = /^.*[\\/]node_modules[\\/](?:@[^\\/]+[\\/])?[^\\/]+/;

export interface InputGroup {
  /** A hash of its paths and their contents. */
  readonly id: string;
  states(): Snapshot;
  /** Stores newer stat signatures for the same contents. */
  refresh(states: Snapshot): void;
}

/** A task's observed inputs: those that it shares with other tasks, and its own. */
export class GroupedSnapshot extends LazySnapshot {
  readonly own: Snapshot;
  readonly groups: readonly InputGroup[];

  constructor(own: Snapshot, groups: readonly InputGroup[]) {
    super(() => {
      const all = new Map<string, FileState>();
      for (const part of [own, ...groups.map((group) => group.states())])
        part.forEach((state, file) => void all.set(file, state));
      return all;
    });
    this.own = own;
    this.groups = groups;
  }
}

/** A file for each group, named by its id. */
export class InputGroups {
  /** Whether a new group has been stored, so that an old one may have become unused. */
  hasGrown = false;
  readonly #state: StateDir;
  readonly #rootDir: string;
  readonly #groups = new Map<string, InputGroup>();

  constructor(state: StateDir, rootDir: string) {
    this.#state = state;
    this.#rootDir = rootDir;
  }

  get(id: string): InputGroup {
    return getOrCreate(this.#groups, id, () => {
      let states = memoize(() => this.#read(id));
      const refresh = (newer: Snapshot): void => {
        states = () => newer;
        this.#write(id, newer);
      };
      return { id, states: () => states(), refresh };
    });
  }

  /** Makes a group for each large installed package, and for the rest of each `node_modules` and of the system. */
  split(inputs: Snapshot): GroupedSnapshot {
    if (inputs instanceof GroupedSnapshot) return inputs;
    const own = new Map<string, FileState>();
    const byPackage = new Map<string, [string, FileState][]>();
    inputs.forEach((state, file) => {
      const key = isWithin(this.#rootDir, file) ? INSTALLED_PACKAGE.exec(file)?.[0] : "";
      // What a listing shows depends on the task that asks.
      if (key === undefined || probeOf(state.content) !== "path") own.set(file, state);
      else getOrCreate(byPackage, key, () => []).push([file, state]);
    });
    const merged = new Map<string, [string, FileState][]>();
    for (const [key, entries] of byPackage) {
      const name =
        entries.length >= SMALLEST_GROUP ? key : key.slice(0, key.indexOf("node_modules", this.#rootDir.length) + 1);
      merged.set(name, (merged.get(name) ?? []).concat(entries));
    }
    const groups: InputGroup[] = [];
    for (const entries of merged.values()) {
      if (entries.length >= SMALLEST_GROUP) groups.push(this.#store(entries));
      else for (const [file, state] of entries) own.set(file, state);
    }
    return new GroupedSnapshot(own, groups);
  }

  /** Removes the groups that no record uses. A new one is spared, since another build may be about to use it. */
  prune(used: ReadonlySet<string>): void {
    for (const id of listOptionalDirectory(this.#state.inputGroups)) {
      const isOld = (): boolean => (statOptional(this.#fileOf(id))?.mtimeMs ?? 0) < Date.now() - HOUR;
      if (!used.has(id) && isOld()) fs.rmSync(this.#fileOf(id), { force: true, recursive: true });
    }
  }

  #store(entries: [string, FileState][]): InputGroup {
    entries.sort(([a], [b]) => (a < b ? -1 : 1));
    const id = hexHashOf(
      entries.map(([file, { content }]) => `${displayPath(this.#rootDir, file)}\0${content}`).join("\0"),
    ).slice(0, 24);
    const group = this.get(id);
    if (group.states().size !== entries.length || !statOptional(this.#fileOf(id))) {
      group.refresh(new Map(entries));
      this.hasGrown = true;
    }
    return group;
  }

  /** A group that is missing or damaged holds one input that matches nothing, so its tasks run again. */
  #read(id: string): Snapshot {
    const bytes = orNothing(() => readOptionalFile(this.#fileOf(id)));
    const body = bytes && checkedBody(bytes);
    if (body) return unpackSnapshot(JSON.parse(body.toString()), this.#rootDir);
    return new Map([[this.#fileOf(id), { content: "f", size: -1, mtimeMs: 0, ctimeMs: 0, ino: 0 }]]);
  }

  #write(id: string, states: Snapshot): void {
    const json = JSON.stringify(packSnapshot(states, this.#rootDir));
    const file = this.#fileOf(id);
    this.#state.write(file, () => writeAtomically(file, [Buffer.from(`${hashOf(json)}\n${json}`)], { shared: true }));
  }

  #fileOf(id: string): string {
    return path.join(this.#state.inputGroups, id);
  }
}
