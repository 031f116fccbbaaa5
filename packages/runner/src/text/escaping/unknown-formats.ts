import type { Escaper } from "./escaper.ts";
import { type QuotingRule, type Region, TableEscaper } from "./table-escaper.ts";

/** A format whose readers disagree about escapes, and what is special to at least one of them. */
interface UnknownFormat {
  /** Completes "special in …". */
  name: string;
  files: RegExp;
  /** Special outside quotes. */
  bare?: RegExp;
  /** Special between quotes, besides the quote itself. */
  quoted: RegExp;
}

const PLAIN_TEXT = /\.(te?xt|md|markdown|rst|adoc|log)$|(^|\/)(README|LICENSE|NOTICE|CHANGELOG)$/i;

/** The first that fits is taken. */
const FORMATS: UnknownFormat[] = [
  {
    name: "an INI file",
    files: /\.(ini|cfg|cnf)$/i,
    bare: /["'\\;#=%$&|~!^(){}\r\n]|^\s|\s$/,
    quoted: /[\\%\r\n]|\$\{/,
  },
  { name: "SQL", files: /\.sql$/i, bare: /["'\\;\r\n]|--|\/\*/, quoted: /\\/ },
  {
    name: "a systemd unit",
    files: /\.(service|socket|timer|mount|path|target)$|\.service\.d\/[^/]*\.conf$/i,
    bare: /["'\\%$\r\n]/,
    quoted: /[\\%$\r\n]/,
  },
  {
    name: "a server's configuration",
    files: /\.conf(ig)?$|(^|\/)sites-(available|enabled)\/[^/]*$/i,
    bare: /["'\\;#${}\r\n]/,
    quoted: /[\\$\r\n]/,
  },
  { name: "a quoted string", files: /^/, quoted: /[\\$\r\n]/ },
];

/** Writes each value as it is, and calls `warn` with the format's name if the file's reader may misread one. */
export function createWarningEscaper(target: string, warn: (format: string) => void): Escaper | undefined {
  const format = PLAIN_TEXT.test(target) ? undefined : FORMATS.find(({ files }) => files.test(target));
  if (!format) return undefined;
  const check = (value: string, isSpecial: boolean): string => {
    if (isSpecial) warn(format.name);
    return value;
  };
  // A quote ends with its line at the latest, so that a stray one in a comment affects nothing else.
  const strings = [...`"'`].map(
    (mark): Region => ({
      open: new RegExp(mark, "y"),
      close: new RegExp(`[${mark}\n]`, "y"),
      literal: /\\./y,
      quote: (value) => check(value, value.includes(mark) || format.quoted.test(value)),
    }),
  );
  const topLevel: QuotingRule = {
    // An apostrophe, as in `it's`, opens nothing.
    literal: /\w{2,}'[a-z]\b|[^"'\w]+|\w+/y,
    contains: () => strings,
    quote: (value) => check(value, format.bare?.test(value) ?? false),
  };
  return new TableEscaper(topLevel);
}
