import { BuildError } from "../../support/errors.ts";
import { getOrCreate } from "../../support/lazy.ts";
import { displayPath } from "../../support/paths.ts";
import { readChunks } from "../../system/files/reading.ts";
import type { MissingToken, TokenFilter } from "../../text/tokens/filter.ts";
import { filterFile, wholeTextTransform } from "../../text/tokens/template.ts";
import type { CopyRules } from "./copy-rules.ts";
import type { CopyEntry } from "./entries.ts";
import { TokenReplacement } from "./token-replacement.ts";
import { TokenValues } from "./token-values.ts";

/** A copy's filters at work, and the tokens that they have missed so far. */
export class Filtering {
  readonly #rules: CopyRules;
  readonly #replacements = new Map<TokenFilter, TokenReplacement>();
  readonly #values: Map<TokenFilter, TokenValues>;
  #sizing: Filtering | undefined;

  /** Two passes over the same files share `values`, so that a token's function is called only once. */
  constructor(rules: CopyRules, values = new Map<TokenFilter, TokenValues>()) {
    this.#rules = rules;
    this.#values = values;
  }

  /** Each piece is valid only until the next is asked for. */
  bytesOf({ source, stats, target, filters }: CopyEntry): Iterable<Buffer> {
    if (filters.length === 0) return readChunks(source, stats.size);
    const name = (): string => displayPath(this.#rules.project.rootDir, source);
    return filterFile(source, stats.size, name, (encoding) =>
      filters.map((filter) =>
        typeof filter === "function"
          ? wholeTextTransform((text) => filter(text, target), encoding, name())
          : this.#replacementFor(filter).transformFor(source, target, encoding),
      ),
    );
  }

  #replacementFor(filter: TokenFilter): TokenReplacement {
    const { rootDir, build } = this.#rules.project;
    const values = getOrCreate(this.#values, filter, () => new TokenValues(filter.tokens, build.host.secrets));
    return getOrCreate(this.#replacements, filter, () => new TokenReplacement(filter, values, rootDir));
  }

  /** For formats that need the length first. It filters apart, so that no missing token is counted twice. */
  sizeOf(entry: CopyEntry): number {
    if (entry.filters.length === 0) return entry.stats.size;
    this.#sizing ??= new Filtering(this.#rules, this.#values);
    let size = 0;
    for (const piece of this.#sizing.bytesOf(entry)) size += piece.length;
    return size;
  }

  get missingTokens(): MissingToken[] {
    return [...this.#replacements.values()].flatMap(({ missing }) => missing);
  }

  /** Warns of values that were not escaped, and warns or throws about missing tokens. */
  report(warn: (warning: string) => void): void {
    const linesFor = (wanted: string): string[] =>
      [...this.#replacements.values()]
        .filter(({ policy }) => policy === wanted)
        .flatMap((each) => each.describeMissing());
    for (const { warnings } of this.#replacements.values()) for (const line of warnings) warn(line);
    for (const line of linesFor("warn")) warn(line);
    if (linesFor("fail").length > 0) {
      throw new BuildError(linesFor("fail").join("\n"), {
        remedy: "Give each token a value, or correct the template. Nothing was written.",
      });
    }
  }
}
