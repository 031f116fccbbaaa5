import { execFileSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { onTestFinished } from "vitest";
import { testWith } from "../support/programs.js";
import { COMMAND, until } from "../support/sandbox.js";

export const inTmux = testWith("tmux", "bash");

/** A real shell in a real terminal, in the sandbox, with `tsbuild` on its path. */
export function terminal(box, { shell = "bash --norc --noprofile", columns = 100, rows = 30, env = {} } = {}) {
  const bin = box.path("../bin");
  fs.mkdirSync(bin, { recursive: true });
  fs.writeFileSync(path.join(bin, "tsbuild"), `#!/bin/sh\nexec "${process.execPath}" "${COMMAND}" "$@"\n`, {
    mode: 0o755,
  });
  const inherited = Object.entries(process.env).filter(
    ([name]) => !/^(TSBUILD_|NO_COLOR|CI$|TMUX|VITEST|TEST$)/.test(name),
  );
  const variables = {
    PATH: bin + path.delimiter + process.env.PATH,
    PS1: "$ ",
    SHELL: "/bin/sh",
    LC_ALL: "C.UTF-8",
    ...env,
  };
  const tmux = (...args) =>
    execFileSync("tmux", ["-u", "-S", box.path("../tmux"), "-f", "/dev/null", ...args], {
      cwd: box.dir,
      env: { ...Object.fromEntries(inherited), ...box.env(variables) },
      encoding: "utf8",
      maxBuffer: 1 << 26,
    });
  tmux(
    "set",
    "-g",
    "history-limit",
    "50000",
    ";",
    "new-session",
    "-d",
    "-x",
    columns,
    "-y",
    rows,
    `PS1='$ ' exec ${shell}`,
  );
  onTestFinished(() => void tmux("kill-server"));

  let runs = 0;
  const window = {
    tmux,
    screen: () => tmux("capture-pane", "-p", "-J").replace(/ +$/gm, ""),
    history: (...flags) => tmux("capture-pane", "-p", "-J", "-S", "-", ...flags).replace(/ +$/gm, ""),
    press: (...keys) => void tmux("send-keys", ...keys),
    type: (text) => window.press("-l", "--", text),
    enter: (line) => window.type(`${line}\r`),
    /** Waits until the window shows this, and returns what it shows. */
    async shows(expected, look = window.screen) {
      let text;
      const isShown = () => {
        text = look();
        return typeof expected === "string" ? text.includes(expected) : expected.test(text);
      };
      await until(isShown, () => `${expected} in:\n${text}`);
      return text;
    },
    start: (line) => window.enter(`${line}; echo "end ${++runs} with $?."`),
    /** The exit status of what was started last. */
    async status() {
      const ending = new RegExp(`end ${runs} with (\\d+)\\.`);
      return Number(ending.exec(await window.shows(ending))[1]);
    },
    run(line) {
      window.start(line);
      return window.status();
    },
  };
  return window;
}
