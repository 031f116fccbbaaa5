import { BuildError } from "../../support/errors.ts";
import type { ExpandOptions, ExpandValues, Filter } from "../../text/tokens/filter.ts";
import { callback, describeValue } from "../scope.ts";
import type { FileSpec } from "../task/context.ts";
import type { TaskHandle } from "../task/handle.ts";
import { expansion, replaceTokens, runsScriptCode } from "./token-filters.ts";

/** Whose copy it is. A task hears of changes, however deep in its rules they are made. */
export interface CopyOwner {
  /** To start a sentence with. */
  name: string;
  assertOpen?(): void;
  onTask?(task: TaskHandle): void;
  onScriptedFilter?(): void;
}

/** One thing to do to files: to all of them, or to those that match. */
export interface FileRule {
  matching: readonly string[] | undefined;
  rename?: (path: string) => string;
  filter?: Filter;
  mode?: number;
  excludes?: boolean;
}

/** Checks what a script asks for, and adds it to a list of rules. */
export class FileRules implements FileSpec {
  readonly #list: FileRule[];
  readonly #owner: CopyOwner;
  readonly #matching: readonly string[] | undefined;

  constructor(list: FileRule[], owner: CopyOwner, matching?: readonly string[]) {
    this.#list = list;
    this.#owner = owner;
    this.#matching = matching;
  }

  rename(rename: (path: string) => string): this {
    return this.#add({ rename: callback("rename", rename) });
  }

  filter(filter: Filter): this {
    if (typeof filter !== "function" && filter?.kind !== "replaceTokens") {
      throw new BuildError(`filter() takes replaceTokens(…) or a function, but got ${describeValue(filter)}.`);
    }
    if (filter === (replaceTokens as unknown)) {
      throw new BuildError("replaceTokens has to be called.", {
        remedy: "Write filter(replaceTokens(project.filterTokens)).",
      });
    }
    return this.#add({ filter: typeof filter === "function" ? callback("filter", filter) : filter });
  }

  expand(values: ExpandValues, options?: ExpandOptions): this {
    return this.#add({ filter: expansion(values, options) });
  }

  fileMode(mode: number): this {
    return this.#add({ mode: checkedFileMode(mode) });
  }

  exclude(...patterns: never[]): this {
    if (patterns.length > 0) {
      throw new BuildError("In filesMatching(), exclude() leaves out every file that matches, and takes no pattern.", {
        remedy: 'To spare some files, give filesMatching() a list such as ["**/*.xml", "!vendor/**"].',
      });
    }
    return this.#add({ excludes: true });
  }

  #add(rule: Omit<FileRule, "matching">): this {
    this.#owner.assertOpen?.();
    this.#list.push({ matching: this.#matching, ...rule });
    if (rule.filter && runsScriptCode(rule.filter)) this.#owner.onScriptedFilter?.();
    return this;
  }
}

export function checkedFileMode(mode: number): number {
  if (Number.isInteger(mode) && mode >= 0o400 && mode <= 0o777) return mode;
  throw new BuildError(`fileMode() takes permissions from 0o400 to 0o777, but got ${describeValue(mode)}.`, {
    remedy: "Write them as an octal number, as in fileMode(0o600).",
  });
}
