export interface ComparisonRow {
  name: string;
  /** One for each column. `undefined` is a gap. */
  cells: (string | undefined)[];
  differs: boolean;
}

const WIDTH = 80;
const WIDEST_NAME = 28;
const NARROWEST_CELL = 14;
const GAP = "(missing)";

/** A table that fits 80 columns. Long values are cut in the middle, and columns that do not fit go in a further table. */
export function formatComparison(columns: readonly string[], rows: readonly ComparisonRow[]): string {
  const nameWidth = Math.min(WIDEST_NAME, widest(["Property", ...rows.map(({ name }) => name)]));
  const room = WIDTH - 2 - nameWidth;
  const tableCount = Math.ceil(columns.length / Math.floor(room / (NARROWEST_CELL + 2)));
  const perTable = Math.ceil(columns.length / tableCount);
  const texts = rows.map(({ cells }) =>
    cells.map((cell) => (cell === undefined ? GAP : /^$|^\s|\s$|\p{Cc}/u.test(cell) ? JSON.stringify(cell) : cell)),
  );

  const tables = Array.from({ length: tableCount }, (_, table) => {
    const slice = <T>(cells: readonly T[]): T[] => cells.slice(table * perTable, (table + 1) * perTable);
    const wanted = slice(columns.map((column, index) => widest([column, ...texts.map((cells) => cells[index] ?? "")])));
    const widths = share(room - 2 * wanted.length, wanted);
    const line = (mark: string, name: string, cells: readonly string[]): string => {
      const differsAt = sharedStart(cells);
      const fitted = slice(cells).map((cell, index) => fit(cell, widths[index] ?? 0, differsAt));
      return [`${mark} ${fit(name, nameWidth)}`, ...fitted].join("  ").trimEnd();
    };
    const body = rows.map(({ name, cells, differs }, index) =>
      line(cells.includes(undefined) ? "!" : differs ? "*" : " ", name, texts[index] ?? []),
    );
    return [line(" ", "Property", columns), ...body].join("\n");
  });
  return [...tables, "* differs between environments   ! is missing from some"].join("\n\n");
}

function widest(texts: readonly string[]): number {
  return texts.reduce((most, text) => Math.max(most, text.length), 0);
}

/** Narrow columns get what they want, and the wide ones share the rest. */
function share(room: number, wanted: readonly number[]): number[] {
  let cap = room;
  while (wanted.reduce((sum, width) => sum + Math.min(width, cap), 0) > room) cap--;
  return wanted.map((width) => Math.min(width, cap));
}

/** How many characters the values have in common before they differ, if they do. */
function sharedStart(cells: readonly string[]): number {
  const [first = "", ...others] = cells.filter((cell) => cell !== GAP);
  return Math.max(
    0,
    first.split("").findIndex((character, at) => others.some((other) => other[at] !== character)),
  );
}

/** The cut spares the character at `differsAt`. */
function fit(text: string, width: number, differsAt = 0): string {
  if (text.length <= width) return text.padEnd(width);
  const tail = Math.floor((width - 1) / 2);
  if (differsAt >= width - 3 - tail && differsAt < text.length - tail) {
    const rest = `…${text.slice(Math.min(Math.max(1, differsAt - 2), text.length - width + 1))}`;
    return rest.length <= width ? rest : `${rest.slice(0, width - 1)}…`;
  }
  return `${text.slice(0, width - 1 - tail)}…${text.slice(-tail)}`;
}
