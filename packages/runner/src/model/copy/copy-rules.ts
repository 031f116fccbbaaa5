import path from "node:path";
import { BuildError } from "../../support/errors.ts";
import { evaluate, getOrCreate, type Lazy } from "../../support/lazy.ts";
import { displayPath, toPosix } from "../../support/paths.ts";
import { compileQuery, type FileQuery, type FoundFile, listSources } from "../../system/files/query.ts";
import type { ExpandOptions, ExpandValues, Filter } from "../../text/tokens/filter.ts";
import type { Project } from "../project/project.ts";
import { currentScope, expectString, lazy, syncCallback } from "../scope.ts";
import type { CopySpec, FileSpec } from "../task/context.ts";
import { evaluatePatterns } from "../task/files.ts";
import { TaskHandle } from "../task/handle.ts";
import type { TaskRuntime } from "../task/state.ts";
import { type CopyEntry, entriesFor, mergeEntries, queryFor } from "./entries.ts";
import { type CopyOwner, type FileRule, FileRules } from "./file-rules.ts";

/** What a `CopySpec` has been told, and which files that comes to. Each `with` adds one of these below it. */
export class CopyRules implements CopySpec {
  readonly project: Project;
  destination: Lazy<string> | undefined;
  readonly #owner: CopyOwner;
  /** From the outermost down to this one. The patterns and rules of them all apply to its sources. */
  readonly #lineage: readonly CopyRules[];
  readonly #children: CopyRules[] = [];
  readonly #paths: Lazy<string>[] = [];
  readonly #tasks: TaskHandle[] = [];
  readonly #includes: Lazy<string>[] = [];
  readonly #excludes: Lazy<string>[] = [];
  readonly #rules: FileRule[] = [];
  readonly #allFiles: FileRules;
  readonly #danglingTemplates = new Set<string>();
  /** The plugin that has set the destination. */
  #destinedBy: string | undefined;

  constructor(project: Project, owner: CopyOwner = { name: "copy()" }, parent?: CopyRules) {
    this.project = project;
    this.#owner = owner;
    this.#lineage = parent ? [...parent.#lineage, this] : [this];
    this.#allFiles = new FileRules(this.#rules, owner);
  }

  from(...sources: (Lazy<string> | TaskHandle)[]): this {
    this.#owner.assertOpen?.();
    for (const source of sources.flat()) {
      if (typeof source === "function" && source.length > 0) {
        throw new BuildError("from() takes paths and tasks, and no nested specification.", {
          remedy: 'Write with((spec) => spec.from("source").into("folder")).',
        });
      }
      if (source instanceof TaskHandle) {
        this.#tasks.push(source);
        this.#owner.onTask?.(source);
      } else
        this.#paths.push(typeof source === "function" ? lazy(source) : expectString("A path given to from()", source));
    }
    return this;
  }

  into(dir: Lazy<string>): this {
    this.#owner.assertOpen?.();
    const { plugin } = currentScope();
    // A script that overrides a plugin's default means just that.
    if (this.destination !== undefined && this.destination !== dir && plugin === this.#destinedBy) {
      this.project.logger.warn(
        "%s",
        `${this.#owner.name} calls into() twice, and all its files go to the last folder. To give a source a folder of its own, write with((spec) => spec.from(…).into(…)).`,
      );
    }
    this.destination = typeof dir === "function" ? lazy(dir) : expectString("The path given to into()", dir);
    this.#destinedBy = plugin;
    return this;
  }

  include(...patterns: Lazy<string>[]): this {
    this.#owner.assertOpen?.();
    this.#includes.push(...patterns.map(lazy));
    return this;
  }

  exclude(...patterns: Lazy<string>[]): this {
    this.#owner.assertOpen?.();
    this.#excludes.push(...patterns.map(lazy));
    return this;
  }

  rename(rename: (path: string) => string): this {
    this.#allFiles.rename(rename);
    return this;
  }

  filter(filter: Filter): this {
    this.#allFiles.filter(filter);
    return this;
  }

  expand(values: ExpandValues, options?: ExpandOptions): this {
    this.#allFiles.expand(values, options);
    return this;
  }

  fileMode(mode: number): this {
    this.#allFiles.fileMode(mode);
    return this;
  }

