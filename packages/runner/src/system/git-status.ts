import fs from "node:fs";
import path from "node:path";
import { getOrCreate, memoize } from "../support/lazy.ts";
import { absolutePath, isWithin, relativePath, upwards } from "../support/paths.ts";
import { runGit, splitPaths } from "./git.ts";

const STAGE = /^\d{6} [\da-f]{40,} \d\t/;
const SUBMODULE_MODE = "160000";

/** A name that no rule mentions, so it is ignored only where everything is. */
export const ANY_FILE = "tsbuild-any-file";

/** Git searches its whole index for each file that it checks. From this many files, listing the tracked ones is quicker. */
const MANY_FILES = 50;

/** Asks git about files. Outside a repository `.gitignore` files still count, and without git nothing is ignored. */
export class Git {
  readonly #rootDir: string;
  readonly #emptyRepository: () => string;
  readonly #answers: () => Map<string, boolean>;
  readonly #tops = new Map<string, string | undefined>();

  /**
   * `scratchDir` gives a folder in which to make an empty repository, should the build lie in none. `answers` keeps
   * which files are ignored, for as long as it gives the same map.
   */
  constructor(rootDir: string, scratchDir: () => string, answers: () => Map<string, boolean> = () => new Map()) {
    this.#answers = answers;
    this.#rootDir = rootDir;
    this.#emptyRepository = memoize(() => makeEmptyRepository(scratchDir()));
  }

  /** What git says of these files. Each method starts git once for all of them, when it is first called. */
  statusOf(
    files: () => Iterable<string>,
  ): Record<"isIgnored" | "isInIgnoredFolder" | "isTracked" | "isCommitted", (file: string) => boolean> {
    const all = memoize(() => [...files()]);
    const sibling = (file: string): string => path.join(path.dirname(file), ANY_FILE);
    const ignored = memoize(() => this.ignored([...all(), ...new Set(all().map(sibling))]));
    const tracked = memoize(() => this.#list(all(), "--cached"));
    const modified = memoize(() => this.#list(all(), "--modified"));
    return {
      isIgnored: (file) => ignored().has(file),
      isInIgnoredFolder: (file) => ignored().has(file) && ignored().has(sibling(file)),
      isTracked: (file) => tracked().has(file),
      isCommitted: (file) => tracked().has(file) && !modified().has(file),
    };
  }

  /** Those of these files that git ignores. */
  ignored(files: readonly string[]): Set<string> {
    const answers = this.#answers();
    const unknown = files.filter((file) => !answers.has(file));
    const skipsIndex = unknown.length >= MANY_FILES;
    const matching = this.#inEachRepository(unknown, (top, own) => {
      // "./" keeps a name that starts with a colon from being read as magic.
      const input = own.map((file) => `./${relativePath(top, file)}\0`).join("");
      return this.#run(top, ["check-ignore", "-z", "--stdin", ...(skipsIndex ? ["--no-index"] : [])], input).stdout;
    });
    const tracked = this.#list(skipsIndex ? [...matching] : [], "--cached");
    for (const file of unknown) answers.set(file, matching.has(file) && !tracked.has(file));
    return new Set(files.filter((file) => answers.get(file)));
  }

  /** The files below `dir` that git does not ignore, in submodules too. Nothing if git cannot say. */
  sourcesIn(dir: string): string[] | undefined {
    const top = this.topOf(dir) ?? dir;
    const args = [
      "ls-files",
      "-z",
      "--stage",
      "--others",
      "--exclude-standard",
      "--",
      `:(literal)${relativePath(top, dir) || "."}`,
    ];
    const { stdout, succeeded } = this.#run(top, args);
    if (!succeeded) return undefined;
    return splitPaths(stdout).flatMap((line) => {
      // A tracked file comes after its mode, hash and stage. An untracked repository ends in a slash.
      const start = STAGE.test(line) ? line.indexOf("\t") + 1 : 0;
      const file = absolutePath(top, line.slice(start));
      const mayBeNested = start > 0 ? line.startsWith(SUBMODULE_MODE) : line.endsWith("/");
      const isNested = mayBeNested && file !== top && this.topOf(file) === file;
      return isNested ? (this.sourcesIn(file) ?? []) : [file];
    });
  }

  /** The top of the work tree that holds a folder. A build that is in none, or is itself ignored, is its own. */
  topOf(dir: string): string | undefined {
    return getOrCreate(this.#tops, dir, () => {
      if (isRepository(dir)) return dir;
      const above = dir === path.dirname(dir) ? undefined : this.topOf(path.dirname(dir));
      if (dir !== this.#rootDir) return above;
      return above && !runGit(above, ["check-ignore", "-q", `./${relativePath(above, dir)}/${ANY_FILE}`]).succeeded
        ? above
        : dir;
    });
  }

  #list(files: readonly string[], which: string): Set<string> {
    return this.#inEachRepository(files, (top, own) => {
      const common =
        upwards(path.dirname(own[0] ?? top)).find((dir) => own.every((file) => isWithin(dir, file))) ?? top;
      return this.#run(top, ["ls-files", "-z", which, "--", `:(literal)${relativePath(top, common) || "."}`]).stdout;
    });
  }

  #inEachRepository(files: readonly string[], ask: (top: string, files: string[]) => string): Set<string> {
    const byTop = new Map<string, string[]>();
    for (const file of files) {
      const top = this.topOf(path.dirname(file));
      if (top) getOrCreate(byTop, top, () => []).push(file);
    }
    return new Set(
      [...byTop].flatMap(([top, own]) => splitPaths(ask(top, own)).map((name) => absolutePath(top, name))),
    );
  }

  #run(top: string, args: readonly string[], input?: string): ReturnType<typeof runGit> {
    const where = isRepository(top) ? [] : ["--git-dir", this.#emptyRepository(), "--work-tree", top];
    return runGit(top, [...where, ...args], input);
  }
}

function isRepository(dir: string): boolean {
  return fs.existsSync(path.join(dir, ".git"));
}

/** The least that git accepts. */
function makeEmptyRepository(dir: string): string {
  for (const name of ["objects", "refs"]) fs.mkdirSync(path.join(dir, name), { recursive: true });
  if (!fs.existsSync(path.join(dir, "HEAD"))) fs.writeFileSync(path.join(dir, "HEAD"), "ref: refs/heads/main\n");
  return dir;
}
