import type { Reads } from "../../../model/properties/reads.ts";
import type { OutputSpec, TaskState } from "../../../model/task/state.ts";
import type { History } from "../../../storage/history/history.ts";
import type { ObservationMode, TaskRecord } from "../../../storage/history/record.ts";
import { hashValues } from "../../../support/hash.ts";
import { overlaps } from "../../../support/paths.ts";
import { type FileQuery, type FoundFile, listSources } from "../../../system/files/query.ts";
import { revisit, takeSnapshot } from "../../../system/files/snapshot.ts";
import type { TaskNode } from "../../planning/plan.ts";
import { Glance } from "../fingerprint/glance.ts";
import { findInputs, type ResolvedInput, resolveInputs, shapeOf } from "../fingerprint/inputs.ts";
import type { ProjectSources } from "../fingerprint/project-sources.ts";
import { hashReads, type RepeatReads } from "../fingerprint/reads.ts";
import { type ValueSources, valuesOf } from "../fingerprint/values.ts";
import { packageInputs, packageValues } from "../observation/by-package.ts";
import { createdBy, type Observer } from "../observation/observer.ts";
import type { Watch } from "../options.ts";
import { compileOutputs } from "../outputs/declared.ts";
import { addressOf, type Results } from "../results.ts";
import { type Fingerprint, OBSERVATION_LABEL } from "./reasons.ts";

/** A task as it stands before anything is done for it. */
export interface Examined {
  node: TaskNode;
  state: TaskState;
  outputs: OutputSpec[];
  inputs: ResolvedInput[];
  /** The record of its last run. */
  earlier: TaskRecord | undefined;
  /** The results that it builds on. */
  upstream: ReadonlyMap<string, string>;
  /** Why it can never be up to date, if so. Its fingerprint is then empty. */
  alwaysRuns: string | undefined;
  observing: ObservationMode | undefined;
  fingerprint: Fingerprint;
  /** The part of the fingerprint's values that follows from its configuration. */
  declared: Record<string, string>;
  /** The texts behind the fingerprint's hashes. */
  values: ReadonlyMap<string, string>;
  reads: Reads;
  findInputs(): FoundFile[];
}

interface Tools {
  history: History;
  results: Results;
  valueSources: ValueSources;
  repeatReads: RepeatReads;
  observer: Observer;
  sources: ProjectSources;
  args: readonly string[];
  watch: Watch | undefined;
}

const NONE: ReadonlyMap<string, never> = new Map<string, never>();

/** Looks at everything that decides a task's result. */
export function fingerprintStep(tools: Tools): (node: TaskNode, upstream: Examined["upstream"]) => Examined {
  const { history, results, valueSources, repeatReads, observer, sources, args, watch } = tools;
  const standInsGlances = new WeakMap<TaskNode, Glance>();
  return (node, upstream) => {
    const { state } = node;
    const isService = state.role === "service";
    const canBeCurrent = state.outputs.length > 0 || state.observed;
    const outputs = isService ? [] : state.outputs.flatMap((resolve) => resolve());
    const declaredInputs = resolveInputs(state, valueSources.rootDir, watch);
    const queries = declaredInputs.flatMap((input) => input.queries);
    const load = (): TaskRecord | undefined =>
      canBeCurrent || state.hasScriptedActions ? history.load(addressOf(state)) : undefined;
    const glance = state.expectedProducts && (standInsGlances.get(node) ?? new Glance(load()));
    if (glance && state.standIn) standInsGlances.set(node, glance);
    else if (glance) standInsGlances.delete(node);
    const earlier = glance ? glance.earlier : load();
    const observing = state.observed ? observer.modes.modeAfter(earlier?.observation) : undefined;
    state.runtime = {
      forwardedArgs: node.isNamed ? args : [],
      outputsOf: (task) => results.outputsOf(task),
      // A script's action may change the sources on purpose.
      listSources: glance && !state.hasScriptedActions ? glance.list : listSources,
    };
    const filesAmong = (found: readonly FoundFile[]): FoundFile[] =>
      found
        .filter(({ stats }) => !stats.isDirectory())
        .concat(observing === "package" ? packageInputs(state.project, sources) : []);
    const task: Examined = {
      node,
      state,
      outputs,
      inputs: declaredInputs,
      declared: {},
      earlier,
      upstream,
      observing,
      alwaysRuns: isService ? "it is a service" : canBeCurrent ? undefined : "it declares no outputs",
      fingerprint: { values: {}, reads: {}, inputs: NONE, products: NONE },
      values: NONE,
      reads: new Map(),
      findInputs: () => filesAmong(findInputs(state, queries, results)),
    };
    if (task.alwaysRuns) return task;

    // Files first: a copy lists its sources for its values, and any change since must make the run unstable.
    const found = findInputs(state, queries, results, glance?.list);
    const files = filesAmong(found);
    const mayHoldOwn = earlier && (observing || mayOverlap(state, queries, outputs));
    const counted = mayHoldOwn ? withoutOwn(files, earlier, outputs, observing) : files;
    const inputs = takeSnapshot(counted, glance?.inputs ?? earlier?.inputs);
    if (glance) glance.inputs = inputs;
    const known = state.standIn?.known;
    if (!known) task.values = valuesOf(state, outputs, valueSources);
    task.declared = known?.values ?? hashValues(task.values);
    const readKeys = Object.keys(earlier?.reads ?? {});
    if (!known) task.reads = repeatReads(readKeys);
    const reads = known
      ? Object.fromEntries(readKeys.map((key) => [key, known.reads[key] ?? "unknown"]))
      : hashReads(task.reads);

    // For a traced task, a dependency's result counts only as far as the command read it.
    const values = new Map<string, string>(observing === "trace" ? NONE : upstream);
    if (state.expectedProducts) values.set("the list of its sources", shapeOf(found, valueSources.rootDir));
    if (observing) values.set(OBSERVATION_LABEL, observing);
    if (observing === "package")
      for (const [label, digest] of packageValues(state.project, sources)) values.set(label, digest);
    const products = earlier ? (glance?.products ?? revisit(earlier.products)) : NONE;
    task.fingerprint = { values: Object.assign(hashValues(values), task.declared), reads, inputs, products };
    if (observing) addObserved(task, observer);
    return task;
  };
}

function addObserved({ node, state, earlier, observing, fingerprint }: Examined, observer: Observer): void {
  Object.assign(fingerprint.values, observer.variables(state.cacheable, observing === "trace").hashes);
  if (earlier)
    fingerprint.seen = observer.viewFor(node, createdBy(earlier), () => earlier.seen.keys()).revisit(earlier.seen);
}

function mayOverlap(state: TaskState, queries: readonly FileQuery[], outputs: readonly OutputSpec[]): boolean {
  return (
    state.inputTasks.length > 0 || queries.some(({ root }) => outputs.some(({ query }) => overlaps(root, query.root)))
  );
}

/** A product is no input of its task, even where a pattern matches it. */
function withoutOwn(
  files: FoundFile[],
  record: TaskRecord,
  outputs: readonly OutputSpec[],
  observing: Examined["observing"],
): FoundFile[] {
  const isDeclared = compileOutputs(outputs);
  const created = observing && createdBy(record);
  return files.filter(({ path }) => !(record.products.has(path) && (isDeclared(path) || created?.has(path))));
}
