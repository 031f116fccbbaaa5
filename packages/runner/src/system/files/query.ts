import fs from "node:fs";
import path from "node:path";
import { isWithin, overlaps, relativePath } from "../../support/paths.ts";
import { compileGlob, depthOf, type RootedPattern, rootPattern } from "./patterns.ts";
import { listOptionalDirectory, lstatOptional, statOptional } from "./reading.ts";
import type { Stats } from "./stat.ts";
import { STAGING_PREFIX } from "./writing.ts";

/** A set of files as plain data, so that it can be stored, or sent to a watcher. */
export interface FileQuery {
  /** A file, or a folder that stands for everything in it. */
  root: string;
  /** If given, only files that match one of these count. */
  include?: RootedPattern[];
  exclude?: RootedPattern[];
}

export interface FoundFile {
  path: string;
  /** The root of the query that found it. */
  root: string;
  /** Of a file, of an empty folder, or of a link that is not followed or leads nowhere. */
  stats: Stats;
}

export interface FindOptions {
  /** Inputs count by what a link leads to. Among outputs, a link is an output file like any other. */
  followLinks: boolean;
  emptyFolders?: boolean;
  /** Leaves out a file, or a folder with all that is in it. */
  skips?: (file: string) => boolean;
  onFolder?: (dir: string) => void;
}

/** These change whenever a build runs, and are never what a pattern means. */
export function isNeverEntered(name: string): boolean {
  return name === ".git" || name === ".tsbuild" || name.startsWith(STAGING_PREFIX);
}

/** Queries for patterns relative to `dir`, among which those that start with `!` exclude. */
export function queriesFor(dir: string, patterns: readonly string[]): FileQuery[] {
  const exclude = patterns.filter((each) => each.startsWith("!")).map((each) => rootPattern(dir, each.slice(1)));
  return patterns
    .filter((each) => !each.startsWith("!"))
    .map((each) => rootPattern(dir, each))
    .map((pattern) => ({
      root: pattern.base,
      ...(pattern.glob !== "" && { include: [pattern] }),
      ...(exclude.length > 0 && { exclude }),
    }));
}

function compilePatterns(patterns: readonly RootedPattern[]): (file: string) => boolean {
  const tests = patterns.map(({ base, glob }) => ({ base, matches: compileGlob(glob), isLiteral: glob === "" }));
  return (file) =>
    tests.some(
      ({ base, matches, isLiteral }) =>
        isWithin(base, file) && (isLiteral || (file !== base && matches(relativePath(base, file)))),
    );
}

/** Tells whether the query would find a file, or might find something in a folder, without looking at the disk. */
export function compileQuery({ root, include, exclude }: FileQuery): {
  covers(file: string): boolean;
  reaches(dir: string): boolean;
} {
  const isIncluded = include ? compilePatterns(include) : () => true;
  const isExcluded = compilePatterns(exclude ?? []);
  const isLeftOut = (file: string): boolean =>
    isExcluded(file) ||
    (exclude !== undefined && file !== root && isWithin(root, file) && isLeftOut(path.dirname(file)));
  const leadsToMatch = (dir: string): boolean =>
    include?.some(({ base, glob }) => {
      if (isWithin(dir, base)) return true;
      return isWithin(base, dir) && relativePath(base, dir).split("/").length < depthOf(glob);
    }) ?? true;
  return {
    covers: (file) => isWithin(root, file) && isIncluded(file) && !isLeftOut(file),
    reaches: (dir) => overlaps(root, dir) && leadsToMatch(dir) && !isLeftOut(dir),
  };
}

export function findFiles(query: FileQuery, { followLinks, emptyFolders, skips, onFolder }: FindOptions): FoundFile[] {
  const { root } = query;
  const filter = query.include || query.exclude ? compileQuery(query) : undefined;
  const found: FoundFile[] = [];

  function visit(file: string, own: Stats, linkedDirs: readonly string[]): void {
    const isLink = own.isSymbolicLink();
    const stats = isLink && (followLinks || (file === root && leadsToFolder(file))) ? targetOf(file, own) : own;
    if (!stats.isDirectory()) {
      // Sockets and pipes have no content, and reading one may never end.
      if ((stats.isFile() || stats.isSymbolicLink()) && (!filter || filter.covers(file)))
        found.push({ path: file, root, stats });
      return;
    }
    if (filter && !filter.reaches(file)) return;
    if (isLink && file !== root) {
      const target = fs.realpathSync.native(file);
      linkedDirs = [...linkedDirs, fs.realpathSync.native(path.dirname(file))];
      if (linkedDirs.some((dir) => isWithin(target, dir))) return;
    }
    onFolder?.(file);
    const names = listOptionalDirectory(file);
    if (emptyFolders && names.length === 0 && file !== root && (!filter || filter.covers(file))) {
      found.push({ path: file, root, stats });
    }
    const prefix = file.endsWith(path.sep) ? file : file + path.sep;
    for (const name of names) {
      if (name[0] === "." && isNeverEntered(name)) continue;
      const child = prefix + name;
      const childStats = skips?.(child) ? undefined : lstatOptional(child);
      if (!filter && childStats?.isFile()) found.push({ path: child, root, stats: childStats });
      else if (childStats) visit(child, childStats, linkedDirs);
    }
  }

  const rootStats = lstatOptional(root);
  if (rootStats) visit(root, rootStats, []);
  return found;
}

/** What a copy would take: linked files by their content, and the empty folders too. */
export function listSources(query: FileQuery): FoundFile[] {
  return findFiles(query, { followLinks: true, emptyFolders: true });
}

function leadsToFolder(link: string): boolean {
  return fs.existsSync(link) && fs.statSync(link).isDirectory();
}

/** What a link leads to, or the link itself if it dangles or loops. */
function targetOf(link: string, own: Stats): Stats {
  return (fs.existsSync(link) && statOptional(link)) || own;
}
