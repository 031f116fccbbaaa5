import type { PropertyLayer, PropertyValue } from "@tsbuild/runner";

const LONGEST_NAME = 100;

/** Two names that are one edit apart share a key, so a search need not compare every pair. */
type Index = Map<string, PropertyValue[]>;

/** Finds values that were meant to override a property, but have a typing mistake in their name. */
export class TypoFinder {
  readonly #layers: readonly PropertyLayer[];
  readonly #indexes = new Map<PropertyLayer, Index>();

  constructor(layers: readonly PropertyLayer[]) {
    this.#layers = layers.filter(({ hidesNames, values }) => !hidesNames && values.size > 0);
  }

  /** The values that would have overridden `name`, had they been spelled like it. */
  typosOf(name: string): PropertyValue[] {
    const winner = this.#layers.findLastIndex(({ values }) => values.has(name));
    return this.#layers
      .slice(winner + 1)
      .flatMap((layer) => keysOf(name).flatMap((key) => this.#indexOf(layer).get(key) ?? []))
      .filter((each) => isTypo(each.name, name));
  }

  #indexOf(layer: PropertyLayer): Index {
    const known = this.#indexes.get(layer);
    if (known) return known;
    // A name in a tsbuild.properties or gradle.properties is taken to be meant, since other tools read those files too.
    const baseFiles = this.#layers.filter(({ kind, addedBy }) => kind === "file" && !addedBy);
    const index: Index = new Map();
    for (const each of layer.values.values()) {
      if (baseFiles.some(({ values }) => values.has(each.name))) continue;
      for (const key of keysOf(each.name)) index.set(key, [...(index.get(key) ?? []), each]);
    }
    this.#indexes.set(layer, index);
    return index;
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
