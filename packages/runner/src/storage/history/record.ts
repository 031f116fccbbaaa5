import { checkedBody, hashOf } from "../../support/hash.ts";
import { absolutePath, displayPath } from "../../support/paths.ts";
import type { FileQuery } from "../../system/files/query.ts";
import type { Snapshot } from "../../system/files/snapshot.ts";
import { GroupedSnapshot, type InputGroups } from "./input-groups.ts";
import { type PackedSnapshot, packSnapshot, StoredSnapshot, type Summary, unpackSnapshot } from "./stored-snapshot.ts";

export type ObservationMode = "trace" | "package";

export interface Observation {
  mode: ObservationMode;
  /** Why the run was not recorded as a success, as a clause to follow "because". */
  problem: string | undefined;
  /** Whether the user has been told of `problem`. */
  wasReported?: boolean | undefined;
  /** Files in which an incremental tool may keep its state. They are kept or removed together with the outputs. */
  toolState: string[];
  /** The command ended by itself, so its state agrees with its outputs. */
  isComplete?: boolean | undefined;
  /** A run that started with the earlier outputs went wrong, so every run starts without them. */
  startsCold?: boolean | undefined;
  /** It rewrites an ignored file that may be its state or may be a person's. Neither that nor its outputs are removed. */
  keepsOutputs?: boolean | undefined;
  /** Ignored files that other tasks of its project regenerate too. They are nobody's outputs. */
  sharedFiles?: string[] | undefined;
  /** The tools' caches that the result was built with, each with an identity that changes if it is deleted. */
  caches?: [path: string, identity: string][] | undefined;
  /** When the user last deleted one of those. Cached results that were built with them before then are not used. */
  lapsedAt?: number | undefined;
}

/** A file that is out of a run's way, and where it waits. */
export type Hidden = [file: string, copy: string];

/** The ignored folders in which an observed task has written before, and when its run began. */
export interface UndeclaredFolders {
  folders: string[];
  since: number;
}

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
  outputFiles: Snapshot;
  /** For an observed task: how, and what its command found at each path that it used. See observed inputs.ts. */
  observation: Observation | undefined;
  observedInputs: Snapshot;
  /** The output files that were there before the task first wrote them. */
  rewritten: string[];
  /** The output files that the task itself made unreadable to others. */
  madePrivate: string[];
  /** Ignored files among its outputs that it is known to run without. Unset until it has run once. */
  foreignFiles: string[] | undefined;
  /** The roots of its `outputs.dir` and `outputs.files`, below which what it created is removed before a rerun. */
  swept: string[];
  /** The digest of its dependencies' results, and that of its own. */
  upstream: string;
  digest: string;
  holdsSecret: boolean;
  /** How many milliseconds the run took that made this result, here or elsewhere. */
  duration?: number | undefined;
  warned: boolean;
  /** To be repeated while it is up to date. */
  standingWarnings: string[];
  /** While it runs: the places in which its files are assembled, and the contents that are about to be put in place. */
  partials: string[];
  incoming: [file: string, content: string][];
  /** While it runs: what it takes to tell its files from others, should the build be killed. */
  inFlight?:
    | { marker: string; outputs: FileQuery[]; present: string[]; hidden?: Hidden[]; undeclared?: UndeclaredFolders }
    | undefined;
}

