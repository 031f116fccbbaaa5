/**
 * The names that a word may stand for, by the first of Gradle's rules that matches any: the same letters in another
 * case; a prefix of each camel-case or kebab-case word; the same with words left over; a plain prefix in any case.
 */
export function expandAbbreviation(word: string, names: readonly string[]): string[] {
  if (names.includes(word)) return [word];
  if (word === "") return [];
  const literal = (text: string): string =>
    text.replace(/[^\p{L}\p{N}]/gu, (each) => `\\u{${each.codePointAt(0)?.toString(16)}}`);
  const parts = word.split(/(?=\p{Lu})|(?=[^\p{L}\p{N}])/u);
  const rest = "[\\p{Ll}\\p{N}]*";
  const humps = parts
    .map((part, index) =>
      index > 0 && /^\p{Lu}/u.test(part) ? `(?:${literal(part)}|[-_]${literal(part.toLowerCase())})` : literal(part),
    )
    .join(rest);
  const rules = [
    new RegExp(`^${literal(word)}$`, "iu"),
    new RegExp(`^${humps}${rest}$`, "u"),
    new RegExp(`^${humps}`, "u"),
    new RegExp(`^${literal(word)}`, "iu"),
  ];
  return rules.map((rule) => names.filter((name) => rule.test(name))).find((matches) => matches.length > 0) ?? [];
}
