import { BuildError } from "../../support/errors.ts";
import { getOrCreate } from "../../support/lazy.ts";
import { displayPath } from "../../support/paths.ts";
import { readChunks } from "../../system/files/reading.ts";
import type { MissingToken, TokenFilter } from "../../text/tokens/filter.ts";
import { filterFile, wholeTextTransform } from "../../text/tokens/template.ts";
import type { CopyRules } from "./copy-rules.ts";
import type { CopyEntry } from "./entries.ts";
import { TokenReplacement } from "./token-replacement.ts";

/** A copy's filters at work, and the tokens that they have missed so far. */
export class Filtering {
  readonly #rules: CopyRules;
  readonly #replacements = new Map<TokenFilter, TokenReplacement>();
  #rehearsal: Filtering | undefined;

  constructor(rules: CopyRules) {
    this.#rules = rules;
  }

  /** Each piece is valid only until the next is asked for. */
  bytesOf({ source, stats, target, filters }: CopyEntry): Iterable<Buffer> {
    if (filters.length === 0) return readChunks(source, stats.size);
    const { rootDir } = this.#rules.project;
    return filterFile(source, stats.size, (encoding) =>
      filters.map((filter) => {
        if (typeof filter === "function")
          return wholeTextTransform((text) => filter(text, target), encoding, displayPath(rootDir, source));
        const replacement = getOrCreate(this.#replacements, filter, () => new TokenReplacement(filter, rootDir));
        return replacement.transformFor(source, target, encoding);
      }),
    );
  }

  /** For formats that need the length first. It filters apart, so that no missing token is counted twice. */
  sizeOf(entry: CopyEntry): number {
    if (entry.filters.length === 0) return entry.stats.size;
    this.#rehearsal ??= new Filtering(this.#rules);
    let size = 0;
    for (const piece of this.#rehearsal.bytesOf(entry)) size += piece.length;
    return size;
  }

  get missingTokens(): MissingToken[] {
    return [...this.#replacements.values()].flatMap(({ missing }) => missing);
  }

  /** Warns of missing tokens, or throws. */
  report(warn: (warning: string) => void): void {
    const linesFor = (wanted: string): string[] =>
      [...this.#replacements.values()]
        .filter(({ policy }) => policy === wanted)
        .flatMap((each) => each.describeMissing());
    for (const line of linesFor("warn")) warn(line);
    if (linesFor("fail").length > 0) {
      throw new BuildError(linesFor("fail").join("\n"), {
        remedy: "Give each token a value, or correct the template. Nothing was written.",
      });
    }
  }
}
