import os from "node:os";
import { VERSIONS } from "./peers.js";
import { WORKERS } from "./work.js";

const whole = (value) => (value === undefined ? "–" : Math.round(value).toLocaleString("en"));
const time = (result) => (result?.error ? "failed" : result ? `${whole(result.median)} (${result.runs})` : "–");

function table(header, rows) {
  if (rows.length === 0) return [];
  return [[header, header.map(() => "---"), ...rows].map((cells) => `| ${cells.join(" | ")} |`).join("\n")];
}

/** A column for each entrant, and the ratio of the first to the one that the scenario names. */
function timesTable(heading, results, site) {
  const labels = [...new Set(results.flatMap(([, row]) => [...row.keys()]))];
  const rows = results.map(([{ title, against }, row]) => {
    const [first] = row.values();
    const ratio = first.median / row.get(against)?.median;
    const cells = labels.map((label) => {
      const { commands, written } = row.get(label) ?? {};
      return time(row.get(label)) + (commands ? `, ${commands} run` : "") + (written ? `, ${written} processed` : "");
    });
    return [title(site), ...cells, Number.isNaN(ratio) ? "–" : `${ratio.toFixed(2)} x ${against}`];
  });
  return table([heading, ...labels, "Ratio"], rows);
}

/** For scenarios that each have their own entrants, which would make too many columns. */
function pairsTable(heading, results, site) {
  const rows = results.map(([{ title }, row]) => {
    const [[, first], ...others] = row;
    const compared = others.map(
      ([label, other]) => `${label}: ${time(other)}, ${(first.median / other.median).toFixed(2)} x`,
    );
    const written = first.written === undefined ? [] : [`${first.written} written`];
    return [title(site), time(first), whole(first.megabytes), [...written, ...compared].join("; ") || "–"];
  });
  return table([heading, "Time", "MB", "Compared with"], rows);
}

/** Markdown. */
export function report(results, site) {
  const { tools, scale } = site.options;
  const labels = tools.map(({ label }) => label);
  const inTable = (name) => [...results].filter(([scenario]) => (scenario.table ?? "other") === name);
  const memory = inTable("packages").map(([{ title }, row]) => [
    title(site),
    ...labels.map((label) => whole(row.get(label)?.megabytes)),
  ]);

  const hardware = `${os.availableParallelism()} cores of ${os.cpus()[0]?.model ?? "an unknown processor"}`;
  const system = `${whole(os.totalmem() / 2 ** 30)} GB, ${os.type()} ${os.arch()}, Node ${process.versions.node}`;
  const versions = [
    ...tools.map((tool) => `${tool.label} ${tool.version()}`),
    `Vite Task in vite-plus ${VERSIONS["vite-plus"]}`,
  ];
  return [
    ...(scale === 1 ? [] : [`Sizes are scaled by ${scale}.`]),
    `Medians of whole processes in ms, with the number of runs in brackets. ${WORKERS} workers, no daemons unless named.`,
    ...timesTable("TypeScript", inTable("compilers"), site),
    ...timesTable("Incremental tools", inTable("incremental"), site),
    ...timesTable("Declared tasks", inTable("packages"), site),
    ...pairsTable("Other work", inTable("other"), site),
    ...pairsTable("A bare Node script that only", inTable("floors"), site),
    ...table(["Peak memory of the largest process, in MB", ...labels], memory),
    ...tools.flatMap(({ note }) => note ?? []),
    `${hardware}, ${system}. ${versions.join(", ")}.`,
  ].join("\n\n");
}
