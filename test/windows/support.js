import { spawn } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import path from "node:path";
import { onTestFinished, test } from "vitest";
import { Sandbox } from "../support/sandbox.js";

const DRIVE_C = path.join(process.env.WINEPREFIX ?? "", "drive_c");
const LAUNCH = ["C:\\node20\\node.exe", "C:\\launch.cjs"];
const COMMAND = "C:\\w\\node_modules\\@tsbuild\\runner\\bin\\tsbuild.cjs";
const NOT_INHERITED = /^(?:TSBUILD_|npm_|NODE|FORCE_COLOR$|DISPLAY$)/i;

const isSetUp = fs.existsSync(path.join(DRIVE_C, "launch.cjs"));
if (!isSetUp) console.warn("Skipping tests that need Wine. Run them with: .ci/wine npx --no vitest run test/windows");

/** `test` under `.ci/wine`, and otherwise `test.skip`. */
export const testOnWindows = isSetUp ? test : test.skip;

/** A sandbox whose command runs in Node for Windows. */
export function windowsSandbox(files = {}) {
  const box = new WindowsSandbox();
  onTestFinished(() => box.dispose());
  return box.write(files);
}

/** A `.cmd` file as package managers install them, for a script beside it. Wine cannot run npm's own kind. */
export function program(name, script) {
  return {
    [`node_modules/.bin/${name}.cmd`]: `@node "%~dp0\\${name}.cjs" %*\r\n`,
    [`node_modules/.bin/${name}.cjs`]: `const fs = require("node:fs"); const args = process.argv.slice(2); ${script}`,
  };
}

/** The project is on Z: and has a space in its path. tsbuild and the user home are on C:. */
class WindowsSandbox extends Sandbox {
  dir = path.join(this.base, "My Project");
  home = fs.mkdtempSync(path.join(DRIVE_C, "home "));

  kept() {
    return Object.values(this.tree(path.join(this.home, "kept")));
  }

  async run(args, { cwd = ".", env } = {}) {
    const inherited = Object.entries(process.env).filter(([name]) => !NOT_INHERITED.test(name));
    const log = path.join(this.base, "output");
    const file = fs.openSync(log, "w");
    const child = spawn("wine", [...LAUNCH, COMMAND, ...(Array.isArray(args) ? args : args.split(" "))], {
      cwd: this.path(cwd),
      stdio: ["ignore", file, file],
      env: {
        ...Object.fromEntries(inherited),
        HOME: this.base,
        LC_ALL: "C.UTF-8",
        // In lower case, so that every test depends on the case being ignored.
        tsbuild_user_home: `C:\\${path.basename(this.home)}`,
        ...env,
      },
    });
    fs.closeSync(file);
    const [exitCode] = await once(child, "exit");
    const output = fs.readFileSync(log, "utf8").replaceAll("\r\n", "\n");
    const tasks = Array.from(output.matchAll(/^> Task (\S+)(?: ([A-Z-]+))?/gm), ([, task, outcome = "executed"]) => ({
      path: task,
      outcome: outcome.toLowerCase(),
    }));
    return { exitCode, output, tasks };
  }

  dispose() {
    super.dispose();
    fs.rmSync(this.home, { recursive: true, force: true });
  }
}
