import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { measure } from "./measure.js";
import { readOptions } from "./options.js";
import { installPeers } from "./peers.js";
import { report } from "./report.js";
import { Site } from "./site.js";

const options = readOptions(process.argv.slice(2));
if (options.tools.some((tool) => tool.isInstalledPeer) || options.scenarios.some(({ needsPeers }) => needsPeers))
  installPeers();

// Outside the repository, so that no tool finds its git history, lockfile or settings.ts.
const dir = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), "tsbuild-bench-")));
const site = new Site(dir, options);
process.on("exit", () => {
  if (options.keep) console.error(`Kept ${dir}. In each folder, run.sh repeats the measured command.`);
  else fs.rmSync(dir, { recursive: true, force: true, maxRetries: 3 });
});
process.on("SIGINT", () => process.exit(130));

const results = new Map();
for (const scenario of options.scenarios) {
  console.error(`${scenario.name}: ${scenario.title(site)}`);
  results.set(scenario, await measure(scenario.entrants(site), options.runs ?? scenario.runs, options.budget));
}
console.log(report(results, site));
if ([...results.values()].some((row) => [...row.values()].some(({ error }) => error))) process.exitCode = 1;
