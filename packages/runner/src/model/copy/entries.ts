import path from "node:path";
import { BuildError } from "../../support/errors.ts";
import { getOrCreate } from "../../support/lazy.ts";
import { displayPath, isWithin, relativePath, toPosix } from "../../support/paths.ts";
import { compareText } from "../../support/text.ts";
import { rootPattern } from "../../system/files/patterns.ts";
import { compileQuery, type FileQuery, type FoundFile } from "../../system/files/query.ts";
import { isDirectory, realPathOf } from "../../system/files/reading.ts";
import type { Stats } from "../../system/files/stat.ts";
import type { Filter } from "../../text/tokens/filter.ts";
import { expectString } from "../scope.ts";
import type { FileRule } from "./file-rules.ts";

export interface CopyEntry {
  source: string;
  /** Of a file or an empty folder. */
  stats: Stats;
  /** Where it goes: relative, with forward slashes. */
  target: string;
  filters: readonly Filter[];
  /** What `fileMode` has asked for, if anything. */
  mode: number | undefined;
}

/** The files under `root` that match. `output` is what the task writes, which is not copied into itself. */
export function queryFor(
  root: string,
  includes: readonly string[],
  left: readonly string[],
  output?: string,
): FileQuery {
  const negated = includes.filter((each) => each.startsWith("!")).map((each) => each.slice(1));
  const excludes = [...left, ...negated];
  const base = includes.length + excludes.length === 0 || isDirectory(root) ? root : path.dirname(root);
  const include = includes.filter((each) => !each.startsWith("!")).map((each) => rootPattern(base, each));
  const exclude = excludes.map((each) => rootPattern(base, each));
  const inside = output && placeWithin(root, output);
  if (inside) exclude.push({ base: inside, glob: "" });
  return { root, ...(include.length > 0 && { include }), ...(exclude.length > 0 && { exclude }) };
}

/** What the rules make of these files, below `folder`, which is empty or ends in a slash. */
export function entriesFor(
  found: readonly FoundFile[],
  rules: readonly FileRule[],
  folder: string,
  danglingTemplates: Set<string>,
): CopyEntry[] {
  const treatmentFor = treatments(rules);
  const entries: CopyEntry[] = [];
  for (const { path: source, root, stats } of found) {
    const { excludes, renames, filters, mode } = stats.isDirectory() ? treatmentBy([]) : treatmentFor(source, root);
    // Links have been followed, so one that is left leads nowhere.
    if (stats.isSymbolicLink() && !excludes && filters.length > 0) danglingTemplates.add(source);
    if (excludes || stats.isSymbolicLink()) continue;
    const relative = source === root ? path.basename(source) : relativePath(root, source);
    entries.push({ source, stats, target: folder + renamed(relative, renames), filters, mode });
  }
  return entries;
}

/** One entry for each target, sorted by it. */
export function mergeEntries(all: readonly CopyEntry[], rootDir: string): CopyEntry[] {
  const entries = new Map<string, CopyEntry>();
  for (const entry of all) {
    const rival = entries.get(entry.target);
    if (rival && !entry.stats.isDirectory() && !isSame(rival, entry)) {
      const [first, second] = [rival, entry].map(({ source }) => displayPath(rootDir, source));
      const sources = first === second ? `Two versions of ${first}` : `Both ${first} and ${second}`;
      throw new BuildError(`${sources} would be written to ${entry.target}.`, {
        remedy: "Leave one out with exclude(), or give it another name.",
      });
    }
    entries.set(entry.target, entry);
  }
  // A folder that is empty in one source may be filled by another.
  const filled = (dir: string): boolean => [...entries.keys()].some((target) => target.startsWith(`${dir}/`));
  return [...entries.values()]
    .filter(({ stats, target }) => !stats.isDirectory() || !filled(target))
    .sort((a, b) => compareText(a.target, b.target));
}

/** What all the rules that apply to a file come to. */
interface Treatment extends Pick<CopyEntry, "filters" | "mode"> {
  excludes: boolean;
  renames: ((path: string) => string)[];
}

function treatments(rules: readonly FileRule[]): (file: string, root: string) => Treatment {
  if (rules.every(({ matching }) => !matching)) {
    const shared = treatmentBy(rules);
    return () => shared;
  }
  const testsByRoot = new Map<string, (((file: string) => boolean) | undefined)[]>();
  return (file, root) => {
    const tests = getOrCreate(testsByRoot, root, () =>
      rules.map(({ matching }) => matching && compileQuery(queryFor(root, matching, [])).covers),
    );
    return treatmentBy(rules.filter((_, index) => tests[index]?.(file) ?? true));
  };
}

function treatmentBy(rules: readonly FileRule[]): Treatment {
  return {
    excludes: rules.some(({ excludes }) => excludes),
    renames: rules.flatMap(({ rename }) => rename ?? []),
    filters: rules.flatMap(({ filter }) => filter ?? []),
    mode: rules.findLast(({ mode }) => mode !== undefined)?.mode,
  };
}

function isSame(a: CopyEntry, b: CopyEntry): boolean {
  return (
    a.source === b.source &&
    a.mode === b.mode &&
    a.filters.length === b.filters.length &&
    a.filters.every((filter, index) => filter === b.filters[index])
  );
}

function renamed(relative: string, renames: Treatment["renames"]): string {
  if (renames.length === 0) return relative;
  const result = renames.reduce(
    (name, rename) => expectString(`What rename() returns for ${name}`, rename(name)),
    relative,
  );
  const target = path.posix.normalize(toPosix(result));
  if (path.isAbsolute(target) || /^\.\.?(?:\/|$)|\/$/.test(target)) {
    throw new BuildError(`rename() turned ${relative} into '${result}', which is not a file inside the destination.`, {
      remedy: "Return a relative path that does not start with '..'.",
    });
  }
  return target;
}

/** Where `file` lies below `root`, if it does, also by way of a link. */
function placeWithin(root: string, file: string): string | undefined {
  if (isWithin(root, file)) return file === root ? undefined : file;
  const [realRoot, realFile] = [realPathOf(root), realPathOf(file)];
  return realRoot !== realFile && isWithin(realRoot, realFile)
    ? path.join(root, path.relative(realRoot, realFile))
    : undefined;
}
