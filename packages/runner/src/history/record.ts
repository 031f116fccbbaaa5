import type { FileQuery } from "../files/query.ts";
import type { Snapshot } from "../files/snapshot.ts";
import { hashOf } from "../support/hash.ts";
import { absolutePath, displayPath } from "../support/paths.ts";
import { type PackedSnapshot, packSnapshot, StoredSnapshot } from "./stored-snapshot.ts";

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

/** One line: a checksum, then JSON. Paths in the build are relative, so a copied checkout never touches the original. */
export function encodeRecord(record: TaskRecord, rootDir: string): string {
  const shorten = (file: string): string => displayPath(rootDir, file);
  const packed: PackedRecord = {
    ...record,
    inputs: packSnapshot(record.inputs, rootDir),
    products: packSnapshot(record.products, rootDir),
    rewritten: record.rewritten.map(shorten),
    swept: record.swept.map(shorten),
  };
  const json = JSON.stringify(packed);
  return `${hashOf(json)} ${json}`;
}

export function decodeRecord(line: string, rootDir: string): TaskRecord | undefined {
  const endOfChecksum = line.indexOf(" ");
  const json = line.slice(endOfChecksum + 1);
  if (line.slice(0, endOfChecksum) !== hashOf(json)) return undefined;

  const expand = (file: string): string => absolutePath(rootDir, file);
  const packed: PackedRecord = JSON.parse(json);
  return {
    ...packed,
    inputs: new StoredSnapshot(packed.inputs, rootDir),
    products: new StoredSnapshot(packed.products, rootDir),
    rewritten: packed.rewritten.map(expand),
    swept: packed.swept.map(expand),
  };
}
