import parse from "yargs-parser";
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

/** Starts each word that is no option, so that the parser neither takes it for one nor strips its quotes. */
const LITERAL = "\0";

const needsValue = ({ kind }: OptionDefinition): boolean => kind === "value" || kind === "list";

const PARSER_OPTIONS: parse.Options = {
  string: DEFINITIONS.map(([name]) => name),
  alias: Object.fromEntries(DEFINITIONS.flatMap(([name, { short }]) => (short ? [[name, short]] : []))),
  configuration: { "camel-case-expansion": false, "dot-notation": false, "parse-positional-numbers": false },
};

/** With `assumesEnvIsOurs`, an `--env` after a task's name sets the environment, although it may be that task's option. */
export function parseCommandLine(argv: readonly string[], assumesEnvIsOurs = true): CommandLine {
  const end = argv.includes("--") ? argv.indexOf("--") : argv.length;
  const given = argv.slice(0, end).flatMap(splitShortOptions);
  const firstTask = given.findIndex((word, index) => !word.startsWith("-") && !awaitsValue(given[index - 1]));
  let assumedEnv: string | undefined;
  const forParser = given.flatMap((word, index) => {
    const isAfterTask = firstTask >= 0 && index > firstTask;
    const option = optionCalled(word)?.[1];
    // This throws if the value is missing.
    if (option && awaitsValue(word) && !(option.yields && isAfterTask)) takeValue(word, option, given.slice(index + 1));
    const inline = word === "--env" ? given[index + 1] : /^--env=(.*)/s.exec(word)?.[1];
    if (inline === undefined) return standardize(word, isAfterTask);
    const property = ["--project-prop", `${LITERAL}environmentName=${inline}`];
    if (!isAfterTask) return [...property, ...standardize(word, false)];
    if (assumesEnvIsOurs) assumedEnv = inline;
    return [...(assumesEnvIsOurs ? property : []), LITERAL + word];
  });

  const parsed = parse(forParser, PARSER_OPTIONS);
  const options: CommandLine["options"] = {};
  for (const [name] of DEFINITIONS) {
    const values: string[] = [parsed[name] ?? []].flat();
    if (values.length > 0 && name !== "env") options[name] = values.map((value) => value.slice(LITERAL.length));
  }
  const words = parsed._.map((word) => String(word).slice(LITERAL.length));
  return { options, words, args: argv.slice(end + 1), assumedEnv };
}

function optionCalled(word: string): (typeof DEFINITIONS)[number] | undefined {
  const long = /^--([^=]+)/.exec(word)?.[1] ?? "";
  return DEFINITIONS.find(
    ([name, { short, kind }]) =>
      name === (GRADLE_NAMES[long] ?? long) || (kind === "toggle" && long === `no-${name}`) || word === `-${short}`,
  );
}

function awaitsValue(word = ""): boolean {
  const option = word.includes("=") ? undefined : optionCalled(word)?.[1];
  return option !== undefined && needsValue(option);
}

/** In Gradle's style a value is attached to its letter, as in `-Pa=b`, which the parser would read as a group of flags. */
function splitShortOptions(word: string): string[] {
  const [, flag = "", rest = ""] = /^(-[A-Za-z])(.+)$/s.exec(word) ?? [];
  const [name, option] = optionCalled(flag) ?? [];
  if (!option) return [word];
  return needsValue(option) ? [`--${name}=${rest}`] : [flag, ...splitShortOptions(`-${rest}`)];
}

/** Gives every flag its value, so that it never takes a task called `true`, and leaves the tasks' options among the words. */
function standardize(word: string, isAfterTask: boolean): string[] {
  const [name, option] = optionCalled(word) ?? [];
  if (!option || (option.yields && isAfterTask)) {
    if (!isAfterTask && WITHOUT_EFFECT.test(word)) return [];
    if (/^-[A-Za-z]/.test(word) || (!isAfterTask && /^-(?!\d)/.test(word))) throw unknownOption(word);
    return [LITERAL + word];
  }
  const inline = /^--[^=]+=(.*)$/s.exec(word)?.[1];
  const flag = word.startsWith("--") ? `--${name}` : word;
  if (needsValue(option)) return inline === undefined ? [flag] : [flag, LITERAL + inline];
  if (option.kind === "optional value") return [flag, LITERAL + (inline ?? "")];
  const isNegated = word.startsWith("--no-");
  if (inline !== undefined && (isNegated || !/^(?:true|false)$/.test(inline)))
    throw new UsageError(`${word.replace(/=.*/s, "")} takes no value.`);
  return [flag, LITERAL + (inline ?? String(!isNegated))];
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
