import { CopyRules } from "../../model/copy/copy-rules.ts";
import type { CopyEntry } from "../../model/copy/entries.ts";
import { Filtering } from "../../model/copy/filtering.ts";
import { TokenReplacement } from "../../model/copy/token-replacement.ts";
import type { CopySpec, FileSpec } from "../../model/task/context.ts";
import type { TaskHandle } from "../../model/task/handle.ts";
import { Task } from "../../model/task/task.ts";
import type { Lazy } from "../../support/lazy.ts";
import { relativePath } from "../../support/paths.ts";
import type { ExpandOptions, ExpandValues, Filter, MissingToken } from "../../text/tokens/filter.ts";

/** What `Copy`, `Sync`, `Zip` and `Tar` have in common. Their inputs and outputs follow from what they are told. */
export abstract class CopyingTask extends Task implements CopySpec {
  readonly #rules = new CopyRules(this.project, {
    name: `Task '${Task.stateOf(this).id}'`,
    assertOpen: () => this.assertOpen("change the files of"),
    onTask: (task) => this.inputs.files(task),
    onScriptedFilter: () => {
      Task.stateOf(this).scriptCode.filters = true;
    },
  });
  #listed: CopyEntry[] | undefined;

  constructor() {
    super();
    const state = Task.stateOf(this);
    state.flags.keepsOutputs = true;
    state.inputSources.push({ queries: () => this.#rules.queries(this.outputPath()), mustBe: "file or folder" });
    state.settings.set("the list of its files", () => {
      const { filters: all } = this.#rules;
      return this.entries().map(({ source, target, stats, mode, filters }) => {
        // Where a file has every filter, their order is that of the rules.
        const chosen = filters.length === all.length ? "all" : filters.map((each) => all.indexOf(each));
        return `${relativePath(this.project.dir, source)}>${target}>${stats.isFile() ? stats.mode & 0o777 : ""}>${mode}>${chosen}`;
      });
    });
    state.settings.set("its filters", () =>
      this.#rules.filters.map((each) => (typeof each === "function" ? "function" : TokenReplacement.settingsOf(each))),
    );
    this.validate(() =>
      this.#rules.hasSources ? undefined : { message: "There is nothing to copy.", remedy: 'Call from("folder").' },
    );
  }

  from(...sources: (Lazy<string> | TaskHandle)[]): this {
    this.#rules.from(...sources);
    return this;
  }

  into(dir: Lazy<string>): this {
    this.#rules.into(dir);
    return this;
  }

  include(...patterns: Lazy<string>[]): this {
    this.#rules.include(...patterns);
    return this;
  }

  exclude(...patterns: Lazy<string>[]): this {
    this.#rules.exclude(...patterns);
    return this;
  }

  rename(rename: (path: string) => string): this {
    this.#rules.rename(rename);
    return this;
  }

  filter(filter: Filter): this {
    this.#rules.filter(filter);
    return this;
  }

  expand(values: ExpandValues, options?: ExpandOptions): this {
    this.#rules.expand(values, options);
    return this;
  }

  fileMode(mode: number): this {
    this.#rules.fileMode(mode);
    return this;
  }

  filesMatching(patterns: string | readonly string[], configure: (files: FileSpec) => void): this {
    this.#rules.filesMatching(patterns, configure);
    return this;
  }

  with(configure: (spec: CopySpec) => void): this {
    this.#rules.with(configure);
    return this;
  }

  /**
   * Filters the task's sources without writing anything, and lists the tokens that have no value. It throws where a
   * run would, as for a value that a file cannot hold. Sources that other tasks produce are left out.
   */
  findMissingTokens(): MissingToken[] {
    if (this.#rules.filters.every((filter) => typeof filter === "function")) return [];
    const filtering = new Filtering(this.#rules);
    for (const entry of this.#rules.entries(this.outputPath(), undefined)) {
      if (entry.stats.isFile()) for (const _ of filtering.bytesOf(entry));
    }
    return filtering.missingTokens;
  }

  /** @internal */
  static rulesOf(task: CopyingTask): CopyRules {
    return task.#rules;
  }

  /** @internal The folder or archive that it writes. */
  abstract outputPath(): string;

  /** @internal None if no file matches, whatever empty folders there are. */
  entries(): CopyEntry[] {
    const { runtime, scriptCode } = Task.stateOf(this);
    if (this.#listed) return this.#listed;
    const found = this.#rules.entries(this.outputPath(), runtime);
    const entries = found.some(({ stats }) => stats.isFile()) ? found : [];
    // Once it is running, only a script's action could change its sources on purpose.
    if (runtime && !scriptCode.actions) this.#listed = entries;
    return entries;
  }
}
