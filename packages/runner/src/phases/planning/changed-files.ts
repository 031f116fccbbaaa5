import fs from "node:fs";
import path from "node:path";
import { BuildError } from "../../support/errors.ts";
import { isWithin, relativePath } from "../../support/paths.ts";
import { realPathOf } from "../../system/files/reading.ts";
import { git, splitPaths } from "../../system/git.ts";
import { whyGitRefuses } from "../../system/git-refusal.ts";
import { commitOf, refusal } from "./change-base.ts";

const SUBMODULE_MODE = "160000";
const LINK_MODE = "120000";

export interface Changes {
  files: string[];
  /** What a file held in the base commit, if git can say. */
  textBefore(file: string): string | undefined;
}

/**
 * The paths that changed since the commit `base`: committed, uncommitted and untracked, with both ends of a
 * rename, inside submodules too. A file is also given by each path that leads to it through a link that git tracks, or
 * through one of `otherLinks`.
 */
export function changesSince(top: string, base: string, otherLinks: readonly string[]): Changes {
  return {
    files: withLinks(top, changesIn(top, base), otherLinks),
    textBefore: (file) => git(top, "cat-file", "blob", `${base}:${relativePath(top, file)}`),
  };
}

function withLinks(top: string, changed: readonly string[], otherLinks: readonly string[]): string[] {
  if (changed.length === 0) return [];
  const tracked = list(top, "ls-files", "--stage", "--recurse-submodules", "-z")
    .filter((entry) => entry.startsWith(LINK_MODE))
    .map((entry) => path.resolve(top, entry.slice(entry.indexOf("\t") + 1)));
  const links = [...new Set([...tracked, ...otherLinks])]
    .map((link) => ({ link, target: targetOf(link) }))
    .filter(({ link, target }) => link !== target);
  return [...new Set(changed.flatMap((file) => pathsTo(file, links)))];
}

export function topOf(dir: string): string {
  const toTop = git(dir, "rev-parse", "--show-cdup");
  if (toTop !== undefined) return path.resolve(dir, toTop.trim());
  const reason = whyGitRefuses(dir, "rev-parse", "--show-cdup");
  if (!reason.includes("not a git repository (or any")) throw refusal(dir, reason);
  throw new BuildError(`--affected needs git, and ${dir} is not in a git repository.`, {
    remedy: "Run it in a clone.",
  });
}

/** With no `base`, everything counts as changed. */
function changesIn(top: string, base: string | undefined): string[] {
  const listed = list(top, "ls-files", "--others", "--exclude-standard", "-z", ...(base ? [] : ["--cached"]));
  const changed = listed.flatMap((name) => {
    const file = path.resolve(top, name);
    return (name.endsWith("/") || !base) && isRepository(file) ? changesIn(file, undefined) : file;
  });
  if (!base) return [top, ...changed];

  // Pairs of ":<old mode> <new mode> <old hash> …" and a path.
  const diff = list(top, "diff", "--raw", "--no-abbrev", "--no-renames", "--ignore-submodules=none", "-z", base, "--");
  for (let index = 0; index < diff.length; index += 2) {
    const [oldMode, newMode, oldHash = ""] = (diff[index] ?? "").slice(1).split(" ");
    const file = path.resolve(top, diff[index + 1] ?? "");
    if (oldMode !== SUBMODULE_MODE && newMode !== SUBMODULE_MODE) changed.push(file);
    // Nothing says what was in it, so it counts as a package that has gone.
    else if (!isRepository(file)) changed.push(file, path.join(file, "package.json"));
    else {
      const isComparable = oldMode === SUBMODULE_MODE && commitOf(file, oldHash) !== undefined;
      for (const each of changesIn(file, isComparable ? oldHash : undefined)) changed.push(each);
    }
  }
  return changed;
}

function isRepository(dir: string): boolean {
  return fs.existsSync(path.join(dir, ".git"));
}

/** Also of a link that dangles, since what it led to may be what was removed. */
function targetOf(link: string): string {
  const isDangling = !fs.existsSync(link) && fs.lstatSync(link, { throwIfNoEntry: false })?.isSymbolicLink();
  return realPathOf(isDangling ? path.resolve(path.dirname(link), fs.readlinkSync(link)) : link);
}

/** Links may form loops, so each is followed once. */
function pathsTo(file: string, links: readonly { link: string; target: string }[]): string[] {
  const paths = [file];
  const unused = new Set(links);
  for (const known of paths) {
    for (const each of unused) {
      if (!isWithin(each.target, known)) continue;
      unused.delete(each);
      paths.push(each.link + known.slice(each.target.length));
    }
  }
  return paths;
}

function list(top: string, ...args: string[]): string[] {
  const output = git(top, ...args);
  if (output === undefined) throw refusal(top, whyGitRefuses(top, ...args));
  return splitPaths(output);
}
