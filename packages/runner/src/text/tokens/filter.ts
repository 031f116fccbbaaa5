import type { Lazy } from "../../support/lazy.ts";
import type { EscapeFormat } from "../escaping/escapers.ts";

export interface ReplaceTokensOptions {
  /** What starts a token. The default is `@`. */
  beginToken?: string;
  /** What ends a token. The default is `@`. */
  endToken?: string;
  /** What to do about a token with no value: report it (the default), fail the task, or say nothing. */
  missing?: "warn" | "fail" | "keep";
  /** Escapes values for the format of the file, or with a function. By default they are inserted as they are. */
  escape?: EscapeFormat | EscapeFunction;
}

/** Gives the text to write for a token's value. `path` is the relative path of the file that is written. */
export type EscapeFunction = (value: string, path: string) => string;

/** A function is called only if a template uses the token, and once in each run. `undefined` means no value. */
export type TokenValue = Lazy<string | number | boolean | undefined>;

/** As for `replaceTokens`, except that a name with no value fails the task by default. */
export type ExpandOptions = Pick<ReplaceTokensOptions, "missing" | "escape">;

/** A record inside it gives dotted names: `{ app: { port: 80 } }` has `app.port`. */
export interface ExpandValues {
  readonly [name: string]: TokenValue | ExpandValues;
}

/** What `replaceTokens` returns. */
export interface TokenFilter {
  readonly kind: "replaceTokens";
  readonly tokens: Readonly<Record<string, TokenValue>>;
  readonly options: Readonly<ReplaceTokensOptions>;
  /** @internal It comes from `expand`, and so also takes `$name` and `\$`. */
  readonly expands?: boolean;
}

/** `replaceTokens(…)`, which streams, or a function of a file's whole text and its relative path. */
export type Filter = TokenFilter | ((text: string, path: string) => string);

/** A token that a template uses, and that has no value. */
export interface MissingToken {
  name: string;
  /** The absolute path of the template. */
  file: string;
  line: number;
}
