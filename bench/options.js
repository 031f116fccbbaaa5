import { parseArgs } from "node:util";
import { SCENARIOS } from "./scenarios.js";
import { TOOLS } from "./tools/index.js";
import { inCheckout } from "./tools/tsbuild.js";

/** A tool that has been measured for this many milliseconds in one scenario is not repeated. */
const BUDGET = 12_000;

const namesOf = (list) => list.map(({ name }) => name).join(",");

const USAGE = `node bench/run.js [options]

  --tools a,b      ${namesOf(TOOLS)}. The default is all that are available.
                   Nx, Wireit and Gradle run at 1,000 packages only when they are named here.
  --scenarios a,b  ${namesOf(SCENARIOS)}
  --baseline dir   Also run the tsbuild of that built checkout, to compare two versions.
  --runs n         Measure each exactly n times. By default, slow cases are repeated less.
  --scale x        Multiply the numbers of packages and templates, as in 0.02 for a quick trial.
  --keep           Keep the generated folder, and print its path.`;

export function readOptions(args) {
  const text = { type: "string" };
  const flag = { type: "boolean" };
  try {
    const { values } = parseArgs({
      args,
      options: { tools: text, scenarios: text, baseline: text, runs: text, scale: text, keep: flag, help: flag },
    });
    if (values.help) {
      console.log(USAGE);
      process.exit(0);
    }
    const tools = pick(TOOLS, values.tools) ?? TOOLS.filter((tool) => tool.isAvailable?.() ?? true);
    return {
      tools: values.baseline ? [...tools, inCheckout(values.baseline)] : tools,
      baseline: values.baseline,
      areToolsNamed: values.tools !== undefined,
      scenarios: pick(SCENARIOS, values.scenarios) ?? SCENARIOS,
      runs: values.runs === undefined ? undefined : Math.ceil(positive("--runs", values.runs)),
      budget: values.runs === undefined ? BUDGET : Infinity,
      scale: positive("--scale", values.scale ?? "1"),
      keep: values.keep ?? false,
    };
  } catch (error) {
    console.error(`${error.message}\n\n${USAGE}`);
    process.exit(2);
  }
}

function pick(list, given) {
  const names = given?.split(",");
  const unknown = names?.find((name) => !list.some((each) => each.name === name));
  if (unknown !== undefined) throw new Error(`'${unknown}' is not one of ${namesOf(list)}.`);
  return names && list.filter(({ name }) => names.includes(name));
}

function positive(option, text) {
  if (!(Number(text) > 0)) throw new Error(`${option} takes a number above 0, not '${text}'.`);
  return Number(text);
}
