import fs from "node:fs";
import path from "node:path";
import { BuildError } from "../../support/errors.ts";
import { isWithin } from "../../support/paths.ts";
import { indent } from "../../support/text.ts";
import { realPathOf } from "../../system/files/reading.ts";
import { git, splitPaths } from "../../system/git.ts";
import { whyGitRefuses } from "../../system/git-refusal.ts";

const DEFAULT_REFS = ["origin/HEAD", "origin/main", "main", "origin/master", "master"];
const SUBMODULE_MODE = "160000";
const LINK_MODE = "120000";

/**
 * The paths that changed since the merge base with `ref`: committed, uncommitted and untracked, with both ends of a
 * rename, inside submodules too. A file is also given by each path that leads to it through a link that git tracks, or
 * through one of `otherLinks`. An empty `ref` means the main branch.
 */
export function changedFiles(dir: string, ref: string, otherLinks: readonly string[]): string[] {
  const top = topOf(dir);
  const changed = changesIn(top, mergeBase(top, ref));
  if (changed.length === 0) return [];
  const tracked = list(top, "ls-files", "--stage", "--recurse-submodules", "-z")
    .filter((entry) => entry.startsWith(LINK_MODE))
    .map((entry) => path.resolve(top, entry.slice(entry.indexOf("\t") + 1)));
  const links = [...new Set([...tracked, ...otherLinks])]
    .map((link) => ({ link, target: targetOf(link) }))
    .filter(({ link, target }) => link !== target);
  return [...new Set(changed.flatMap((file) => pathsTo(file, links)))];
}

function topOf(dir: string): string {
  const toTop = git(dir, "rev-parse", "--show-cdup");
  if (toTop !== undefined) return path.resolve(dir, toTop.trim());
  const reason = whyGitRefuses(dir, "rev-parse", "--show-cdup");
  if (!reason.includes("not a git repository (or any")) throw refusal(dir, reason);
  throw new BuildError(`--affected needs git, and ${dir} is not in a git repository.`, {
    remedy: "Run it in a clone.",
  });
}

function mergeBase(top: string, given: string): string {
  const failure = (message: string, remedy: string): BuildError =>
    new BuildError(message, {
      remedy:
        git(top, "rev-parse", "--is-shallow-repository")?.trim() === "true"
          ? "This is a shallow clone. Clone with fetch-depth: 0, or run: git fetch --unshallow origin '+refs/heads/*:refs/remotes/origin/*'"
          : remedy,
    });
  const ref = (given ? [given] : DEFAULT_REFS).find((each) => hasCommit(top, each));
  if (ref === undefined) {
    throw failure(
      given
        ? `--affected: git does not know the ref '${given}'.`
        : `--affected found none of ${DEFAULT_REFS.join(", ")} to compare with.`,
      "Name a branch, tag or commit with --affected=<ref>, and fetch it first if it is remote.",
    );
  }
  const args = ["merge-base", "--end-of-options", ref, "HEAD"];
  const base = git(top, ...args)?.trim();
  if (base) return base;
  const reason = whyGitRefuses(top, ...args);
  throw reason
    ? refusal(top, reason)
    : failure(
        `--affected: HEAD and '${ref}' have no commit in common here.`,
        "Name a ref that shares history with HEAD.",
      );
}

function hasCommit(top: string, ref: string): boolean {
  return git(top, "rev-parse", "--verify", "--quiet", "--end-of-options", `${ref}^{commit}`) !== undefined;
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
      const isComparable = oldMode === SUBMODULE_MODE && hasCommit(file, oldHash);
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

function refusal(dir: string, reason: string): BuildError {
  return new BuildError(`--affected needs git, which failed in ${dir}:\n${indent(reason)}`, {
    remedy: "Put that right, so that 'git status' works there.",
  });
}
