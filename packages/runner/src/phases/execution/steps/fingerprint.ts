import type { Reads } from "../../../model/properties/reads.ts";
import type { OutputSpec, TaskState } from "../../../model/task/state.ts";
import type { History } from "../../../storage/history/history.ts";
import type { TaskRecord } from "../../../storage/history/record.ts";
import { hashValues } from "../../../support/hash.ts";
import { overlaps } from "../../../support/paths.ts";
import type { FileQuery, FoundFile } from "../../../system/files/query.ts";
import { revisit, takeSnapshot } from "../../../system/files/snapshot.ts";
import type { TaskNode } from "../../planning/plan.ts";
import { findInputs, resolveInputs } from "../fingerprint/inputs.ts";
import { hashReads, type RepeatReads } from "../fingerprint/reads.ts";
import { type ValueSources, valuesOf } from "../fingerprint/values.ts";
import type { Watch } from "../options.ts";
import { compileOutputs } from "../outputs/declared.ts";
import { addressOf, type Results } from "../results.ts";
import type { Fingerprint } from "./reasons.ts";

/** A task as it stands before anything is done for it. */
export interface Examined {
  node: TaskNode;
  state: TaskState;
  outputs: OutputSpec[];
  /** The record of its last run. */
  earlier: TaskRecord | undefined;
  /** The results that it builds on. */
  upstream: ReadonlyMap<string, string>;
  /** Why it can never be up to date, if so. Its fingerprint is then empty. */
  alwaysRuns: string | undefined;
  fingerprint: Fingerprint;
  /** The texts behind the fingerprint's hashes. */
  values: ReadonlyMap<string, string>;
  reads: Reads;
  findInputs(): FoundFile[];
}

interface Tools {
  history: History;
  results: Results;
  sources: ValueSources;
  repeatReads: RepeatReads;
  args: readonly string[];
  watch: Watch | undefined;
}

/** Looks at everything that decides a task's result. */
export function fingerprintStep({
  history,
  results,
  sources,
  repeatReads,
  args,
  watch,
}: Tools): (node: TaskNode, upstream: Examined["upstream"]) => Examined {
  return (node, upstream) => {
    const { state } = node;
    const isService = state.role === "service";
    const outputs = isService ? [] : state.outputs.flatMap((resolve) => resolve());
    const queries = resolveInputs(state, sources.rootDir, watch);
    const earlier = state.outputs.length > 0 || state.hasScriptedActions ? history.load(addressOf(state)) : undefined;
    state.runtime = {
      earlierProducts: [...(earlier?.products.keys() ?? [])],
      forwardedArgs: node.isNamed ? args : [],
      outputsOf: (task) => results.outputsOf(task),
    };
    const alwaysRuns = isService
      ? "it is a service"
      : state.outputs.length === 0
        ? "it declares no outputs"
        : undefined;
    const find = (): FoundFile[] => findInputs(state, queries, results);
    if (alwaysRuns) {
      const none = new Map();
      const fingerprint = { values: {}, reads: {}, inputs: none, products: none };
      return {
        node,
        state,
        outputs,
        earlier,
        upstream,
        alwaysRuns,
        fingerprint,
        values: none,
        reads: none,
        findInputs: find,
      };
    }

    // Files first: a copy lists its sources for its values, and any change since must make the run unstable.
    const files = find();
    const inputs = takeSnapshot(
      earlier && mayOverlap(state, queries, outputs) ? withoutOwn(files, earlier, outputs) : files,
      earlier?.inputs,
    );
    const values = valuesOf(state, outputs, upstream, sources);
    const reads = repeatReads(Object.keys(earlier?.reads ?? {}));
    const products = earlier ? revisit(earlier.products) : new Map();
    const fingerprint = { values: hashValues(values), reads: hashReads(reads), inputs, products };
    return { node, state, outputs, earlier, upstream, alwaysRuns, fingerprint, values, reads, findInputs: find };
  };
}

function mayOverlap(state: TaskState, queries: readonly FileQuery[], outputs: readonly OutputSpec[]): boolean {
  return (
    state.inputTasks.length > 0 || queries.some(({ root }) => outputs.some(({ query }) => overlaps(root, query.root)))
  );
}

/** A product is no input of its task, even where a pattern matches it. */
function withoutOwn(files: FoundFile[], { products }: TaskRecord, outputs: readonly OutputSpec[]): FoundFile[] {
  const isDeclared = compileOutputs(outputs);
  return files.filter(({ path }) => !(products.has(path) && isDeclared(path)));
}
