import { BuildError } from "../../support/errors.ts";

/**
 * Writes one file from a template's text and its tokens' values, so that the file's reader gets each value back.
 * Any method throws `UnwritableValue` if the latest value cannot be written.
 */
export interface Escaper {
  /** Whether it quotes the values of a line together, so that a refusal may concern any of them. */
  readonly writesWholeLines?: boolean;
  /** Adds the template's own text. */
  follow(text: string): void;
  /** Adds a value, and returns its quoting. `ahead` is the start of the text after its token. */
  escape(value: string, ahead: string): string;
  /** Hands over the output that is final. Some is held back until `isLast`, since a value may change what precedes it. */
  take(isLast: boolean): string;
}

/** Its message completes "the value cannot be written, because …". */
export class UnwritableValue extends BuildError {}

/** A place for which an escaper knows no quoting of a value. */
export interface UnsafePlace {
  /** Completes "it stands …". */
  place: string;
  remedy: string;
}

export type Quoting = string | UnsafePlace;

/** Never guess: without a quoting, only a value that needs no escaping anywhere may pass. */
export function settle(quoting: Quoting, value: string): string {
  if (typeof quoting === "string") return quoting;
  if (/^[\p{L}\p{N}_.-]*$/u.test(value)) return value;
  return refuse(`it stands ${quoting.place}, where it cannot be escaped`, quoting.remedy);
}

export function refuse(reason: string, remedy: string): never {
  throw new UnwritableValue(reason, { remedy });
}

/** After a backslash, or PowerShell's backtick, even a letter would change its meaning. */
export function refuseAfterEscape(character = "\\"): never {
  const name = character === "`" ? "backtick" : "backslash";
  return refuse(`the ${name} before it would escape its first character`, `Write that ${name} twice.`);
}
