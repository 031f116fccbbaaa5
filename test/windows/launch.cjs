// Runs Node with these arguments. Under Wine, Node cannot use a Unix handle as a stream, so this parent gives it pipes.
const { spawnSync } = require("node:child_process");
const fs = require("node:fs");

const { stdout, stderr, status } = spawnSync(process.execPath, process.argv.slice(2), { encoding: "utf8" });
fs.writeSync(1, stdout + stderr);
process.exit(status ?? 1);