  filesMatching(patterns: string | readonly string[], configure: (files: FileSpec) => void): this {
    const matching = [patterns].flat().map((each) => expectString("A pattern given to filesMatching()", each));
    if (matching.length === 0) throw new BuildError("filesMatching() needs at least one pattern.");
    syncCallback("filesMatching", configure)(new FileRules(this.#rules, this.#owner, matching));
    return this;
  }

  with(configure: (spec: CopySpec) => void): this {
    this.#owner.assertOpen?.();
    const child = new CopyRules(this.project, this.#owner, this);
    syncCallback("with", configure)(child);
    if (!child.hasSources) {
      throw new BuildError("The specification in with() has nothing to copy.", {
        remedy: "Call from() in it. To treat some of the other files differently, use filesMatching().",
      });
    }
    this.#children.push(child);
    return this;
  }

  get hasSources(): boolean {
    return this.#subtree.some((each) => each.#paths.length + each.#tasks.length > 0);
  }

  get tasks(): TaskHandle[] {
    return this.#subtree.flatMap((each) => each.#tasks);
  }

  /** Every filter, whichever files it is for. */
  get filters(): Filter[] {
    return this.#subtree.flatMap((each) => each.#rules.flatMap(({ filter }) => filter ?? []));
  }

  destinationDir(): string {
    if (this.destination !== undefined) return this.project.file(this.destination);
    throw new BuildError("The copy has no destination.", { remedy: 'Call into("folder").' });
  }

  /** `output` is what the task writes. Where that lies inside a source, it is not copied into itself. */
  queries(output: string): FileQuery[] {
    return this.#subtree.flatMap((each) => each.#ownQueries(output));
  }

  /** Sorted by target. Without a runtime, what other tasks would produce is left out. */
  entries(output: string, runtime: TaskRuntime | undefined): CopyEntry[] {
    const entries = this.#subtree.flatMap((spec) => {
      const rules = spec.#lineage.flatMap((each) => each.#rules);
      return entriesFor(spec.#ownFiles(output, runtime), rules, spec.#folder(), this.#danglingTemplates);
    });
    return mergeEntries(entries, this.project.rootDir);
  }

  /** Warns of the templates that `entries` has left out because they are links that lead nowhere. */
  reportDanglingTemplates(warn: (warning: string) => void): void {
    for (const file of this.#danglingTemplates) {
      const name = displayPath(this.project.rootDir, file);
      warn(
        `The template ${name} is a link that leads nowhere, so nothing is written for it. Repair or remove the link.`,
      );
    }
  }

  get #subtree(): CopyRules[] {
    return [this, ...this.#children.flatMap((child) => child.#subtree)];
  }

  #ownQueries(output: string): FileQuery[] {
    return this.#paths.map((each) => this.#queryFor(this.project.file(each), output));
  }

  #ownFiles(output: string, runtime: TaskRuntime | undefined): FoundFile[] {
    const found = this.#ownQueries(output).flatMap((query) => runtime?.listSources(query) ?? listSources(query));
    const tests = new Map<string, (file: string) => boolean>();
    for (const file of this.#tasks.flatMap(({ state }) => runtime?.outputsOf(state) ?? [])) {
      const covers = getOrCreate(tests, file.root, () => compileQuery(this.#queryFor(file.root, output)).covers);
      if (covers(file.path)) found.push(file);
    }
    return found;
  }

  #queryFor(root: string, output: string): FileQuery {
    const includes = evaluatePatterns(this.#lineage.flatMap((each) => each.#includes));
    return queryFor(root, includes, evaluatePatterns(this.#lineage.flatMap((each) => each.#excludes)), output);
  }

  /** Where its files go inside the destination: nothing, or a path that ends in a slash. */
  #folder(): string {
    const parts = this.#lineage.slice(1).map(({ destination }) => evaluate(destination ?? "."));
    const folder = path.posix.join(".", ...parts.map(toPosix), "/");
    const stray = parts.find((each) => path.isAbsolute(each)) ?? (folder.startsWith("../") ? folder : undefined);
    if (stray !== undefined) {
      throw new BuildError(`In with(), into() names a folder inside the destination, which '${stray}' is not.`, {
        remedy: "Give a relative path that does not start with '..', or register a second copy.",
      });
    }
    return folder === "./" ? "" : folder;
  }
}
