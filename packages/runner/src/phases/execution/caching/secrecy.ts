import { parseReadKey, type Reads } from "../../../model/properties/reads.ts";
import { escapeJson } from "../../../support/quoting.ts";
import { configurersOf, scriptInputsOf } from "../../configuration/scripts.ts";
import type { TaskRun } from "../strategy.ts";

/** Whether a task's output files may hold a secret, given what its actions read and which files it read beside its inputs. */
export function holdsSecret(task: TaskRun, actionReads: Reads, otherFiles: Iterable<string>): boolean {
  const { node, state, fingerprint } = task;
  const { results } = task.context;
  const dependencies = [...node.dependencies.map((each) => each.state.handle), ...node.excluded];
  return (
    state.cachedFingerprint?.holdsSecret === true ||
    dependencies.some((handle) => results.resultOf(handle).holdsSecret) ||
    readsSecret(task, actionReads) ||
    (state.flags.observed && !state.flags.cacheable && inheritsSecretVariable(task)) ||
    (results.knowsSecrets && [...fingerprint.inputs.keys(), ...otherFiles].some((file) => results.holdsSecret(file)))
  );
}

function inheritsSecretVariable({ context: { host, files } }: TaskRun): boolean {
  const isSecret = ([name, value = ""]: [string, string | undefined]): boolean =>
    !/^(?:OLD)?PWD$/.test(name) && host.secrets.isSecret(name, value);
  return files.remember("a variable is secret", () => Object.entries(host.inputs.env).some(isSecret), "sources");
}

function readsSecret({ state, fingerprint, context }: TaskRun, actionReads: Reads): boolean {
  const { secrets } = context.host;
  const secretsIn = (reads: Reads): string[] =>
    [...reads].flatMap(([key, value]) =>
      value !== undefined && secrets.isSecret(parseReadKey(key).name, value) ? [value] : [],
    );
  if (secretsIn(state.reads).length + secretsIn(actionReads).length > 0) return true;

  // A script's code can do anything with a secret that was read outside the task. A built-in type has only its settings.
  const variables = scriptInputsOf(state, context.scripts.loader).flatMap((inputs) => [...inputs.variables]);
  const outside = configurersOf(state.project)
    .flatMap(({ outsideReads }) => secretsIn(outsideReads))
    .concat(variables.flatMap(([name, value]) => (value && secrets.isSecret(name, value) ? value : [])))
    .filter((value) => !context.caches.credentials.includes(value));
  if (state.runsScriptCode && outside.length > 0) return true;
  return [...fingerprint.texts].some(([label, text]) => {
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
