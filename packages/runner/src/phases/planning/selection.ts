import type { TaskHandle } from "../../model/task/handle.ts";
import type { OptionSpec, OptionValue } from "../../model/task/options.ts";
import { BuildError, UsageError } from "../../support/errors.ts";
import { didYouMean } from "../../support/suggest.ts";
import { enumerate } from "../../support/text.ts";
import type { TaskFinder } from "./task-finder.ts";

/** The tasks of each word, in the order of the words. */
export type Selection = TaskHandle[][];

/** The option of a built-in task that takes the words after it as its own, as `graph` does. */
export const REST_OPTION = "of";

/** Common in scripts that call Gradle, and about things that tsbuild does not have. */
export const WITHOUT_EFFECT = /^--(?:no-)?(?:daemon|watch-fs)$|^--no-scan$/;

/** The command's options that give way to a task's own, and so are known only once the words have been read. */
export interface YieldingOptions {
  /** Takes the word, and its value from the queue, if it is one of them. */
  take(word: string, queue: string[]): boolean;
  /** What `take` has taken, each as one word. A cached plan reads no words, so it gives these to `take` again. */
  readonly taken: readonly string[];
  /** Throws if an option that was needed before the words could be read has turned out to belong to a task. */
  confirm(): void;
  /** Every value given, in order. A flag's is `"true"` or `"false"`. */
  valuesOf(name: string): readonly string[];
}

/**
 * Reads task names and their options. Only a task knows whether its option takes a value, so this cannot be done when
 * the command line is parsed. A word that selects nothing adds to `errors`.
 */
export async function selectTasks(
  words: readonly string[],
  finder: TaskFinder,
  errors: unknown[],
  isGreedy: (handle: TaskHandle) => boolean,
  yielding: YieldingOptions,
): Promise<Selection> {
  const selection: Selection = [];
  const queue = [...words];
  for (let word = queue.shift(); word !== undefined; word = queue.shift()) {
    const handles = selection.at(-1) ?? [];
    const greedy = handles.find(isGreedy)?.state.options;
    const rest = greedy?.get(REST_OPTION);
    if (rest && !greedy?.has(/^--([^=]*)/.exec(word)?.[1] ?? "")) {
      rest.given = [...((rest.given as string[] | undefined) ?? []), word];
    } else if (!word.startsWith("-")) {
      selection.push(await collecting(errors, () => finder.select(word), []));
    } else if (handles.length > 0 || errors.length === 0) {
      if (!applyOption(word, queue, handles) && !yielding.take(word, queue) && !WITHOUT_EFFECT.test(word))
        throw unknownOption(word, handles, finder);
    } else {
      break; // Without the task, there is no telling its option's value from the next task.
    }
  }
  return selection;
}

/** A mistake in a name is kept, to be reported with the others. A script that fails ends the build at once. */
export async function collecting<T>(errors: unknown[], attempt: () => Promise<T>, fallback: T): Promise<T> {
  try {
    return await attempt();
  } catch (error) {
    if (!(error instanceof BuildError)) throw error;
    errors.push(error);
    return fallback;
  }
}

/** Tells whether any of the tasks has this option. */
function applyOption(word: string, queue: string[], handles: readonly TaskHandle[]): boolean {
  const [, typed = "", inline] = /^--([^=]+)(?:=(.*))?$/s.exec(word) ?? [];
  const declaring = (name: string): { spec: OptionSpec; given: OptionValue }[] =>
    handles.flatMap(({ state }) => state.options.get(name) ?? []);
  const negated =
    declaring(typed).length > 0
      ? []
      : declaring(typed.replace(/^no-/, "")).filter(({ spec }) => spec.type === "boolean");
  const options = [...declaring(typed), ...negated];
  if (options.length === 0) return false;

  const text = inline ?? (options[0]?.spec.type === "boolean" ? String(negated.length === 0) : queue.shift());
  if (text === undefined) throw new UsageError(`--${typed} needs a value.`, { remedy: `Write --${typed}=<value>.` });
  for (const option of options) option.given = parseValue(typed, text, option.spec, option.given);
  return true;
}

function parseValue(name: string, text: string, spec: OptionSpec, earlier: OptionValue): OptionValue {
  const wrong = (expected: string): UsageError => new UsageError(`--${name} takes ${expected}, not '${text}'.`);
  switch (spec.type) {
    case "boolean":
      if (text !== "true" && text !== "false") throw wrong("true or false");
      return text === "true";
    case "number":
      if (text.trim() === "" || !Number.isFinite(Number(text))) throw wrong("a number");
      return Number(text);
    case "list":
      return [
        ...((earlier as string[] | undefined) ?? []),
        ...text
          .split(",")
          .map((each) => each.trim())
          .filter(Boolean),
      ];
    default:
      if (spec.choices && !spec.choices.includes(text)) throw wrong(enumerate(spec.choices, "or"));
      return text;
  }
}

function unknownOption(word: string, handles: readonly TaskHandle[], finder: TaskFinder): UsageError {
  const option = word.replace(/=.*/s, "");
  const asProperty = option === word ? "" : ` To set a property, write -P${option.replace(/^-+/, "")}=<value>.`;
  const known = [
    ...handles.flatMap(({ state }) => [...state.options.keys()]),
    ...finder.current.build.host.reservedOptions,
  ];
  const similar = didYouMean(
    option,
    known.map((name) => `--${name}`),
  );
  const task = handles[0]?.name;
  return new UsageError(`${option} is not an option of tsbuild${task ? ` or of task '${task}'` : ""}.${similar}`, {
    remedy: `Run 'tsbuild --help'${task ? ` or 'tsbuild help --task ${task}'` : ""} to list the options. Arguments for a command go after '--'.${asProperty}`,
  });
}
