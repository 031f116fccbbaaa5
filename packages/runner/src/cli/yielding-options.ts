import type { YieldingOptions } from "../phases/planning/selection.ts";
import { UsageError } from "../support/errors.ts";
import { enumerate } from "../support/text.ts";
import { DEFINITIONS, type OptionName } from "./option-table.ts";
import { type CommandLine, takeValue } from "./parse.ts";

/** Starts with those that stood before any task, and takes in those that no task claims. */
export function yieldingOptionsOf({ options, assumedEnv }: CommandLine): YieldingOptions {
  const given = { ...options };
  const taken: string[] = [];
  return {
    taken,
    valuesOf: (name) => given[name as OptionName] ?? [],
    confirm() {
      if (given.env?.at(-1) === assumedEnv) return;
      throw new UsageError("--env is an option of some of these tasks, and tsbuild's own after the others.", {
        remedy: "To choose the environment, put --env before the first task.",
      });
    },
    take(word, queue) {
      const [, typed, inline] = /^--([^=]+)(?:=(.*))?$/s.exec(word) ?? [];
      const found = DEFINITIONS.find(
        ([name, { kind, yields }]) => yields && (typed === name || (kind === "toggle" && typed === `no-${name}`)),
      );
      if (!found) return false;
      const [name, option] = found;
      const isFlag = option.kind === "flag" || option.kind === "toggle";
      const value = inline ?? (isFlag ? String(typed === name) : takeValue(word, option, queue));
      if (option.choices?.includes(value.toLowerCase()) === false)
        throw new UsageError(`--${name} takes ${enumerate(option.choices, "or")}, not '${value}'.`);
      taken.push(`--${name}=${value}`);
      given[name] = [...(given[name] ?? []), value];
      return true;
    },
  };
}
