import { BuildError } from "../../support/errors.ts";
import type { TaskState } from "./state.ts";

/** A command-line option of a task. A `boolean` is a flag with a `--no-` form; a `list` may be repeated, or use commas. */
export type OptionSpec = { description?: string } & (
  | { type?: "string"; default?: string; choices?: readonly string[] }
  | { type: "boolean"; default?: boolean }
  | { type: "number"; default?: number }
  | { type: "list"; default?: readonly string[] }
);

/** What an option's getter returns. */
export type OptionType<Spec extends OptionSpec> = Spec extends { type: "boolean" }
  ? boolean
  : Spec extends { type: "list" }
    ? readonly string[]
    :
        | (Spec extends { type: "number" }
            ? number
            : Spec extends { choices: readonly (infer Choice)[] }
              ? Choice
              : string)
        | (Spec extends { default: unknown } ? never : undefined);

/** @internal */
export type OptionValue = string | number | boolean | readonly string[] | undefined;

const TYPES = ["string", "boolean", "number", "list"];

/** @internal */
export function declareOption(state: TaskState, name: string, spec: OptionSpec = {}): () => OptionValue {
  state.assertOpen("add an option to");
  if (!/^[A-Za-z][\w-]*$/.test(name)) {
    throw new BuildError(`'${name}' cannot be the name of an option.`, {
      remedy: 'Leave out the dashes, as in option("dry", …).',
    });
  }
  if (state.options.has(name) || state.project.build.host.reservedOptions.has(name)) {
    const owner = state.options.has(name) ? `task '${state.id}'` : "tsbuild itself";
    throw new BuildError(`--${name} is already an option of ${owner}.`, { remedy: "Choose another name." });
  }
  if (!TYPES.includes(spec.type ?? "string")) {
    throw new BuildError(`--${name} has the unknown type '${spec.type}'.`, {
      remedy: `Use one of: ${TYPES.join(", ")}.`,
    });
  }
  state.options.set(name, { spec, given: undefined });
  return () => {
    if (state.isConfiguring || !state.project.declarations.isFrozen) {
      throw new BuildError(`The value of --${name} is not known while task '${state.id}' is being configured.`, {
        remedy: "Call the getter in an action, or pass the getter itself where a lazy value is accepted.",
      });
    }
    return optionValue(state, name);
  };
}

/** @internal */
export function optionValue(state: TaskState, name: string): OptionValue {
  const { spec, given } = state.options.get(name) ?? {};
  return given ?? spec?.default ?? (spec?.type === "boolean" ? false : spec?.type === "list" ? [] : undefined);
}
