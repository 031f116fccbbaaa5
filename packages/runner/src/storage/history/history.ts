import path from "node:path";
import { hexHashOf } from "../../support/hash.ts";

import { borrowFile, listOptionalDirectory, lstatOptional, NEWLINE } from "../../system/files/reading.ts";
import { append, writeAtomically } from "../../system/files/writing.ts";
import type { StateDir } from "../state-dir.ts";
import { GroupedSnapshot, InputGroups } from "./input-groups.ts";
import { decodeRecord, encodeRecord, type TaskRecord } from "./record.ts";
import { recover } from "./recovery.ts";

/** Has an empty file for each record that has held a secret, so that they can be found without reading all others. */
const SECRET_FOLDER = "secret";

export interface TaskAddress {
  project: string;
  task: string;
}

/** One file for each task, in a folder for each project, so that a small build reads little. Unreadable means absent. */
export class History {
  readonly #state: StateDir;
  readonly #dir: string;
  readonly #rootDir: string;
  readonly #groups: InputGroups;

  constructor(state: StateDir, rootDir: string) {
    this.#state = state;
    this.#dir = state.tasks;
    this.#rootDir = rootDir;
    this.#groups = new InputGroups(state, rootDir);
  }

  load(address: TaskAddress): TaskRecord | undefined {
    const record = this.#read(this.#fileOf(address));
    return record?.task === address.task ? record : undefined;
  }

  save(address: TaskAddress, record: TaskRecord): void {
    const file = this.#fileOf(address);
    this.#state.write(file, () => addLine(file, encodeRecord(record, this.#rootDir, this.#groups)));
    if (record.holdsSecret) {
      const marker = path.join(
        this.#dir,
        SECRET_FOLDER,
        `${fileNameFor(address.project)}.${fileNameFor(address.task)}`,
      );
      this.#state.write(marker, () => writeAtomically(marker, [], { shared: true }));
    }
  }

  /** The records of one project's tasks, or of every project's. */
  loadAll(project?: string): TaskRecord[] {
    const list = (dir: string): string[] => listOptionalDirectory(dir).map((name) => path.join(dir, name));
    const folders = project === undefined ? list(this.#dir) : [path.join(this.#dir, fileNameFor(project))];
    return folders.flatMap(list).flatMap((file) => this.#read(file) ?? []);
  }

  /** The records whose output files may hold a secret. */
  loadSecret(): TaskRecord[] {
    const files = listOptionalDirectory(path.join(this.#dir, SECRET_FOLDER)).map((name) =>
      path.join(this.#dir, ...name.split(".")),
    );
    return files.flatMap((file) => this.#read(file) ?? []).filter(({ holdsSecret }) => holdsSecret);
  }

  /** Call this at the end of a build. */
  removeUnusedGroups(): void {
    if (!this.#groups.hasGrown) return;
    const groups = this.loadAll().flatMap(({ observedInputs }) =>
      observedInputs instanceof GroupedSnapshot ? observedInputs.groups : [],
    );
    this.#groups.prune(new Set(groups.map(({ id }) => id)));
  }

  #read(file: string): TaskRecord | undefined {
    try {
      const lines = borrowFile(file);
      const record = decodeRecord(lastLineOf(lines), this.#rootDir, this.#groups) ?? this.#beforeTornLine(lines);
      return record?.status === "unfinished" ? recover(record, this.#rootDir) : record;
    } catch {
      return undefined;
    }
  }

  /** It still says which files are the task's, but not how the last run ended. */
  #beforeTornLine(lines: Buffer): TaskRecord | undefined {
    const record = decodeRecord(
      lastLineOf(lines.subarray(0, Math.max(0, lines.lastIndexOf(NEWLINE)))),
      this.#rootDir,
      this.#groups,
    );
    return record && { ...record, status: "unfinished" };
  }

  #fileOf({ project, task }: TaskAddress): string {
    return this.#dir + path.sep + fileNameFor(project) + path.sep + fileNameFor(task);
  }
}

/** The last line counts. Replacing a file makes ext4 flush it, at many times the cost, so that is done only now and then. */
function addLine(file: string, line: string): void {
  const stats = lstatOptional(file);
  if (stats?.isFile() && stats.size < Math.max(32 * 1024, 2 * line.length)) append(file, Buffer.from(`\n${line}`));
  else writeAtomically(file, [Buffer.from(line)], { shared: true });
}

function lastLineOf(lines: Buffer): Buffer {
  return lines.subarray(lines.lastIndexOf(NEWLINE) + 1);
}

function fileNameFor(id: string): string {
  return `${id.slice(-40).replace(/\W/g, "_")}-${hexHashOf(id).slice(0, 10)}`;
}
