import picomatch from "picomatch";
import { getOrCreate } from "../../support/lazy.ts";
import { absolutePath, toPosix } from "../../support/paths.ts";
import { lstatOptional } from "./reading.ts";

/** A pattern, split into the literal folder that it starts from and the rest. An empty `glob` means `base` itself. */
export interface RootedPattern {
  base: string;
  glob: string;
}

const SPECIAL = /[*?[\]{}]|[+@!]\(/;
/** The first segment of an absolute path means the root only with its slash. */
const ROOT = /^(?:[A-Za-z]:)?[\\/]/;

/** Keeps literal names, such as `[id]`, out of the pattern: a leading segment that exists on disk means itself. */
export function rootPattern(dir: string, pattern: string): RootedPattern {
  if (!SPECIAL.test(pattern)) return { base: absolutePath(dir, pattern), glob: "" };
  const segments = toPosix(pattern).split("/");
  const upTo = (count: number): string =>
    absolutePath(dir, count === 1 && ROOT.test(pattern) ? `${segments[0]}/` : segments.slice(0, count).join("/"));
  const first = segments.findIndex(
    (segment, index) => SPECIAL.test(segment) && (segment.includes("*") || !lstatOptional(upTo(index + 1))),
  );
  if (first < 0) return { base: absolutePath(dir, pattern), glob: "" };
  const glob = segments.slice(first).join("/").replace(/\/$/, "/**");
  return { base: upTo(first), glob: glob === "**" || glob === "**/*" ? "" : glob };
}

/** A test of relative paths with forward slashes. */
export function compileGlob(glob: string): (relative: string) => boolean {
  if (glob === "") return () => true;
  // Route folders such as `(shop)` are common, and mean themselves.
  const literalParentheses = glob.replace(/(?<![?*+@!\\])\(([^()|]*)\)/g, "\\($1\\)");
  const pattern = regExpOf(literalParentheses, false);
  return (relative) => relative === glob || pattern.test(relative);
}

const compiled = new Map<string, RegExp>();

function regExpOf(glob: string, ignoresCase: boolean): RegExp {
  return getOrCreate(compiled, `${ignoresCase} ${glob}`, () =>
    picomatch.makeRe(glob, { dot: true, nocase: ignoresCase }),
  );
}

/** How many folders deep a match can lie. */
export function depthOf(glob: string): number {
  return glob === "" || glob.includes("**") ? Infinity : glob.split("/").length;
}

/** A test of names, such as those of environment variables, in which `*` stands for any text and `!` excludes. */
export function compileNamePatterns(
  patterns: readonly string[],
  ignoresCase = process.platform === "win32",
): (name: string) => boolean {
  const anyOf = (list: readonly string[]): ((name: string) => boolean) => {
    const tests = list.map((pattern) => compileWildcards(pattern, ignoresCase));
    return (name) => tests.some((matches) => matches(name));
  };
  const isIncluded = anyOf(patterns.filter((pattern) => !pattern.startsWith("!")));
  const isExcluded = anyOf(patterns.filter((pattern) => pattern.startsWith("!")).map((pattern) => pattern.slice(1)));
  return (name) => isIncluded(name) && !isExcluded(name);
}

/** Only `*` and `?` are special in a name. It is no path, so `*` also matches a slash, as in `@shop/*`. */
export function compileWildcards(pattern: string, ignoresCase: boolean): (name: string) => boolean {
  if (!/[*?]/.test(pattern))
    return ignoresCase ? (name) => name.toUpperCase() === pattern.toUpperCase() : (name) => name === pattern;
  // A prefix keeps an empty name, and a leading `.` or `!`, from being special.
  const flat = (text: string): string => `_${text.replaceAll("/", "\u2215")}`;
  const regExp = regExpOf(
    flat(pattern)
      .replace(/\*+/g, "*")
      .replace(/[!-)+-.:->@[-^`{-~]/g, "\\$&"),
    ignoresCase,
  );
  return (name) => regExp.test(flat(name));
}
