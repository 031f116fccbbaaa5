import path from "node:path";
import type { FileQuery } from "../files/query.ts";
import type { FileState, Snapshot } from "../files/snapshot.ts";
import { hashOf } from "../support/hash.ts";
import { absolutePath, displayPath } from "../support/paths.ts";

/** What a task's last run saw and left. It holds hashes of values, never the values. */
export interface TaskRecord {
  task: string;
  /** Where the checkout was. Outputs may mention it. */
  rootDir: string;
  /** `unstable`: it succeeded, but its inputs changed meanwhile. */
  status: "succeeded" | "unstable" | "no-source" | "cleaned" | "unfinished";
  /** What could be known before it ran, by a label that a message can use. */
  values: Record<string, string>;
  /** What its actions read, by `readKey`. */
  reads: Record<string, string>;
  inputs: Snapshot;
  products: Snapshot;
  /** The products that were there before the task first wrote them. */
  rewritten: string[];
  /** The roots of its `outputs.dir` and `outputs.files`, below which what it created is removed before a rerun. */
  swept: string[];
  /** The digest of its dependencies' results, and that of its own. */
  upstream: string;
  digest: string;
  holdsSecret: boolean;
  warned: boolean;
  /** While it runs: what it takes to tell its files from others, should the build be killed. */
  inFlight?: { marker: string; outputs: FileQuery[]; present: string[] } | undefined;
}

interface PackedSnapshot {
  paths: string[];
  contents: string[];
  /** Four doubles for each file. */
  stamps: string;
}

type PackedRecord = Omit<TaskRecord, "inputs" | "products"> & { inputs: PackedSnapshot; products: PackedSnapshot };

export function emptyRecord(task: string, rootDir: string): TaskRecord {
  return {
    task,
    rootDir,
    status: "unfinished",
    values: {},
    reads: {},
    inputs: new Map(),
    products: new Map(),
    rewritten: [],
    swept: [],
    upstream: "",
    digest: "",
    holdsSecret: false,
    warned: false,
  };
}

/** A line with a checksum, then JSON. Paths in the build are relative, so a copied checkout never touches the original. */
export function encodeRecord(record: TaskRecord, rootDir: string): Buffer {
  const shorten = (file: string): string => displayPath(rootDir, file);
  const pack = (snapshot: Snapshot): PackedSnapshot => {
    const states = [...snapshot.values()];
    const stamps = Float64Array.from(
      states.flatMap(({ size, mtimeMs, ctimeMs, ino }) => [size, mtimeMs, ctimeMs, ino]),
    );
    return {
      paths: Array.from(snapshot.keys(), shorten),
      contents: states.map(({ content }) => content),
      stamps: Buffer.from(stamps.buffer).toString("base64"),
    };
  };
  const packed: PackedRecord = {
    ...record,
    inputs: pack(record.inputs),
    products: pack(record.products),
    rewritten: record.rewritten.map(shorten),
    swept: record.swept.map(shorten),
  };
  const json = JSON.stringify(packed);
  return Buffer.from(`${hashOf(json)}\n${json}`);
}

export function decodeRecord(text: string, rootDir: string): TaskRecord | undefined {
  const endOfChecksum = text.indexOf("\n");
  const json = text.slice(endOfChecksum + 1);
  if (text.slice(0, endOfChecksum) !== hashOf(json)) return undefined;

  const expand = (file: string): string =>
    path.isAbsolute(file) ? file : file === "." ? rootDir : absolutePath(rootDir, file);
  const unpack = ({ paths, contents, stamps }: PackedSnapshot): Snapshot => {
    const numbers = new Float64Array(paths.length * 4);
    Buffer.from(numbers.buffer).write(stamps, "base64");
    const snapshot = new Map<string, FileState>();
    paths.forEach((file, index) => {
      const at = index * 4;
      const state = {
        content: contents[index],
        size: numbers[at],
        mtimeMs: numbers[at + 1],
        ctimeMs: numbers[at + 2],
        ino: numbers[at + 3],
      };
      snapshot.set(expand(file), state as FileState);
    });
    return snapshot;
  };
  const packed: PackedRecord = JSON.parse(json);
  return {
    ...packed,
    inputs: unpack(packed.inputs),
    products: unpack(packed.products),
    rewritten: packed.rewritten.map(expand),
    swept: packed.swept.map(expand),
  };
}
