import { execFileSync, spawn } from "node:child_process";
import fs from "node:fs";
import path from "node:path";

const TIME = "/usr/bin/time";
const HAS_GNU_TIME = process.platform === "linux" && fs.existsSync(TIME);

const quote = (word) => `'${word.replaceAll("'", "'\\''")}'`;

/** One tool's copy of some work: a git repository in `work/`, with a home of its own beside it. */
export class Folder {
  constructor(base, tool, files) {
    this.base = base;
    this.dir = path.join(base, "work");
    this.home = path.join(base, "home");
    // Nothing but the path is inherited. NODE_EXTRA_CA_CERTS slows every Node start, and CI changes what tools do.
    this.env = {
      PATH: [tool.node ?? path.dirname(process.execPath), ...(tool.path ?? []), process.env.PATH].join(path.delimiter),
      HOME: this.home,
      DO_NOT_TRACK: "1",
      NO_COLOR: "1",
      ...tool.env?.(this),
    };
    this.emptyHome();
    this.write(files);
    tool.finish?.(this);
    const identity = ["-c", "user.name=bench", "-c", "user.email=bench@example.com"];
    for (const args of [["init"], ["add", "-A"], ["commit", "-m", "Generate"]])
      execFileSync("git", [...identity, "-c", "gc.auto=0", "-c", "maintenance.auto=false", ...args], {
        cwd: this.dir,
        env: this.env,
        stdio: ["ignore", "ignore", "pipe"],
      });

    const variables = Object.entries(this.env).map(([name, value]) => quote(`${name}=${value}`));
    const command = [...variables, ...tool.command.map(quote)].join(" ");
    fs.writeFileSync(path.join(base, "run.sh"), `#!/bin/sh\ncd ${quote(this.dir)} && exec env -i ${command} "$@"\n`, {
      mode: 0o755,
    });
  }

  path(name) {
    return path.join(this.dir, name);
  }

  write(files) {
    for (const [name, text] of Object.entries(files)) {
      fs.mkdirSync(path.dirname(this.path(name)), { recursive: true });
      fs.writeFileSync(this.path(name), text);
    }
  }

  link(name, target) {
    fs.mkdirSync(path.dirname(this.path(name)), { recursive: true });
    fs.symlinkSync(target, this.path(name));
  }

  remove(names) {
    for (const name of names) fs.rmSync(this.path(name), { recursive: true, force: true });
  }

  emptyHome() {
    fs.rmSync(this.home, { recursive: true, force: true });
    fs.mkdirSync(this.home, { recursive: true });
  }

  expectFile(name, text) {
    if (!fs.existsSync(this.path(name))) throw new Error(`${name} is missing.`);
    if (fs.readFileSync(this.path(name), "utf8") !== text) throw new Error(`${name} has the wrong content.`);
  }

  /** Runs a whole process. `megabytes` is the peak of the largest process in its tree. */
  async run(command, env = {}) {
    const memoryFile = path.join(this.base, "memory.txt");
    const [program, ...args] = HAS_GNU_TIME ? [TIME, "-f", "%M", "-o", memoryFile, ...command] : command;
    const chunks = [];
    const start = performance.now();
    const child = spawn(program, args, {
      cwd: this.dir,
      env: { ...this.env, ...env },
      stdio: ["ignore", "pipe", "pipe"],
    });
    for (const stream of [child.stdout, child.stderr]) stream.on("data", (chunk) => chunks.push(chunk));
    const status = await new Promise((resolve, reject) => child.on("error", reject).on("close", resolve));
    const milliseconds = performance.now() - start;
    const output = Buffer.concat(chunks).toString();
    if (status !== 0) throw new Error(`${command.join(" ")} ended with ${status}:\n${output.slice(-2000)}`);
    const megabytes = HAS_GNU_TIME ? Number(fs.readFileSync(memoryFile, "utf8")) / 1024 : undefined;
    return { milliseconds, megabytes, output };
  }
}
