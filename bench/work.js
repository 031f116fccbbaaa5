export const COMMAND = "mkdir -p dist && cat src/*.txt > dist/out.txt";
export const WORKERS = 2;

const LAYER = 10;
const SOURCES = 50;

export const range = (length) => Array.from({ length }, (_, index) => index);

export const json = (value) => `${JSON.stringify(value, null, 2)}\n`;

/** Ten to a layer, each depending on two of the layer below. */
export function packagesOf(count) {
  return range(count).map((index) => {
    const below = index - (index % LAYER) - LAYER;
    const needs = below < 0 ? [] : [index, index + 1].map((each) => `p${below + (each % LAYER)}`);
    return { name: `p${index}`, needs };
  });
}

/** Files of one KiB, no two alike, in the order in which the shell lists them. */
export function sourcesOf(name) {
  return Object.fromEntries(
    range(SOURCES).map((index) => {
      const file = `${name}/src/${String(index).padStart(2, "0")}.txt`;
      return [file, `${"".padEnd(1023, `${file} `)}\n`];
    }),
  );
}

/** One file in each package. */
export function inEach(packages, file, textOf) {
  return Object.fromEntries(packages.map((each) => [`${each.name}/${file}`, textOf(each)]));
}
