// The part of a task's cache keys that is known before it runs.
import { hashOf, hashOfEntries } from "../../../support/hash.ts";
import { relativePath } from "../../../support/paths.ts";
import { digestOf } from "../../../system/files/snapshot.ts";
import { SYSTEM_LABEL } from "../fingerprint/values.ts";
import type { Reach } from "../observation/shared-paths.ts";
import { CI_LABEL } from "../observation/variables.ts";
import type { TaskRun } from "../strategy.ts";

export interface BaseKey {
  reach: Reach;
  /** Hashes by a label for messages. */
  values: Record<string, string>;
  text: string;
}

/** The key under which this build stores a result of this reach. */
export function baseKeyOf({ state, fingerprint, context }: TaskRun, reach: Reach, isFromCi = false): BaseKey {
  const { rootDir } = context;
  const values = { ...((reach !== "checkout" && fingerprint.sharedValues?.()) || fingerprint.values) };
  if (isFromCi) values[CI_LABEL] = hashOf("yes");
  if (reach === "portable") delete values[SYSTEM_LABEL];
  // Windows has no executable bit.
  const inputs =
    reach === "portable"
      ? hashOfEntries(
          Array.from(fingerprint.inputs, ([file, { content }]) => [
            relativePath(rootDir, file),
            content.replace(/^x/, "f"),
          ]),
        )
      : digestOf(fingerprint.inputs, rootDir);
  const dir = reach === "checkout" ? state.project.dir : relativePath(rootDir, state.project.dir);
  return { reach, values, text: [state.id, dir, hashOfEntries(Object.entries(values)), inputs].join("\0") };
}

/** The widest reach that a task's results can have. */
export function reachOf({ state: { flags } }: TaskRun): Reach {
  return !flags.cacheable ? "checkout" : flags.portable ? "portable" : "system";
}

/** Every key under which a result that serves this build may be, the likeliest first. */
export function* baseKeysToTry(task: TaskRun): Generator<BaseKey> {
  const { values } = task.fingerprint;
  const reach = reachOf(task);
  const mayComeFromCi = reach !== "checkout" && SYSTEM_LABEL in values && !(CI_LABEL in values);
  const reaches: Reach[] = reach === "portable" && SYSTEM_LABEL in values ? [reach, "system"] : [reach];
  for (const each of reaches) {
    yield baseKeyOf(task, each);
    if (mayComeFromCi) yield baseKeyOf(task, each, true);
  }
}

/** The values and the declared input files behind a key, by a label for messages. */
export function partsOf({ fingerprint, context }: TaskRun, { values }: BaseKey): [label: string, hash: string][] {
  const files = Array.from(fingerprint.inputs, ([file, { content }]): [string, string] => [
    `input file ${relativePath(context.rootDir, file)}`,
    content,
  ]);
  return [...Object.entries(values), ...files];
}
