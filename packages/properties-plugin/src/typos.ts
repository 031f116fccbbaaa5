import type { PropertyLayer, PropertyValue } from "@tsbuild/runner";

const LONGEST_NAME = 100;

/** Finds values that were meant to override a property, but have a typing mistake in their name. */
export class TypoFinder {
  readonly #layers: readonly PropertyLayer[];
  /** Two names that are one edit apart share a key, so a search need not compare every pair. */
  readonly #suspects = new Map<string, { value: PropertyValue; position: number }[]>();

  constructor(layers: readonly PropertyLayer[]) {
    this.#layers = layers.filter(({ hidesNames, values }) => !hidesNames && values.size > 0);
    // A name in a tsbuild.properties or gradle.properties is taken to be meant, since other tools read those files too.
    const baseFiles = this.#layers.filter(({ kind, addedBy }) => kind === "file" && !addedBy);
    for (const [position, { values }] of this.#layers.entries()) {
      for (const value of values.values()) {
        if (baseFiles.some((base) => base.values.has(value.name))) continue;
        for (const key of keysOf(value.name)) {
          if (!this.#suspects.has(key)) this.#suspects.set(key, []);
          this.#suspects.get(key)?.push({ value, position });
        }
      }
    }
  }

  /** The values that would have overridden `name`, had they been spelled like it. */
  typosOf(name: string): PropertyValue[] {
    if (this.#suspects.size === 0) return [];
    const winner = this.#layers.findLastIndex(({ values }) => values.has(name));
    return keysOf(name)
      .flatMap((key) => this.#suspects.get(key) ?? [])
      .filter(({ value, position }) => position > winner && isTypo(value.name, name))
      .map(({ value }) => value);
  }
}

/** The name in lower case, whole and with each letter left out. */
function keysOf(name: string): string[] {
  if (name.length > LONGEST_NAME) return [];
  const lower = name.toLowerCase();
  return [
    lower,
    ...Array.from(lower.matchAll(/[a-z]/g), ({ index }) => lower.slice(0, index) + lower.slice(index + 1)),
  ];
}

function isTypo(typed: string, meant: string): boolean {
  // `PORT` beside `port` is a convention, but `dbhost` beside `dbHost` is a mistake.
  if (typed.toLowerCase() === meant.toLowerCase()) return /[a-z]/.test(typed) && /[a-z]/.test(meant);
  const [typedWords, meantWords] = [wordsOf(typed), wordsOf(meant)];
  const differing = typedWords.flatMap((word, index) => (word === meantWords[index] ? [] : index));
  const [at = 0] = differing;
  return (
    typedWords.length === meantWords.length &&
    differing.length === 1 &&
    isMistypedWord(typedWords[at] ?? "", meantWords[at] ?? "")
  );
}

function wordsOf(name: string): string[] {
  return (name.match(/[A-Z]?[a-z]+|[A-Z]+(?![a-z])|./gs) ?? []).map((word) => word.toLowerCase());
}

/** Short words, and words that differ at an end, are often both real: `jdk` and `sdk`, `kotlin` and `kotlinx`. */
function isMistypedWord(typed: string, meant: string): boolean {
  const [short, long] = typed.length < meant.length ? [typed, meant] : [meant, typed];
  const at = [...long].findIndex((letter, index) => letter !== short[index]);
  const isInside = at > 0 && at < long.length - 1;
  if (long.length < 4) return false;
  if (short.length < long.length) {
    const isDoubled = long[at] === long[at - 1];
    return long.slice(at + 1) === short.slice(at) && (isDoubled || (isInside && long.length >= 5));
  }
  const isSwapped = long[at] === short[at + 1] && long[at + 1] === short[at];
  if (isSwapped) return long.slice(at + 2) === short.slice(at + 2);
  return isInside && long.length >= 6 && long.slice(at + 1) === short.slice(at + 1);
}
