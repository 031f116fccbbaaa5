import { compareText, enumerate } from "./text.ts";

/**
 * A sentence that offers the candidates nearest to a mistyped name, such as `" Did you mean 'build'?"`, to append to a
 * message. It is empty if none is near.
 */
export function didYouMean(name: string, candidates: Iterable<string>): string {
  const typed = name.toLowerCase();
  const limit = Math.min(3, Math.max(1, Math.floor(typed.length / 3)));
  const near: { candidate: string; distance: number }[] = [];
  for (const candidate of new Set(candidates)) {
    if (candidate === name || Math.abs(candidate.length - name.length) > Math.max(limit, 8)) continue;
    const known = candidate.toLowerCase();
    const isShortForm =
      Math.min(known.length, typed.length) >= 4 && (known.startsWith(typed) || typed.startsWith(known));
    const distance = Math.min(editDistance(typed, known), isShortForm ? limit : Infinity);
    if (distance <= limit && distance < Math.max(typed.length, 1)) near.push({ candidate, distance });
  }
  near.sort((a, b) => a.distance - b.distance || compareText(a.candidate, b.candidate));
  const best = near.filter(({ distance }) => distance === near[0]?.distance).slice(0, 3);
  const names = best.map(({ candidate }) => `'${candidate}'`);
  return best.length === 0 ? "" : ` Did you mean ${enumerate(names, "or")}?`;
}

/** Levenshtein's distance, with a swap of neighbours counted as one edit. */
function editDistance(a: string, b: string): number {
  let twoAbove: number[] = [];
  let above = Array.from({ length: b.length + 1 }, (_, column) => column);
  for (let i = 1; i <= a.length; i++) {
    const row = [i];
    for (let j = 1; j <= b.length; j++) {
      const swapped = a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1];
      row[j] = Math.min(
        (above[j] ?? Infinity) + 1,
        (row[j - 1] ?? Infinity) + 1,
        (above[j - 1] ?? Infinity) + (a[i - 1] === b[j - 1] ? 0 : 1),
        swapped ? (twoAbove[j - 2] ?? Infinity) + 1 : Infinity,
      );
    }
    twoAbove = above;
    above = row;
  }
  return above[b.length] ?? 0;
}
