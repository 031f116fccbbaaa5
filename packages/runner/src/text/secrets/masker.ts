import { getOrCreate } from "../../support/lazy.ts";
import { escapedForms, inBase64 } from "../escaping/quoting.ts";
import type { Span } from "./embedded.ts";

export const MASK = "******";

/** Shorter values would mask ordinary words and numbers in free text. */
export const SHORTEST_IN_TEXT = 6;

/** Finds known secrets in text and in streams, however they are indented or escaped. */
export class Masker {
  readonly #forms = new Set<string>();
  /** By their first characters, the lengths that forms have. */
  readonly #lengths = new Map<string, Set<number>>();

  constructor(secrets: Iterable<string>) {
    this.add(secrets);
  }

  add(secrets: Iterable<string>): void {
    const pieces = new Set([...secrets].flatMap(piecesOf).filter(isLongEnough));
    for (const form of [...pieces].flatMap(formsOf).filter(isLongEnough)) {
      this.#forms.add(form);
      getOrCreate(this.#lengths, form.slice(0, SHORTEST_IN_TEXT), () => new Set<number>()).add(form.length);
    }
  }

  /** A report masks many short values, and searching each for every secret would take quadratic time. */
  #candidatesIn(text: string): Set<string> {
    if (text.length >= this.#forms.size) return this.#forms;
    const found = new Set<string>();
    for (let at = 0; at < text.length; at++) {
      for (const length of this.#lengths.get(text.slice(at, at + SHORTEST_IN_TEXT)) ?? []) {
        const piece = text.slice(at, at + length);
        if (this.#forms.has(piece)) found.add(piece);
      }
    }
    return found;
  }

  spansIn(text: string): Span[] {
    const spans: Span[] = [];
    for (const form of this.#candidatesIn(text)) {
      for (let at = text.indexOf(form); at >= 0; at = text.indexOf(form, at + form.length))
        spans.push([at, at + form.length]);
    }
    return spans;
  }

  /** How much of a text can be masked now, when more may follow that completes a secret. */
  safeLength(text: string): number {
    let safe = text.length;
    for (const form of this.#forms) {
      const first = form.charAt(0);
      let start = text.indexOf(first, Math.max(0, text.length - form.length + 1));
      while (start >= 0 && !form.startsWith(text.slice(start))) start = text.indexOf(first, start + 1);
      if (start >= 0) safe = Math.min(safe, start);
    }
    // The cut must not fall inside a secret that is already complete, and moving it may put it inside another.
    for (let before = -1; before !== safe && safe > 0; ) {
      before = safe;
      for (const form of this.#forms) {
        const start = text.indexOf(form, Math.max(0, safe - form.length + 1));
        if (start >= 0 && start < safe) safe = start;
      }
    }
    return safe;
  }
}

/** Spans that overlap get one mask, so that one secret cannot leave the rest of another showing. */
export function maskSpans(text: string, spans: readonly Span[]): string {
  let masked = "";
  let copied = 0;
  for (const [start, end] of spans.toSorted(([a], [b]) => a - b)) {
    if (start >= copied) masked += text.slice(copied, start) + MASK;
    copied = Math.max(copied, end);
  }
  return masked + text.slice(copied);
}

function isLongEnough(text: string): boolean {
  return text.length >= SHORTEST_IN_TEXT && !MASK.includes(text);
}

/** A secret, its Base64, and each of its lines, also where it has `\n` for its line ends, as keys in variables often do. */
function piecesOf(secret: string): string[] {
  return [secret, inBase64(secret), ...secret.split(/[\r\n]+|(?:\\r)?\\n/).map((line) => line.trim())];
}

/** As itself, and as it looks in a URL, in a command or in a filtered template. */
function formsOf(piece: string): string[] {
  if (/^[\w.-]+$/.test(piece)) return [piece];
  return [piece, ...escapedForms(piece), encodeURIComponent(piece.toWellFormed())];
}