/** A record as it is stored. `products`, `seen` and `bystanders` are `outputFiles`, `observedInputs` and `foreignFiles`. */
type Head = Omit<TaskRecord, "inputs" | "outputFiles" | "observedInputs" | "foreignFiles"> & {
  seen?: Summary | undefined;
  /** The ids of the groups that hold the rest of its observed inputs. */
  groups?: string[] | undefined;
  /** In a line without a tab, they stand here in full. */
  inputs: Summary | PackedSnapshot;
  products: PackedSnapshot;
  bystanders: string[] | undefined;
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
    outputFiles: new Map(),
    observation: undefined,
    observedInputs: new Map(),
    rewritten: [],
    madePrivate: [],
    foreignFiles: undefined,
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
 * An observed task's observed inputs follow in the same way.
 * Paths in the build are relative, so a copied checkout never touches the original.
 */
export function encodeRecord(record: TaskRecord, rootDir: string, store: InputGroups): string {
  const { inputs, outputFiles, observedInputs, ...rest } = record;
  const { json, summary } = StoredSnapshot.of(inputs, rootDir);
  const { own, groups } = store.split(observedInputs);
  const observed = own.size > 0 ? StoredSnapshot.of(own, rootDir) : undefined;
  const { foreignFiles, ...fields } = {
    ...rest,
    ...mapPaths(record, record.foreignFiles, (file) => displayPath(rootDir, file)),
  };
  const products = packSnapshot(outputFiles, rootDir);
  const head: Head = { ...fields, inputs: summary, seen: observed?.summary, products, bystanders: foreignFiles };
  if (groups.length > 0) head.groups = groups.map(({ id }) => id);
  const body = `${JSON.stringify(head)}\t${json}${observed ? `\t${observed.json}` : ""}`;
  return `${hashOf(body)} ${body}`;
}

export function decodeRecord(line: Buffer, rootDir: string, store: InputGroups): TaskRecord | undefined {
  const body = checkedBody(line);
  if (!body) return undefined;
  const tab = body.indexOf(TAB);
  const end = body.indexOf(TAB, tab + 1) + 1 || body.length + 1;
  const head: Head = JSON.parse(body.toString("utf8", 0, tab < 0 ? body.length : tab));
  const { inputs, seen, groups } = head;
  const own = seen ? new StoredSnapshot(body.toString("utf8", end), seen, rootDir) : new Map();
  const paths = mapPaths(head, head.bystanders, (file) => absolutePath(rootDir, file));
  // Every task's record is read in every build, and V8 is slow to copy objects of many fields with a spread.
  return {
    task: head.task,
    rootDir: head.rootDir,
    status: head.status,
    values: head.values,
    reads: head.reads,
    upstream: head.upstream,
    digest: head.digest,
    holdsSecret: head.holdsSecret,
    duration: head.duration,
    warned: head.warned,
    standingWarnings: head.standingWarnings ?? [],
    inFlight: head.inFlight,
    inputs:
      "paths" in inputs
        ? unpackSnapshot(inputs, rootDir)
        : new StoredSnapshot(body.toString("utf8", tab + 1, end - 1), inputs, rootDir),
    observedInputs: groups
      ? new GroupedSnapshot(
          own,
          groups.map((id) => store.get(id)),
        )
      : own,
    outputFiles: unpackSnapshot(head.products, rootDir),
    ...paths,
  } satisfies Record<keyof TaskRecord, unknown>;
}

type PathLists = Pick<
  TaskRecord,
  "observation" | "rewritten" | "swept" | "madePrivate" | "foreignFiles" | "partials" | "incoming"
>;

/** The first release wrote only `rewritten` and `swept`. */
function mapPaths(
  lists: Partial<PathLists>,
  foreignFiles: string[] | undefined,
  map: (file: string) => string,
): PathLists {
  return {
    rewritten: lists.rewritten?.map(map) ?? [],
    observation: lists.observation && {
      ...lists.observation,
      toolState: lists.observation.toolState.map(map),
      sharedFiles: lists.observation.sharedFiles?.map(map),
      caches: lists.observation.caches?.map(([dir, identity]) => [map(dir), identity]),
    },
    swept: lists.swept?.map(map) ?? [],
    madePrivate: lists.madePrivate?.map(map) ?? [],
    foreignFiles: foreignFiles?.map(map),
    partials: lists.partials?.map(map) ?? [],
    incoming: lists.incoming?.map(([file, content]) => [map(file), content]) ?? [],
  };
}
