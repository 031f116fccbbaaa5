import { type Quoting, refuseAfterEscape } from "./escaper.ts";
import { advance, Lexer, matchAt, type Surroundings, skip, skipEscape } from "./lexer.ts";
import { inBlockComment, onOneLine } from "./quoting.ts";

const WORD_OR_SPACES = /\w+|[ \t]+/y;

/** How to write a value in one kind of place, and which other places can start there. Every pattern is sticky. */
export interface QuotingRule {
  /** `opening` is the text that started the place, such as `<<EOT`. */
  quote(value: string, around: Surroundings, opening: string): Quoting;
  /** The character that escapes the next one. */
  escapeCharacter?: string;
  /** Text that neither opens nor closes anything although it looks so, such as a doubled quote. */
  literal?: RegExp;
  /** The first that matches is entered. This is a function because strings and code can contain each other. */
  contains?(): readonly Region[];
}

/** A string, a comment or another part of a file that has a start and an end. */
export interface Region extends QuotingRule {
  open: RegExp;
  close: RegExp | ((opening: string) => RegExp);
}

interface OpenRegion {
  rule: QuotingRule;
  inner: readonly Region[];
  opening: string;
  close?: RegExp;
}

export const lineComment = (open: RegExp): Region => ({ open, close: /\n/y, quote: onOneLine });

export const BLOCK_COMMENT: Region = {
  open: /\/\*/y,
  close: /\*\//y,
  quote: (value, { before, ahead }) => inBlockComment(value, before, ahead),
};

/** Escapes for a format that a table of quoting rules describes. */
export class TableEscaper extends Lexer {
  #current: OpenRegion;
  readonly #outer: OpenRegion[] = [];

  constructor(topLevel: QuotingRule) {
    super();
    this.#current = { rule: topLevel, inner: topLevel.contains?.() ?? [], opening: "" };
  }

  /** Whether no region is open. */
  protected get isAtTopLevel(): boolean {
    return this.#outer.length === 0;
  }

  protected step(text: string, at: number): number {
    const { rule, inner, close } = this.#current;
    if (text[at] === rule.escapeCharacter) return skipEscape(text, at);
    const literalEnd = rule.literal ? skip(rule.literal, text, at) : at;
    if (literalEnd > at) return literalEnd;

    const closeEnd = close ? skip(close, text, at) : at;
    if (closeEnd > at) {
      this.#current = this.#outer.pop() ?? this.#current;
      return closeEnd;
    }
    for (const region of inner) {
      const opening = matchAt(region.open, text, at)?.[0];
      if (opening === undefined) continue;
      this.#enter(region, opening);
      return at + opening.length;
    }
    return advance(WORD_OR_SPACES, text, at);
  }

  protected quote(value: string, around: Surroundings): Quoting {
    if (around.unfinished) refuseAfterEscape(around.unfinished);
    return this.#current.rule.quote(value, around, this.#current.opening);
  }

  #enter(region: Region, opening: string): void {
    const close = typeof region.close === "function" ? region.close(opening) : region.close;
    this.#outer.push(this.#current);
    this.#current = { rule: region, inner: region.contains?.() ?? [], opening, close };
  }
}
