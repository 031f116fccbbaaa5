import path from "node:path";
import picomatch from "picomatch";
import { isWithin } from "../../../support/paths.ts";
import type { Site } from "./manifest.ts";

/** Where the package managers' glob libraries differ. */
export interface GlobRules {
  /** Whether `**` goes on inside a link, or takes only the link itself. */
  entersLinks: boolean;
  /** Names of folders that are never searched, beside `node_modules`. */
  ignored?: readonly string[];
}

const SPECIAL = /[*?[{]|[+@!]\(/;

/** Without `./` in front or a slash behind. */
export function tidy(pattern: string): string {
  return pattern.replace(/^(!*)(?:\.\/+)+/, "$1").replace(/\/+$/, "");
}

/** The patterns that take, and those that exclude, without their `!`. */
export function splitPatterns(patterns: readonly string[]): { taking: string[]; excluding: string[] } {
  const tidied = patterns.map(tidy);
  return {
    taking: tidied.filter((pattern) => !pattern.startsWith("!")),
    excluding: tidied.filter((pattern) => pattern.startsWith("!")).map((pattern) => pattern.slice(1)),
  };
}

/** A test of relative paths. With `dot`, wildcards also match a leading dot. */
export function matcher(patterns: readonly string[], { dot }: { dot: boolean }): (file: string) => boolean {
  if (!patterns.some((pattern) => SPECIAL.test(pattern))) return (file) => patterns.includes(file);
  const matches = picomatch(patterns.filter(Boolean), { dot });
  return (file) => matches(file);
}

/**
 * The folders below the root that may match, relative and with forward slashes. Only those that a pattern can reach are
 * listed, and a folder that is spelt out is given whether or not it exists.
 */
export function findFolders({ rootDir, trackedFiles }: Site, patterns: readonly string[], rules: GlobRules): string[] {
  const ignored = ["node_modules", ...(rules.ignored ?? [])];
  const join = (folder: string, name: string): string => (folder === "" ? name : `${folder}/${name}`);
  const childrenOf = (folder: string, matches: (name: string) => boolean): { folder: string; isLink: boolean }[] =>
    [...trackedFiles.list(path.join(rootDir, folder))]
      .filter(([name, kind]) => kind !== "file" && matches(name) && !ignored.includes(name))
      .map(([name, kind]) => ({ folder: join(folder, name), isLink: kind === "link" }));

  function subtreeOf(top: string, linkedFrom: readonly string[] = []): string[] {
    const below = childrenOf(top, isVisible).flatMap(({ folder, isLink }) => {
      if (!isLink) return subtreeOf(folder, linkedFrom);
      if (!rules.entersLinks) return [folder];
      const trail = [...linkedFrom, trackedFiles.realFolder(path.join(rootDir, top))];
      const target = trackedFiles.realFolder(path.join(rootDir, folder));
      return trail.some((dir) => isWithin(target, dir)) ? [] : subtreeOf(folder, trail);
    });
    return [top, ...below];
  }

  function step(folders: string[], segment: string): string[] {
    if (segment === "." || segment === "") return folders;
    if (segment === "**") return folders.flatMap((folder) => subtreeOf(folder));
    if (!SPECIAL.test(segment)) return ignored.includes(segment) ? [] : folders.map((folder) => join(folder, segment));
    const matches = segment === "*" ? isVisible : matcher([segment], { dot: false });
    return folders.flatMap((folder) => childrenOf(folder, matches).map((child) => child.folder));
  }

  const found = patterns.flatMap(expandBraces).flatMap((pattern) => pattern.split("/").reduce(step, [""]));
  return [...new Set(found)].filter((folder) => folder !== "");
}

function isVisible(name: string): boolean {
  return !name.startsWith(".");
}

/** Alternatives may hold slashes, so they are spelt out before a pattern is cut into segments. */
function expandBraces(pattern: string): string[] {
  const [, before, alternatives, after] = /^(.*)\{([^{}]*,[^{}]*)\}(.*)$/.exec(pattern) ?? [];
  return alternatives?.split(",").flatMap((each) => expandBraces(`${before}${each}${after}`)) ?? [pattern];
}
