// Starts one command and waits for it, with no check of any file.
const { spawnSync } = require("node:child_process");

const [program, ...args] = process.argv.slice(2);
process.exitCode = spawnSync(program, args, { stdio: "inherit" }).status;
