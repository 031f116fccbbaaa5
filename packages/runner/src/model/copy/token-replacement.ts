import { BuildError } from "../../support/errors.ts";
import { evaluate, getOrCreate, type Lazy } from "../../support/lazy.ts";
import { displayPath } from "../../support/paths.ts";
import { didYouMean } from "../../support/suggest.ts";
import { canEncode, type EncodingName } from "../../text/encoding.ts";
import { refuse, UnwritableValue } from "../../text/escaping/escaper.ts";
import { createEscaper } from "../../text/escaping/escapers.ts";
import { ExpansionScanner } from "../../text/tokens/expansion-scanner.ts";
import type { MissingToken, ReplaceTokensOptions, TokenFilter } from "../../text/tokens/filter.ts";
import { isOrdinaryName, type TextTransform, TokenScanner, type TokenSource } from "../../text/tokens/token-scanner.ts";
import { ALL_NAMES, TrackedView, UNUSUAL_NAMES } from "../properties/tracked-view.ts";

const MOST_ABSENT_NAMES = 10_000;
const MOST_MISSING = 1000;
const MOST_LISTED = 50;

/** @internal One token filter at work on a set of files. */
export class TokenReplacement {
  readonly missing: MissingToken[] = [];
  /** Also those beyond what `missing` keeps. */
  missingCount = 0;
  readonly policy: NonNullable<ReplaceTokensOptions["missing"]>;
  readonly #options: ReplaceTokensOptions;
  readonly #values: ReadonlyMap<string, Lazy<string>>;
  readonly #expands: boolean;
  readonly #source: TokenSource;
  readonly #rootDir: string;
  /** The texts that each encoding is known to hold. */
  readonly #writable = new Map<EncodingName, Set<string>>();

  constructor({ tokens, options, expands = false }: TokenFilter, rootDir: string) {
    const view = TrackedView.behind(tokens);
    this.#values =
      view?.values ??
      new Map(Object.entries(tokens).flatMap(([name, value]) => (value === undefined ? [] : [[name, String(value)]])));
    this.#options = options;
    this.#expands = expands;
    this.#rootDir = rootDir;
    this.policy = options.missing ?? "warn";
    const names = [...this.#values.keys()];
    this.#source = {
      lookup: view ? trackedLookup(view) : (name) => evaluate(this.#values.get(name)),
      longestName: names.reduce((longest, name) => Math.max(longest, name.length), 0),
      onlyOrdinaryNames: names.every(isOrdinaryName),
    };
  }

  /** What decides its output, apart from what it reads from a tracked record. */
  static settingsOf({ tokens, options, expands }: TokenFilter): unknown {
    return { options, expands, tokens: TrackedView.behind(tokens) ? "tracked" : tokens };
  }

  transformFor(file: string, target: string, encoding: EncodingName): TextTransform {
    const { beginToken: begin = "@", endToken: end = "@", escape: format } = this.#options;
    const escaper = format && createEscaper(format, target);
    const reported = new Set<string>();
    const writable = getOrCreate(this.#writable, encoding, () => new Set());
    // An escaper may find out only at the end of a line that it cannot write the values in it.
    let latest = { names: [""], line: 0 };
    const noteToken = (name: string, line: number): void => {
      if (line !== latest.line || !escaper?.writesWholeLines) latest = { names: [name], line };
      else if (!latest.names.includes(name)) latest.names.push(name);
    };

    const scanner = new (this.#expands ? ExpansionScanner : TokenScanner)({
      begin,
      end,
      escaper,
      tokens: this.#source,
      render: (name, value, ahead, line) => {
        if (escaper) noteToken(name, line());
        const text = escaper ? escaper.escape(value, ahead()) : value;
        if (writable.has(text) || (canEncode(text, encoding) && writable.add(text))) return text;
        latest = { names: [name], line: line() };
        return refuse(
          `the file's encoding, ${encoding}, cannot hold it`,
          encoding === "UTF-8" ? "Remove the lone surrogate from the value." : "Save the template as UTF-8.",
        );
      },
      onMissing: (name, line) => {
        if (this.policy === "keep" || reported.has(`${line} ${name}`)) return;
        if (this.missingCount++ >= MOST_MISSING) return;
        reported.add(`${line} ${name}`);
        this.missing.push({ name, file, line });
      },
    });
    return {
      push: (text, isLast) => {
        try {
          return scanner.push(text, isLast);
        } catch (error) {
          if (!(error instanceof UnwritableValue)) throw error;
          const where = `${displayPath(this.#rootDir, file)}:${latest.line}`;
          const tokens = latest.names.map((name) => begin + name + end).join(" or ");
          const message = `${where}: the value of ${tokens} cannot be written, because ${error.message}.`;
          throw new BuildError(message, { remedy: error.remedy });
        }
      },
    };
  }

  /** One line for each missing token. */
  describeMissing(): string[] {
    const { beginToken = "@", endToken = "@" } = this.#options;
    const lines = this.missing
      .slice(0, MOST_LISTED)
      .map(
        ({ name, file, line }) =>
          `${displayPath(this.#rootDir, file)}:${line}: ${beginToken}${name}${endToken} has no value.${this.#adviceOn(name)}`,
      );
    return this.missingCount > MOST_LISTED
      ? [...lines, `${this.missingCount - MOST_LISTED} more tokens have no value.`]
      : lines;
  }

  #adviceOn(name: string): string {
    if (this.#expands) {
      const similar = isOrdinaryName(name)
        ? didYouMean(name, this.#values.keys())
        : " expand() takes only names, and runs no code.";
      return `${similar} For a dollar sign, write \\$.`;
    }
    if (isOrdinaryName(name)) return didYouMean(name, this.#values.keys());
    const { beginToken = "@", endToken = "@" } = this.#options;
    const bare = name.replace(/[\s:|?].*/, "");
    return ` A token cannot have a default: write ${beginToken}${bare}${endToken}, and set the default in tsbuild.properties.`;
  }
}

/**
 * Records each name that templates ask for, present or absent, so that the task reruns only for tokens that it uses.
 * Arbitrary text between two delimiters is covered by one read of all unusual names, and a flood by one of all names.
 */
function trackedLookup(view: TrackedView): (name: string) => string | undefined {
  const { values } = view;
  const recorded = new Map<string, string | undefined>();
  let absent = 0;
  view.read(UNUSUAL_NAMES);
  return (name) => {
    const known = recorded.get(name);
    if (known !== undefined) return known;
    if (!values.has(name)) {
      if (recorded.has(name) || absent > MOST_ABSENT_NAMES || !isOrdinaryName(name)) return undefined;
      recorded.set(name, undefined);
      view.read(++absent > MOST_ABSENT_NAMES ? ALL_NAMES : name);
      return undefined;
    }
    const value = view.read(name);
    recorded.set(name, value);
    return value;
  };
}
