import os from "node:os";
import { FLOOR } from "./scenarios.js";
import { WORKERS } from "./work.js";

const MOST_MEGABYTES = 300;
const MOST_GROWTH = 10;

const whole = (value) => (value === undefined ? "–" : Math.round(value).toLocaleString("en"));
const time = (result) => (result?.error ? "failed" : result ? `${whole(result.median)} (${result.runs})` : "–");
const verdict = (isMet) => (isMet ? "yes" : "**no**");

function table(header, rows) {
  if (rows.length === 0) return [];
  return [[header, header.map(() => "---"), ...rows].map((cells) => `| ${cells.join(" | ")} |`).join("\n")];
}

/** The cells for the ratio, the target and the verdict. */
function against(ours, theirs, { times, of }) {
  const ratio = ours?.median / theirs?.median;
  const target = `${times} x ${of}`;
  return Number.isNaN(ratio) ? ["–", target, "–"] : [`${ratio.toFixed(2)} x`, target, verdict(ratio <= times)];
}

function furtherRows(results, site) {
  const ours = (name) => [...results].find(([scenario]) => scenario.name === name)?.[1].get("tsbuild");
  const compared = (title, a, b, target) => [title, time(a), time(b), ...against(a, b, target)];
  const rows = [...results]
    .filter(([scenario]) => !scenario.comparesTools && !scenario.floorUnder)
    .map(([{ title, target }, row]) => {
      const result = row.get("tsbuild");
      if (target) return compared(title(site), result, row.get(target.of), target);
      return [
        title(site),
        time(result),
        "–",
        `${whole(result.written)} written`,
        "1 file written",
        verdict(result.written === 1),
      ];
    });
  const [small, large] = [ours("noop-100"), ours("noop-1000")];
  if (small && large) {
    const target = { times: MOST_GROWTH, of: "the smaller build" };
    rows.push(compared("Ten times the packages, nothing to do", large, small, target));
  }
  if (large?.megabytes) {
    const cells = [`${whole(large.megabytes)} MB`, `under ${MOST_MEGABYTES} MB`];
    rows.push(["Memory of the largest build", "–", "–", ...cells, verdict(large.megabytes < MOST_MEGABYTES)]);
  }
  return rows;
}

function floorRows(results, site) {
  return [...results]
    .filter(([{ floorUnder }]) => floorUnder)
    .map(([{ title, floorUnder: peer }, row]) => {
      const ratio = row.get(FLOOR).median / row.get(peer)?.median;
      return [title(site), time(row.get(FLOOR)), time(row.get(peer)), ratio ? `${ratio.toFixed(2)} x ${peer}` : "–"];
    });
}

/** Markdown. */
export function report(results, site) {
  const { tools, scale } = site.options;
  const labels = tools.map(({ label }) => label);
  const main = [...results].filter(([scenario]) => scenario.comparesTools);
  const cellsOf = ([{ title }, row], show) => [title(site), ...labels.map((label) => show(row.get(label)))];
  const times = main.map(([scenario, row]) => [
    ...cellsOf([scenario, row], time),
    ...against(row.get("tsbuild"), row.get(scenario.target.of), scenario.target),
  ]);
  const memory = main
    .filter(([, row]) => [...row.values()].some(({ megabytes }) => megabytes))
    .map((entry) => cellsOf(entry, (result) => whole(result?.megabytes)));

  const hardware = `${os.availableParallelism()} cores of ${os.cpus()[0]?.model ?? "an unknown processor"}`;
  const system = `${whole(os.totalmem() / 2 ** 30)} GB, ${os.type()} ${os.arch()}, Node ${process.versions.node}`;
  // Without the target and the verdict, which hold only at full size.
  const judged = (header, rows) =>
    scale === 1
      ? table([...header, "Target", "Met"], rows)
      : table(
          header,
          rows.map((cells) => cells.slice(0, -2)),
        );
  return [
    ...(scale === 1 ? [] : [`Sizes are scaled by ${scale}, so the targets do not apply.`]),
    `Medians of whole processes in ms, with the number of runs in brackets. ${WORKERS} workers, no daemons.`,
    ...judged(["", ...labels, "Ratio"], times),
    ...judged(["", "tsbuild", "Compared with", "Result"], furtherRows(results, site)),
    ...table(["A bare Node script that only", "Takes", "The peer", "Ratio"], floorRows(results, site)),
    ...table(["Peak memory of the largest process, in MB", ...labels], memory),
    ...tools.flatMap(({ note }) => note ?? []),
    `${hardware}, ${system}. ${tools.map((tool) => `${tool.label} ${tool.version()}`).join(", ")}.`,
  ].join("\n\n");
}
