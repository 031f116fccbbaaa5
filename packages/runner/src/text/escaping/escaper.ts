import { BuildError } from "../../support/errors.ts";

/**
 * Writes one file from a template's text and its tokens' values, so that the file's reader gets each value back.
 * Any method throws `UnwritableValue` if the latest value cannot be written.
 */
export interface Escaper {
  /** Whether it spells the values of a line together, so that a refusal may concern any of them. */
  readonly writesWholeLines?: boolean;
  /** Adds the template's own text. */
  follow(text: string): void;
  /** Adds a value, and returns its spelling. `ahead` is the start of the text after its token. */
  escape(value: string, ahead: string): string;
  /** Hands over the output that is final. Some is held back until `isLast`, since a value may change what precedes it. */
  take(isLast: boolean): string;
}

/** Its message completes "the value cannot be written, because …". */
export class UnwritableValue extends BuildError {}

/** A place for which an escaper knows no spelling of a value. */
export interface Unsure {
  /** Completes "it stands …". */
  place: string;
  remedy: string;
}

export type Spelling = string | Unsure;

/** Never guess: without a spelling, only a value that needs no escaping anywhere may pass. */
export function settle(spelling: Spelling, value: string): string {
  if (typeof spelling === "string") return spelling;
  if (/^[\p{L}\p{N}_.-]*$/u.test(value)) return value;
  return refuse(`it stands ${spelling.place}, where it cannot be escaped`, spelling.remedy);
}

export function refuse(reason: string, remedy: string): never {
  throw new UnwritableValue(reason, { remedy });
}

/** In a string with backslash escapes, even a letter would change its meaning. */
export function refuseAfterBackslash(): never {
  return refuse("the backslash before it would escape its first character", "Write that backslash twice.");
}
