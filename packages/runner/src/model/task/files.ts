import { BuildError } from "../../support/errors.ts";
import { evaluate, type Lazy } from "../../support/lazy.ts";
import { queriesFor } from "../../system/files/query.ts";
import { expectString, lazy } from "../scope.ts";
import { TaskHandle } from "./handle.ts";
import type { TaskState } from "./state.ts";

/** Patterns, in which `!` excludes and dotfiles match, or paths. They start at the project's folder. */
export type Patterns = Lazy<string | readonly string[]>;

/** @internal */
export function evaluatePatterns(patterns: readonly Patterns[]): string[] {
  return patterns.flatMap((each) => evaluate(each)).map((each) => expectString("A path or pattern", each));
}

const onlyExcludes = (patterns: readonly unknown[]): boolean =>
  patterns.length > 0 && patterns.flat().every((each) => typeof each === "string" && each.startsWith("!"));

/** What a task reads. The properties that its callbacks and actions read are inputs without being declared. */
export class TaskInputs {
  readonly #state: TaskState;

  /** @internal */
  constructor(state: TaskState) {
    this.#state = state;
  }

  /** A file, which must exist when the task starts. The path is never read as a pattern. */
  file(file: Lazy<string>): this {
    return this.#literal(lazy(file), "file");
  }

  /** Everything in a folder, which must exist when the task starts. The path is never read as a pattern. */
  dir(dir: Lazy<string>): this {
    return this.#literal(lazy(dir), "folder");
  }

  /** Patterns, paths that may be absent, and the outputs of other tasks, which also become dependencies. */
  files(...sources: (Patterns | TaskHandle)[]): this {
    const state = this.#state;
    state.assertOpen("add an input to");
    const patterns: Patterns[] = [];
    for (const source of sources) {
      if (source instanceof TaskHandle) {
        state.inputTasks.push(source);
        state.task.dependsOn(source);
      } else patterns.push(lazy(source));
    }
    if (onlyExcludes(patterns)) throw excludesNothing("inputs");
    state.inputSources.push({ queries: () => queriesFor(state.project.dir, evaluatePatterns(patterns)) });
    return this;
  }

  /** A value: anything made of strings, numbers, booleans, arrays, plain objects, maps, sets and dates. */
  property(name: string, value: Lazy<unknown>): this {
    this.#state.assertOpen("add an input to");
    this.#state.inputProperties.set(expectString("An input's name", name), lazy(value));
    return this;
  }

  /** Environment variables. In a name, `*` matches any text and a leading `!` excludes. */
  env(...names: string[]): this {
    this.#state.assertOpen("add an input to");
    this.#state.flags.inputEnv.push(...names.flat().map((name) => expectString("A variable's name", name)));
    return this;
  }

  #literal(file: Lazy<string>, mustBe: "file" | "folder"): this {
    const { project, inputSources } = this.#state;
    this.#state.assertOpen("add an input to");
    inputSources.push({ queries: () => [{ root: project.file(file) }], mustBe });
    return this;
  }
}

/** What a task writes. It owns only the files there that it created or rewrote. */
export class TaskOutputs {
  readonly #state: TaskState;

  /** @internal */
  constructor(state: TaskState) {
    this.#state = state;
  }

  /** A file. Its folder exists before the actions run. */
  file(file: Lazy<string>): this {
    return this.#literal(lazy(file), "file");
  }

  /** A folder, which exists before the actions run. Other tasks and hand-written files may share it. */
  dir(dir: Lazy<string>): this {
    return this.#literal(lazy(dir), "dir");
  }

  /** Files that match patterns. */
  files(...patterns: Patterns[]): this {
    const { project, outputs } = this.#state;
    this.#state.assertOpen("add an output to");
    if (onlyExcludes(patterns)) throw excludesNothing("outputs");
    const sources = patterns.map(lazy);
    outputs.push(() => queriesFor(project.dir, evaluatePatterns(sources)).map((query) => ({ kind: "files", query })));
    return this;
  }

  /** Before a rerun, the files that the task created are removed. Set this to keep them, for an incremental compiler. */
  get keep(): boolean {
    return this.#state.flags.keepsOutputs;
  }

  set keep(keep: boolean) {
    this.#state.assertOpen("change the outputs of");
    this.#state.flags.keepsOutputs = keep;
  }

  #literal(file: Lazy<string>, kind: "file" | "dir"): this {
    const { project, outputs } = this.#state;
    this.#state.assertOpen("add an output to");
    outputs.push(() => [{ kind, query: { root: project.file(file) } }]);
    return this;
  }
}

function excludesNothing(side: string): BuildError {
  return new BuildError(
    `This call of ${side}.files() only excludes, and a '!' pattern applies to its own call alone.`,
    {
      remedy: `Put it beside the patterns that it narrows: ${side}.files("src/**", "!src/generated/**").`,
    },
  );
}
