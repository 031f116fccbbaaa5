import { checkedBody, hashOf } from "../../support/hash.ts";
import { absolutePath, displayPath } from "../../support/paths.ts";
import type { FileQuery } from "../../system/files/query.ts";
import type { Snapshot } from "../../system/files/snapshot.ts";
import { type PackedSnapshot, packSnapshot, StoredSnapshot, type Summary, unpackSnapshot } from "./stored-snapshot.ts";

export type ObservationMode = "trace" | "package";

export interface Observation {
  mode: ObservationMode;
  /** Why the run was not recorded as a success, as a clause to follow "because". */
  problem: string | undefined;
  /** Incremental tools' files that its runs have to do without. */
  toolState: string[];
}

/** A file that is out of a run's way, and where it waits. */
export type Hidden = [file: string, copy: string];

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
  /** For an observed task: how, and what its command found at each path that it used. See facts.ts. */
  observation: Observation | undefined;
  seen: Snapshot;
  /** The products that were there before the task first wrote them. */
  rewritten: string[];
  /** The products that the task itself made unreadable to others. */
  madePrivate: string[];
  /** Ignored files among its outputs that it is known to run without. Unset until it has run once. */
  bystanders: string[] | undefined;
  /** The roots of its `outputs.dir` and `outputs.files`, below which what it created is removed before a rerun. */
  swept: string[];
  /** The digest of its dependencies' results, and that of its own. */
  upstream: string;
  digest: string;
  holdsSecret: boolean;
  warned: boolean;
  /** To be repeated while it is up to date. */
  standingWarnings: string[];
  /** While it runs: the places in which its files are assembled, and the contents that are about to be put in place. */
  partials: string[];
  incoming: [file: string, content: string][];
  /** While it runs: what it takes to tell its files from others, should the build be killed. */
  inFlight?: { marker: string; outputs: FileQuery[]; present: string[]; hidden?: Hidden[] } | undefined;
}

type Head = Omit<TaskRecord, "inputs" | "products" | "seen"> & {
  seen?: Summary | undefined;
  /** In a line without a tab, they stand here in full. */
  inputs: Summary | PackedSnapshot;
  products: PackedSnapshot;
};

const TAB = 9;

export function emptyRecord(task: string, rootDir: string): TaskRecord {
  return {
    task,
    rootDir,
    status: "unfinished",
    values: {},
    reads: {},
    inputs: new Map(),
    products: new Map(),
    observation: undefined,
    seen: new Map(),
    rewritten: [],
    madePrivate: [],
    bystanders: undefined,
    swept: [],
    upstream: "",
    digest: "",
    holdsSecret: false,
    warned: false,
    standingWarnings: [],
    partials: [],
    incoming: [],
  };
}

/**
 * One line: a checksum, JSON, a tab, and the inputs as JSON of their own, since they are the most and are seldom needed.
 * An observed task's facts follow in the same way.
 * Paths in the build are relative, so a copied checkout never touches the original.
 */
export function encodeRecord(record: TaskRecord, rootDir: string): string {
  const { json, summary } = StoredSnapshot.of(record.inputs, rootDir);
  const seen = record.seen.size > 0 ? StoredSnapshot.of(record.seen, rootDir) : undefined;
  const head: Head = Object.assign(
    {},
    record,
    mapPaths(record, (file) => displayPath(rootDir, file)),
    {
      inputs: summary,
      seen: seen?.summary,
      products: packSnapshot(record.products, rootDir),
    },
  );
  const body = `${JSON.stringify(head)}\t${json}${seen ? `\t${seen.json}` : ""}`;
  return `${hashOf(body)} ${body}`;
}

export function decodeRecord(line: Buffer, rootDir: string): TaskRecord | undefined {
  const body = checkedBody(line);
  if (!body) return undefined;
  const tab = body.indexOf(TAB);
  const end = body.indexOf(TAB, tab + 1) + 1 || body.length + 1;
  const head: Head = JSON.parse(body.toString("utf8", 0, tab < 0 ? body.length : tab));
  return Object.assign(
    head,
    mapPaths(head, (file) => absolutePath(rootDir, file)),
    {
      standingWarnings: head.standingWarnings ?? [],
      inputs:
        "paths" in head.inputs
          ? unpackSnapshot(head.inputs, rootDir)
          : new StoredSnapshot(body.toString("utf8", tab + 1, end - 1), head.inputs, rootDir),
      seen: head.seen ? new StoredSnapshot(body.toString("utf8", end), head.seen, rootDir) : new Map(),
      products: unpackSnapshot(head.products, rootDir),
    },
  );
}

type PathLists = Pick<
  TaskRecord,
  "observation" | "rewritten" | "swept" | "madePrivate" | "bystanders" | "partials" | "incoming"
>;

/** The first release wrote only `rewritten` and `swept`. */
function mapPaths(lists: Partial<PathLists>, map: (file: string) => string): PathLists {
  return {
    rewritten: lists.rewritten?.map(map) ?? [],
    observation: lists.observation && { ...lists.observation, toolState: lists.observation.toolState.map(map) },
    swept: lists.swept?.map(map) ?? [],
    madePrivate: lists.madePrivate?.map(map) ?? [],
    bystanders: lists.bystanders?.map(map),
    partials: lists.partials?.map(map) ?? [],
    incoming: lists.incoming?.map(([file, content]) => [map(file), content]) ?? [],
  };
}
