import type { Quoting, UnsafePlace } from "./escaper.ts";
import type { Surroundings } from "./lexer.ts";
import { inCsvQuotes } from "./quoting.ts";
import type { QuotingRule } from "./table-escaper.ts";

const IN_PART_OF_FIELD: UnsafePlace = {
  place: "in a part of a field that has no quotes",
  remedy: "Put the whole field in double quotes in the template.",
};

/** Fields that commas or semicolons separate, quoted as in RFC 4180. */
export const CSV: QuotingRule = {
  // A quote in the middle of a field, as in `5" disk`, opens nothing.
  literal: /[^",;\r\n][^,;\r\n]*/y,
  contains: () => [{ open: /"/y, close: /"/y, literal: /""/y, quote: inCsvQuotes }],
  quote: inBareField,
};

function inBareField(value: string, { before, ahead }: Surroundings): Quoting {
  const line = before.slice(before.lastIndexOf("\n") + 1) + ahead.replace(/\n.*/s, "");
  const needsQuotes = /[",\r\n]/.test(value) || (value.includes(";") && line.includes(";"));
  if (!needsQuotes) return value;
  const isWholeField = /(?:^|[,;\r\n])$/.test(before) && /^(?:[,;\r\n]|$)/.test(ahead);
  return isWholeField ? `"${inCsvQuotes(value)}"` : IN_PART_OF_FIELD;
}
