import { parseReadKey, type Reads } from "../../../model/properties/reads.ts";
import { memoize } from "../../../support/lazy.ts";
import { escapeJson } from "../../../support/quoting.ts";
import type { Environment } from "../../../system/processes/command.ts";
import type { Secrets } from "../../../text/secrets/secrets.ts";
import { configurersOf } from "../../configuration/scripts.ts";
import type { TaskNode } from "../../planning/plan.ts";
import type { Results } from "../results.ts";
import type { Examined } from "../steps/fingerprint.ts";

export interface SecretSources {
  secrets: Secrets;
  results: Results;
  env: Environment;
  /** The remote cache's own, whose reading makes no task secret. */
  credentials: readonly string[];
}

/** Whether a task's products may hold a secret, given what its actions read, and which files beside its inputs. */
export type HoldsSecret = (task: Examined, reads: Reads, files: Iterable<string>) => boolean;

export function secrecyTest(sources: SecretSources): HoldsSecret {
  const { results, secrets, env } = sources;
  const seesSecretVariable = memoize(() =>
    Object.entries(env).some(([name, value]) => !/^(?:OLD)?PWD$/.test(name) && secrets.isSecret(name, value ?? "")),
  );
  return ({ node, state, values, fingerprint }, reads, files) =>
    state.standIn?.known?.holdsSecret === true ||
    (state.observed && !state.cacheable && seesSecretVariable()) ||
    readsSecret(node, values, reads, sources) ||
    (results.knowsSecrets && [...fingerprint.inputs.keys(), ...files].some((file) => results.holdsSecret(file)));
}

/** Whether it read a secret, or builds on a task that did. */
function readsSecret(
  node: TaskNode,
  values: ReadonlyMap<string, string>,
  actionReads: Reads,
  { secrets, results, credentials }: SecretSources,
): boolean {
  const { state } = node;
  const secretsIn = (reads: Reads): string[] =>
    [...reads].flatMap(([key, value]) =>
      value !== undefined && secrets.isSecret(parseReadKey(key).name, value) ? [value] : [],
    );

  if (
    [...node.dependencies.map((each) => each.state.handle), ...node.excluded].some(
      (handle) => results.resultOf(handle).holdsSecret,
    )
  )
    return true;
  if (secretsIn(state.reads).length + secretsIn(actionReads).length > 0) return true;

  // A script's code can do anything with a secret that was read outside the task. A built-in type has only its settings.
  const outside = configurersOf(state.project)
    .flatMap(({ outsideReads }) => secretsIn(outsideReads))
    .filter((value) => !credentials.includes(value));
  if (state.runsScriptCode && outside.length > 0) return true;
  return [...values].some(([label, text]) => {
    const declaredName = /^(?:input property|environment variable) '(.*)'$|^option --(.*)/
      .exec(label)
      ?.slice(1)
      .join("");
    const isNamedSecret =
      declaredName !== undefined &&
      secrets.isSecretName(declaredName) &&
      !/^(?:undefined:|boolean:|unset$|""$)/.test(text);
    return (
      isNamedSecret || secrets.maskText(text) !== text || outside.some((value) => text.includes(escapeJson(value)))
    );
  });
}
