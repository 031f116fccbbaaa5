import fc from "fast-check";
import { expect } from "vitest";
import { UnwritableValue } from "../../packages/runner/src/text/escaping/escaper.ts";
import { createEscaper } from "../../packages/runner/src/text/escaping/escapers.ts";
import { TokenScanner } from "../../packages/runner/src/text/tokens/token-scanner.ts";

/** The file that `escape: "auto"` makes of a template with `@v@`, or `undefined` if it refuses the value. */
export function fill(name, template, value, pieceLength = template.length) {
  const escaper = createEscaper("auto", name);
  const scanner = new TokenScanner({
    begin: "@",
    end: "@",
    escaper,
    tokens: { lookup: (token) => (token === "v" ? value : undefined), longestName: 1, onlyOrdinaryNames: true },
    render: (_, text, ahead) => escaper.escape(text, ahead()),
    onMissing() {},
  });
  try {
    let output = "";
    for (let at = 0; at < template.length; at += pieceLength)
      output += scanner.push(template.slice(at, at + pieceLength), false).toWellFormed();
    return output + scanner.push("", true);
  } catch (error) {
    if (error instanceof UnwritableValue) return undefined;
    throw error;
  }
}

const SYNTAX = [..."ab1n \t\n\\'\"`$#&;:=,-*!|<>/(){}[]é😀"];

export const values = (...fragments) => fc.string({ unit: fc.constantFrom(...SYNTAX, ...fragments), maxLength: 6 });

/**
 * Templates made of `places`, each `[text, expected, mayRefuse]`, must be read back as expected. `@v@` in `expected`
 * stands for the value, and `%` in `text` for a name of its own. `read` gives a list with one item for each place.
 */
export function assertRoundTrips({ name, places, value, read, wrap = (text) => text, runs = 1500 }) {
  let written = 0;
  const template = fc.array(fc.constantFrom(...places), { minLength: 1, maxLength: 4 });
  fc.assert(
    fc.property(template, value, (chosen, v) => {
      const text = wrap(chosen.map(([each], index) => each.replaceAll("%", `k${index}`)).join(""));
      const output = fill(name, text, v);
      if (output === undefined) return void expect(chosen.some(([, , mayRefuse]) => mayRefuse)).toBe(true);
      written++;
      const expected = chosen.map(([, each]) => each.replaceAll("@v@", () => v));
      for (const actual of read(output)) expect(actual, output).toEqual(expected);
    }),
    { seed: 13, numRuns: runs },
  );
  expect(written).toBeGreaterThan(runs / 3);
}

export const MAY_REFUSE = true;
