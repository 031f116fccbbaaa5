import { BuildError } from "../../support/errors.ts";
import { displayPath } from "../../support/paths.ts";
import { readChunks } from "../../system/files/reading.ts";
import type { MissingToken } from "../../text/tokens/filter.ts";
import { filterFile, wholeTextTransform } from "../../text/tokens/template.ts";
import type { CopyEntry, CopyRules } from "./copy-rules.ts";
import { TokenReplacement } from "./token-replacement.ts";

/** A copy's filters at work, and the tokens that they have missed so far. */
export class Filtering {
  readonly #rules: CopyRules;
  readonly #stages: (TokenReplacement | ((text: string, path: string) => string))[];
  readonly #replacements: TokenReplacement[];
  #rehearsal: Filtering | undefined;

  constructor(rules: CopyRules) {
    this.#rules = rules;
    this.#stages = rules.filters.map((filter) =>
      typeof filter === "function" ? filter : new TokenReplacement(filter, rules.project.rootDir),
    );
    this.#replacements = this.#stages.filter((stage) => stage instanceof TokenReplacement);
  }

  /** Each piece is valid only until the next is asked for. */
  bytesOf({ source, stats, target }: CopyEntry): Iterable<Buffer> {
    if (this.#stages.length === 0) return readChunks(source, stats.size);
    return filterFile(source, stats.size, (encoding) =>
      this.#stages.map((stage) =>
        typeof stage === "function"
          ? wholeTextTransform(
              (text) => stage(text, target),
              encoding,
              displayPath(this.#rules.project.rootDir, source),
            )
          : stage.transformFor(source, target, encoding),
      ),
    );
  }

  /** For formats that need the length first. It filters apart, so that no missing token is counted twice. */
  sizeOf(entry: CopyEntry): number {
    if (this.#stages.length === 0) return entry.stats.size;
    this.#rehearsal ??= new Filtering(this.#rules);
    let size = 0;
    for (const piece of this.#rehearsal.bytesOf(entry)) size += piece.length;
    return size;
  }

  get missingTokens(): MissingToken[] {
    return this.#replacements.flatMap(({ missing }) => missing);
  }

  /** Warns of missing tokens, or throws. */
  report(warn: (warning: string) => void): void {
    const linesFor = (wanted: string): string[] =>
      this.#replacements.filter(({ policy }) => policy === wanted).flatMap((each) => each.describeMissing());
    for (const line of linesFor("warn")) warn(line);
    if (linesFor("fail").length > 0) {
      throw new BuildError(linesFor("fail").join("\n"), {
        remedy: "Give each token a value, or correct the template. Nothing was written.",
      });
    }
  }
}
