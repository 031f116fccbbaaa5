import path from "node:path";
import { BuildError } from "../../support/errors.ts";
import type { Lazy } from "../../support/lazy.ts";
import { displayPath, isWithin, relativePath, toPosix } from "../../support/paths.ts";
import { compareText } from "../../support/text.ts";
import { rootPattern } from "../../system/files/patterns.ts";
import { compileQuery, type FileQuery, type FoundFile, findFiles } from "../../system/files/query.ts";
import { isDirectory, realPathOf } from "../../system/files/reading.ts";
import type { Stats } from "../../system/files/stat.ts";
import type { Filter } from "../../text/tokens/filter.ts";
import type { Project } from "../project/project.ts";
import { callback, describeValue, expectString, lazy } from "../scope.ts";
import type { CopySpec } from "../task/context.ts";
import { evaluatePatterns } from "../task/files.ts";
import { TaskHandle } from "../task/handle.ts";
import type { TaskRuntime } from "../task/state.ts";
import { replaceTokens } from "./token-replacement.ts";

export interface CopyEntry {
  source: string;
  /** Of a file or an empty folder. */
  stats: Stats;
  /** Where it goes: relative, with forward slashes. */
  target: string;
}

/** What a `CopySpec` has been told, and which files that comes to. */
export class CopyRules implements CopySpec {
  readonly project: Project;
  readonly filters: Filter[] = [];
  readonly tasks: TaskHandle[] = [];
  destination: Lazy<string> | undefined;
  readonly #paths: Lazy<string>[] = [];
  readonly #includes: Lazy<string>[] = [];
  readonly #excludes: Lazy<string>[] = [];
  readonly #renames: ((path: string) => string)[] = [];

  constructor(project: Project) {
    this.project = project;
  }

  from(...sources: (Lazy<string> | TaskHandle)[]): this {
    for (const source of sources.flat()) {
      if (typeof source === "function" && source.length > 0) {
        throw new BuildError("from() takes paths and tasks, and no nested specification.", {
          remedy: "Use rename() to place files, or register a second copy.",
        });
      }
      if (source instanceof TaskHandle) this.tasks.push(source);
      else
        this.#paths.push(typeof source === "function" ? lazy(source) : expectString("A path given to from()", source));
    }
    return this;
  }

  into(dir: Lazy<string>): this {
    this.destination = typeof dir === "function" ? lazy(dir) : expectString("The path given to into()", dir);
    return this;
  }

  include(...patterns: Lazy<string>[]): this {
    this.#includes.push(...patterns.map(lazy));
    return this;
  }

  exclude(...patterns: Lazy<string>[]): this {
    this.#excludes.push(...patterns.map(lazy));
    return this;
  }

  rename(rename: (path: string) => string): this {
    this.#renames.push(callback("rename", rename));
    return this;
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
    this.filters.push(typeof filter === "function" ? callback("filter", filter) : filter);
    return this;
  }

  get hasSources(): boolean {
    return this.#paths.length + this.tasks.length > 0;
  }

  destinationDir(): string {
    if (this.destination !== undefined) return this.project.file(this.destination);
    throw new BuildError("The copy has no destination.", { remedy: 'Call into("folder").' });
  }

  /** `output` is what the task writes. Where that lies inside a source, it is not copied into itself. */
  queries(output: string): FileQuery[] {
    return this.#paths.map((each) => this.#queryFor(this.project.file(each), output));
  }

  /** Sorted by target. Without a runtime, what other tasks would produce is left out. */
  entries(output: string, runtime: TaskRuntime | undefined): CopyEntry[] {
    const found: FoundFile[] = this.queries(output).flatMap((query) =>
      findFiles(query, { followLinks: true, emptyFolders: true }),
    );
    for (const handle of this.tasks) {
      const filters = new Map<string, (file: string) => boolean>();
      for (const file of runtime?.outputsOf(handle.state) ?? []) {
        if (!filters.has(file.root)) filters.set(file.root, compileQuery(this.#queryFor(file.root, output)).covers);
        if (filters.get(file.root)?.(file.path)) found.push(file);
      }
    }

    const entries = new Map<string, CopyEntry>();
    for (const { path: source, root, stats } of found) {
      if (stats.isSymbolicLink()) continue; // It leads nowhere.
      const relative = source === root ? path.basename(source) : relativePath(root, source);
      const target = stats.isDirectory() ? relative : this.#renamed(relative);
      const rival = entries.get(target);
      if (rival && rival.source !== source && !stats.isDirectory()) {
        const [first, second] = [rival.source, source].map((file) => displayPath(this.project.rootDir, file));
        throw new BuildError(`Both ${first} and ${second} would be written to ${target}.`, {
          remedy: "Leave one out with exclude(), or give it another name.",
        });
      }
      entries.set(target, { source, stats, target });
    }
    // A folder that is empty in one source may be filled by another.
    const filled = (dir: string): boolean => [...entries.keys()].some((target) => target.startsWith(`${dir}/`));
    return [...entries.values()]
      .filter(({ stats, target }) => !stats.isDirectory() || !filled(target))
      .sort((a, b) => compareText(a.target, b.target));
  }

  #queryFor(root: string, output: string): FileQuery {
    const includes = evaluatePatterns(this.#includes);
    const negated = includes.filter((each) => each.startsWith("!")).map((each) => each.slice(1));
    const excludes = [...evaluatePatterns(this.#excludes), ...negated];
    const base = includes.length + excludes.length === 0 || isDirectory(root) ? root : path.dirname(root);
    const include = includes.filter((each) => !each.startsWith("!")).map((each) => rootPattern(base, each));
    const exclude = excludes.map((each) => rootPattern(base, each));
    const inside = placeWithin(root, output);
    if (inside) exclude.push({ base: inside, glob: "" });
    return { root, ...(include.length > 0 && { include }), ...(exclude.length > 0 && { exclude }) };
  }

  #renamed(relative: string): string {
    if (this.#renames.length === 0) return relative;
    const renamed = this.#renames.reduce(
      (name, rename) => expectString(`What rename() returns for ${name}`, rename(name)),
      relative,
    );
    const target = path.posix.normalize(toPosix(renamed));
    if (path.isAbsolute(target) || /^\.\.?(?:\/|$)|\/$/.test(target)) {
      throw new BuildError(
        `rename() turned ${relative} into '${renamed}', which is not a file inside the destination.`,
        {
          remedy: "Return a relative path that does not start with '..'.",
        },
      );
    }
    return target;
  }
}

/** Where `file` lies below `root`, if it does, also by way of a link. */
function placeWithin(root: string, file: string): string | undefined {
  if (isWithin(root, file)) return file === root ? undefined : file;
  const [realRoot, realFile] = [realPathOf(root), realPathOf(file)];
  return realRoot !== realFile && isWithin(realRoot, realFile)
    ? path.join(root, path.relative(realRoot, realFile))
    : undefined;
}
