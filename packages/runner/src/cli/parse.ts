import { WITHOUT_EFFECT } from "../phases/planning/selection.ts";
import { UsageError } from "../support/errors.ts";
import { didYouMean } from "../support/suggest.ts";
import { DEFINITIONS, GRADLE_NAMES, type OptionDefinition, type OptionName } from "./option-table.ts";

export interface CommandLine {
  /** Every value given for each option, in order. A flag's is `"true"` or `"false"`. */
  options: Partial<Record<OptionName, string[]>>;
  /** Task names, and options that may be theirs. */
  words: string[];
  /** What followed `--`. */
  args: string[];
  /** The value of an `--env` after a task's name, which has been taken for ours although it may be that task's. */
  assumedEnv: string | undefined;
}

/**
 * yargs cannot do this part: it reads `-Pfoo=bar` as a group of flags, and takes the task after an option that it does
 * not know for that option's value.
 */
export function parseCommandLine(argv: readonly string[], assumesEnvIsOurs = true): CommandLine {
  const end = argv.includes("--") ? argv.indexOf("--") : argv.length;
  const options: CommandLine["options"] = {};
  const add = (name: OptionName, value: string): void => {
    options[name] = [...(options[name] ?? []), value];
  };
  const words: string[] = [];
  let assumedEnv: string | undefined;
  const queue = argv.slice(0, end);
  for (let word = queue.shift(); word !== undefined; word = queue.shift()) {
    const [, long, inline] = /^--([^=]+)(?:=(.*))?$/s.exec(word) ?? [];
    const [, short, attached] = /^-([A-Za-z])(.*)$/s.exec(word) ?? [];
    const found = DEFINITIONS.find(([name, option]) =>
      long === undefined
        ? short !== undefined && option.short === short
        : [name, `no-${name}`].includes(GRADLE_NAMES[long] ?? long),
    );
    const isNegated = long?.startsWith("no-") ?? false;
    if (!found || (found[1].yields && words.length > 0) || (isNegated && found[1].kind !== "toggle")) {
      if (words.length === 0 && WITHOUT_EFFECT.test(word)) continue;
      if (word.startsWith("-") && (short !== undefined || words.length === 0)) throw unknownOption(word);
      if (long === "env" && assumesEnvIsOurs) {
        assumedEnv = inline ?? queue[0];
        if (assumedEnv !== undefined) add("project-prop", `environmentName=${assumedEnv}`);
      }
      words.push(word);
      continue;
    }
    const [name, option] = found;
    if (option.kind === "flag" || option.kind === "toggle") {
      if (attached) queue.unshift(`-${attached}`);
      if (inline !== undefined && (isNegated || !/^(?:true|false)$/.test(inline)))
        throw new UsageError(`--${long} takes no value.`);
      add(name, inline ?? String(!isNegated));
    } else if (name === "env") add("project-prop", `environmentName=${inline ?? takeValue(word, option, queue)}`);
    else add(name, inline ?? (attached || undefined) ?? takeValue(word, option, queue));
  }
  return { options, words, args: argv.slice(end + 1), assumedEnv };
}

export function takeValue(word: string, option: OptionDefinition, queue: string[]): string {
  if (option.kind === "optional value") return "";
  const value = queue.shift();
  if (value !== undefined && !/^-(?!\d)/.test(value)) return value;
  throw new UsageError(`${word} needs a value.`, {
    remedy: `Write ${word} <${option.value ?? option.choices?.join("|")}>.`,
  });
}

function unknownOption(word: string): UsageError {
  const name = word.replace(/=.*/s, "");
  const known = DEFINITIONS.flatMap(([each, { kind }]) =>
    kind === "toggle" ? [`--${each}`, `--no-${each}`] : [`--${each}`],
  );
  return new UsageError(`${name} is not an option of tsbuild.${didYouMean(name, known)}`, {
    remedy:
      "Run 'tsbuild --help' to list the options. A task's own options go after its name, and a command's after '--'.",
  });
}
