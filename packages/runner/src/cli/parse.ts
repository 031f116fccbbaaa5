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
}

export async function parseCommandLine(argv: readonly string[]): Promise<CommandLine> {
  const end = argv.includes("--") ? argv.indexOf("--") : argv.length;
  const { ours, words } = separate(argv.slice(0, end));
  const args = argv.slice(end + 1);
  if (ours.length === 0) return { options: {}, words, args };

  const { default: parse } = await import("yargs-parser");
  const names = DEFINITIONS.map(([name]) => name);
  const configuration = {
    "camel-case-expansion": false,
    "dot-notation": false,
    "greedy-arrays": false,
    "parse-numbers": false,
  };
  // The padding keeps the parser from taking quotes off a value, or a leading dash for the next option.
  const parsed = parse(
    ours.map(([name, value]) => `--${name}=:${value}`),
    { array: names, string: names, configuration },
  );
  return {
    options: Object.fromEntries(
      names.filter((name) => name in parsed).map((name) => [name, parsed[name].map((each: string) => each.slice(1))]),
    ),
    words,
    args,
  };
}

/**
 * Picks our options out, in their long form. yargs-parser cannot do this part: it reads `-Pfoo=bar` as a group of flags,
 * and takes the task after an option that it does not know for that option's value.
 */
function separate(argv: readonly string[]): { ours: [OptionName, string][]; words: string[] } {
  const ours: [OptionName, string][] = [];
  const words: string[] = [];
  const queue = [...argv];
  for (let word = queue.shift(); word !== undefined; word = queue.shift()) {
    const [, long, inline] = /^--([^=]+)(?:=(.*))?$/s.exec(word) ?? [];
    const [, short, attached] = /^-([A-Za-z])(.*)$/s.exec(word) ?? [];
    const found = DEFINITIONS.find(([name, option]) =>
      long === undefined
        ? short !== undefined && option.short === short
        : [name, `no-${name}`].includes(GRADLE_NAMES[long] ?? long),
    );
    const isNegated = long?.startsWith("no-") ?? false;
    if (!found || (isNegated && found[1].kind !== "toggle")) {
      if (word.startsWith("-") && (short !== undefined || words.length === 0)) throw unknownOption(word);
      words.push(word);
      continue;
    }
    const [name, option] = found;
    if (option.kind === "flag" || option.kind === "toggle") {
      if (attached) queue.unshift(`-${attached}`);
      if (inline !== undefined && (isNegated || !/^(?:true|false)$/.test(inline)))
        throw new UsageError(`--${long} takes no value.`);
      ours.push([name, inline ?? String(!isNegated)]);
    } else ours.push([name, inline ?? (attached || undefined) ?? takeValue(word, option, queue)]);
  }
  return { ours, words };
}

function takeValue(word: string, option: OptionDefinition, queue: string[]): string {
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
