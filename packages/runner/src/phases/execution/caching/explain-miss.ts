// With each result that is pushed go the hashes of its inputs, so that another machine can say why it had no hit.
import type { EntryStore } from "../../../storage/cache/build-cache.ts";
import { hexHashOf } from "../../../support/hash.ts";
import { abridge } from "../../../support/text.ts";
import { describeRead, hashReads, needsScripts, repeatReads } from "../fingerprint/reads.ts";
import { SYSTEM_LABEL } from "../fingerprint/values.ts";
import { createdBy } from "../observation/observer.ts";
import { answerAll, describeSharedPath, pathsBehind, type SharedPath } from "../observation/shared-paths.ts";
import { CI_LABEL } from "../observation/variables.ts";
import { withStrategy } from "../steps/inspect.ts";
import type { TaskRun } from "../strategy.ts";
import { type BaseKey, baseKeyOf, partsOf, reachOf } from "./cache-keys.ts";
import { RemoteList } from "./remote-list.ts";

const MOST_COMPARED = 5;
/** A few characters of a hash show a difference, and say little about the value. */
const SHOWN = 6;

type Input = [kind: "value" | "read" | "path", name: string, hash: string];

const listFor = ({ state }: TaskRun, cache: EntryStore): RemoteList =>
  new RemoteList(cache, `inputs of ${state.id}`, state.id);

/** Only results that hold no secret are pushed, so none of these hashes is of one. */
export function pushInputs(
  task: TaskRun,
  cache: EntryStore,
  base: BaseKey,
  reads: Record<string, string>,
  paths: readonly [SharedPath, string][],
): void {
  const tagged = (kind: Input[0], pairs: readonly (readonly [string, string])[]): Input[] =>
    pairs.map(([name, hash]) => [kind, name, shorten(hash)]);
  const inputs = [
    ...tagged("value", partsOf(task, base)),
    ...tagged("read", Object.entries(reads)),
    ...tagged("path", paths),
  ];
  const key = hexHashOf(`inputs\0${JSON.stringify(inputs)}`);
  cache.put({ key, items: [], log: [], inputs }, "", true);
  listFor(task, cache).add([key, task.strategy.mode ?? ""]);
}

/** With `--info`, names what differs between a task and the nearest of the last results that were pushed for it. */
export async function explainMiss(task: TaskRun): Promise<void> {
  const { state, strategy, context } = task;
  const cache = context.caches.shared;
  if (!context.options.explainsMisses || !state.flags.cacheable || task.alwaysRuns || !cache?.places.includes("remote"))
    return;
  let nearest: string[] | undefined;
  for (const [key = "", mode] of (await listFor(task, cache).items()).slice(0, MOST_COMPARED)) {
    const inputs = (await cache.get("remote", key, state.id, () => {}))?.manifest.inputs as Input[] | undefined;
    const other = strategy.alsoRestoresFrom;
    const labels = inputs && differences(other && other.mode === mode ? withStrategy(task, other) : task, inputs);
    if (labels && (!nearest || labels.length < nearest.length)) nearest = labels;
  }
  const { logger } = state.project;
  if (!nearest) logger.info("Not in the remote cache, to which no result of this task has been pushed.");
  else if (nearest.length > 0)
    logger.info("Not in the remote cache. The nearest result there differs in: %s.", abridge(nearest, 10));
}

function differences(task: TaskRun, theirs: readonly Input[]): string[] {
  const { node, state, earlier, fingerprint, context } = task;
  const { observer } = context;
  const named = (kind: Input[0]): string[] => theirs.filter(([each]) => each === kind).map(([, name]) => name);
  const values = named("value");
  const reach = values.includes(SYSTEM_LABEL) ? "system" : reachOf(task);
  const paths = named("path");
  const view = observer.viewFor(node, createdBy(earlier), () => paths.flatMap((each) => pathsBehind(each, observer)));
  const { answers } = answerAll(paths, view, observer, fingerprint.observedInputs, reach);
  const parts = partsOf(task, baseKeyOf(task, reach, values.includes(CI_LABEL)));
  const reads = hashReads(
    repeatReads(
      named("read").filter((key) => context.scripts.loader || !needsScripts(key)),
      context,
    ),
  );
  const ours = {
    value: new Map(parts),
    read: new Map(Object.entries(reads)),
    path: new Map(paths.map((each, index) => [each, answers[index] ?? ""])),
  };
  const describe = {
    value: (label: string) => label.replace(/,$/, ""),
    read: (key: string) => describeRead(key, state.project.ownerId),
    path: describeSharedPath,
  };
  return [
    ...theirs
      .filter(([kind, name, hash]) => kind in ours && shorten(ours[kind].get(name) ?? "") !== hash)
      .map(([kind, name]) => describe[kind](name)),
    ...parts
      .map(([label]) => label)
      .filter((label) => !values.includes(label))
      .map(describe.value),
  ];
}

function shorten(hash: string): string {
  return hash.slice(-SHOWN);
}
