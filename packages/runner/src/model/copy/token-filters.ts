import { BuildError } from "../../support/errors.ts";
import { ESCAPE_FORMATS } from "../../text/escaping/escapers.ts";
import type {
  ExpandOptions,
  ExpandValues,
  Filter,
  ReplaceTokensOptions,
  TokenFilter,
} from "../../text/tokens/filter.ts";
import { TrackedView } from "../properties/tracked-view.ts";
import { describeValue } from "../scope.ts";

type Tokens = TokenFilter["tokens"];

/**
 * A filter that replaces `@name@` with the token's value, as Ant does: at each position the shortest known token, and
 * values are never scanned again. It streams, so a template may be of any size.
 */
export function replaceTokens(tokens: Tokens, options: ReplaceTokensOptions = {}): TokenFilter {
  checkTokens("replaceTokens", tokens);
  checkOptions("replaceTokens", options, ["beginToken", "endToken", "missing", "escape"]);
  if (options.beginToken === "" || options.endToken === "")
    throw new BuildError("A token's delimiters cannot be empty.");
  return { kind: "replaceTokens", tokens, options: { ...options } };
}

/** @internal The filter behind `expand`. */
export function expansion(values: ExpandValues, options: ExpandOptions = {}): TokenFilter {
  const isFlat = !isPlainRecord(values) || TrackedView.behind(values);
  const tokens = (isFlat ? values : Object.fromEntries(flatten(values, "", []))) as Tokens;
  checkTokens("expand", tokens);
  checkOptions("expand", options, ["missing", "escape"]);
  const all = { ...options, missing: options.missing ?? "fail", beginToken: "${", endToken: "}" };
  return { kind: "replaceTokens", tokens, options: all, expands: true };
}

/** @internal Whether a filter calls a script's functions, so that its output depends on the scripts' text. */
export function runsScriptCode(filter: Filter): boolean {
  if (typeof filter === "function") return true;
  const values = TrackedView.behind(filter.tokens) ? [] : Object.values(filter.tokens);
  return [filter.options.escape, ...values].some((each) => typeof each === "function");
}

function flatten(record: object, prefix: string, parents: readonly object[]): [string, unknown][] {
  return Object.entries(record).flatMap(([name, value]): [string, unknown][] =>
    isPlainRecord(value) && !parents.includes(value)
      ? flatten(value, `${prefix}${name}.`, [...parents, record])
      : [[prefix + name, value]],
  );
}

function isPlainRecord(value: unknown): value is object {
  return typeof value === "object" && value !== null && [Object.prototype, null].includes(Object.getPrototypeOf(value));
}

function checkTokens(method: string, tokens: Tokens): void {
  if (typeof tokens !== "object" || tokens === null || tokens instanceof Map) {
    throw new BuildError(`${method}() takes a plain record of tokens, but got ${describeValue(tokens)}.`);
  }
  for (const [name, value] of TrackedView.behind(tokens) ? [] : Object.entries(tokens)) {
    if (typeof value !== "object" || value === null) continue;
    throw new BuildError(
      `The token '${name}' is ${describeValue(value)}, not text, a number, a boolean or a function.`,
      {
        remedy: `Pass the record of tokens itself, as in ${method}(project.filterTokens).`,
      },
    );
  }
}

function checkOptions(method: string, options: ExpandOptions, names: readonly string[]): void {
  const stray = Object.keys(options).find((name) => !names.includes(name));
  if (stray) {
    throw new BuildError(`${method}() has no option '${stray}'.`, {
      remedy: `Its options are: ${names.join(", ")}.`,
    });
  }
  const allowed = { missing: ["warn", "fail", "keep"], escape: ESCAPE_FORMATS };
  for (const name of ["missing", "escape"] as const) {
    const value = options[name];
    if (name === "escape" && typeof value === "function") continue;
    if (value !== undefined && !allowed[name].includes(value as string)) {
      throw new BuildError(`${method}() does not know ${name}: ${describeValue(value)}.`, {
        remedy: `Use one of: ${allowed[name].join(", ")}.`,
      });
    }
  }
}
