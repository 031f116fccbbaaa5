import { tsbuild, workspaceSettings } from "./tools/tsbuild.js";
import { inEach } from "./work.js";

const SCRIPTS = 100;
const MEGABYTES = 500;
const LINE = "x".repeat(99);

/** util-linux's `script` is the terminal. Only the end of what it shows is kept. */
const onTerminal = (command) => [
  "sh",
  "-c",
  'script -qefc "$0" /dev/null | tail -c 2000',
  command.map((word) => `'${word}'`).join(" "),
];

/** A workspace whose `build` scripts have this `task.terminal`. tsbuild itself is on a terminal either way. */
function workspace(name, terminal, scriptFor) {
  return {
    ...tsbuild,
    name,
    command: onTerminal(tsbuild.command),
    env: (folder) => ({ ...tsbuild.env(folder), TERM: "xterm", SHELL: "/bin/sh" }),
    files: (packages, command) => ({
      "package.json": JSON.stringify({ name: "bench", workspaces: packages.map((each) => each.name) }),
      "settings.ts": workspaceSettings(
        `settings.configureTasks("build", (task) => { task.terminal = "${terminal}"; });`,
      ),
      ...inEach(packages, "package.json", ({ name }) =>
        JSON.stringify({ name, scripts: { build: scriptFor(command) } }),
      ),
    }),
  };
}

function entrant(label, site, tool, count) {
  const run = () => {
    const build = site.packages(tool, count);
    build.removeOutputs();
    return build.run(build.packages.length);
  };
  return { label, prepare: run, run };
}

const short = (command) => `${command} && echo built`;

export const TERMINAL_SCENARIOS = [
  {
    name: "terminal-100",
    runs: 15,
    title: (site) => `${site.scaled(SCRIPTS)} short scripts, each with a terminal`,
    entrants: (site) => [
      entrant(
        tsbuild.label,
        site,
        workspace("terminals", "output", (command) => `test -t 1 && ${short(command)}`),
        SCRIPTS,
      ),
      entrant(
        "pipes",
        site,
        workspace("pipes", "none", (command) => `test ! -t 1 && ${short(command)}`),
        SCRIPTS,
      ),
    ],
  },
  {
    name: "terminal-flood",
    runs: 1,
    title: (site) => `A script that prints ${site.scaled(MEGABYTES)} MB to its terminal`,
    entrants(site) {
      const flood = (command) => `test -t 1 && yes ${LINE} | head -c ${site.scaled(MEGABYTES) * 2 ** 20} && ${command}`;
      return [{ ...entrant(tsbuild.label, site, workspace("flood", "output", flood), 1), prepare() {} }];
    },
  },
];
