import type picomatch from "picomatch";
import { loadLibrary } from "../../support/installation.ts";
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
  const ending = /^(\*\*\/)?\*(\.[\w.-]+)$/.exec(glob);
  if (ending) {
    // Most patterns only pick an extension, and loading picomatch costs more than a whole up-to-date check.
    const [, anyDepth, suffix = ""] = ending;
    return (relative) => relative.endsWith(suffix) && (anyDepth !== undefined || !relative.includes("/"));
  }
  const literalParentheses = glob.replace(/(?<![?*+@!\\])\(([^()|]*)\)/g, "\\($1\\)");
  const matches = loadLibrary<typeof picomatch>("picomatch")(literalParentheses, { dot: true });
  return (relative) => matches(relative);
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
  const toRegExp = (list: readonly string[]): RegExp => {
    const sources = list.map((pattern) =>
      pattern
        .replace(/[^\w*?]/g, "\\$&")
        .replaceAll("*", ".*")
        .replaceAll("?", "."),
    );
    return new RegExp(`^(?:${sources.join("|")})$`, ignoresCase ? "i" : "");
  };
  const included = toRegExp(patterns.filter((pattern) => !pattern.startsWith("!")));
  const excluded = toRegExp(patterns.filter((pattern) => pattern.startsWith("!")).map((pattern) => pattern.slice(1)));
  return (name) => included.test(name) && !excluded.test(name);
}
