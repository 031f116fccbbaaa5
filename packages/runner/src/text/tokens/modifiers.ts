import { inBase64, inUrl } from "../escaping/quoting.ts";

/** What may follow a token's name after a `|`. `raw` changes nothing here: it switches escaping off. */
export const MODIFIERS: ReadonlyMap<string, (value: string) => string> = new Map([
  ["base64", inBase64],
  ["url", inUrl],
  ["raw", (value: string) => value],
]);

/** Room for the modifiers of one token, when looking for its end. */
export const LONGEST_MODIFIERS = 32;

const TRAILING_MODIFIERS = new RegExp(`(?:\\|(?:${[...MODIFIERS.keys()].join("|")}))+$`);

/** `password|base64` gives `password`. Anything after a `|` that is no modifier stays. */
export function withoutModifiers(token: string): string {
  return token.replace(TRAILING_MODIFIERS, "");
}

/** The name in a token that ends in what looks like a modifier, as `password|base46` does. */
export function nameBeforeModifier(token: string): string | undefined {
  return /^([^|]+)(?:\|[A-Za-z][\w-]*)+$/.exec(token)?.[1];
}
