import fs from "node:fs";
import path from "node:path";
import { EARLIER_VITE_TASK, NO_RUNNER, OBSERVED, TURBOREPO, VITE_TASK } from "./compilers.js";
import { INCREMENTAL_SCENARIOS } from "./incremental.js";
import { BARE_LOOP, PREP } from "./templates.js";
import { TERMINAL_SCENARIOS } from "./terminal.js";
import { inCheckout, readingInstalled, tsbuild, WORKSPACES } from "./tools/tsbuild.js";
import { turbo } from "./tools/turbo.js";
import { COMMAND, WORKERS } from "./work.js";

const TEMPLATES = 2000;

const counted = (site, count, noun) => {
  const scaled = site.scaled(count);
  return `${scaled.toLocaleString("en")} ${noun}${scaled === 1 ? "" : "s"}`;
};

const warmUp = (build) => build.warmUp();
const nothingToDo = (build) => build.run(0);

function editAndRun(build) {
  build.editTopPackage();
  return build.run(1);
}

function entrant(label, open, prepare, run) {
  return { label, prepare: () => prepare(open()), run: () => run(open()) };
}

/** A row of the main table, in which every tool does the same. */
function row({ name, count, what, runs = 21, against = "Turborepo", takesPart = () => true, prepare = warmUp, run }) {
  return {
    name,
    runs,
    against,
    table: "packages",
    title: (site) => `${counted(site, count, "package")}, ${what}`,
    entrants: (site) =>
      site.options.tools
        .filter((tool) => takesPart(tool, site.options))
        .map((tool) => entrant(tool.label, () => site.packages(tool, count), prepare, run)),
  };
}

const withBaseline = ({ options }, tool) => (options.baseline ? [tool, inCheckout(options.baseline, tool)] : [tool]);

/** The chain of TypeScript packages, with nothing declared for tsbuild or Vite Task. */
function compilers(name, what, runs, change, against = VITE_TASK) {
  const run = (build) => {
    change(build);
    return build.run();
  };
  const tools = [...new Set([OBSERVED, VITE_TASK, EARLIER_VITE_TASK, TURBOREPO, against])];
  return {
    name,
    runs,
    against: against.label,
    table: "compilers",
    needsPeers: true,
    title: (site) => `${counted(site, 20, "package")}, ${what}`,
    entrants: (site) => tools.map((tool) => entrant(tool.label, () => site.compilers(tool, 20), warmUp, run)),
  };
}

/** Nothing to do in a workspace that has no build.ts. */
function workspace(name, count, what, [tool, other], flags = []) {
  const run = (each) => (build) =>
    build.run(0, { command: each.label === turbo.label ? each.command : [...each.command, ...flags] });
  return {
    name,
    runs: 15,
    needsPeers: true,
    title: (site) => `${counted(site, count, "package")} through \`workspacePlugin\`, ${what}`,
    entrants: (site) =>
      [tool, other].map((each) =>
        entrant(
          each === tsbuild ? "with build.ts files" : each.label,
          () => site.packages(each, count),
          warmUp,
          run(each),
        ),
      ),
  };
}

/** One script of a workspace has to run. */
function workspaceEdit(name, what, tool) {
  return {
    name,
    runs: 15,
    title: (site) => `${counted(site, 20, "package")} through \`workspacePlugin\`, ${what}, a top package edited`,
    entrants: (site) =>
      withBaseline(site, tool).map((each) => entrant(each.label, () => site.packages(each, 20), warmUp, editAndRun)),
  };
}

function prepFromClean(name, what, state) {
  const run = (build) => {
    build.folder.remove(["config", ...state]);
    if (state.includes(".tsbuild")) build.folder.emptyHome();
    return build.run();
  };
  return {
    name,
    runs: 15,
    title: (site) => `\`prep\` over ${counted(site, TEMPLATES, "template")}, ${what}`,
    entrants: (site) =>
      [...withBaseline(site, PREP), BARE_LOOP].map((tool) =>
        entrant(tool.label, () => site.templates(tool, TEMPLATES), run, run),
      ),
  };
}

/** The cost of loading scripts, which the configuration cache otherwise hides. */
function loading(name, count) {
  const run = (tool) => (build) => build.run(0, { command: [...tool.command, "--no-configuration-cache"] });
  return {
    name,
    runs: 15,
    title: (site) => `${counted(site, count, "script")}, nothing to do, no configuration cache`,
    entrants: (site) =>
      withBaseline(site, tsbuild).map((tool) =>
        entrant(tool.label, () => site.packages(tool, count), warmUp, run(tool)),
      ),
  };
}

const withDaemon = { ...tsbuild, name: "daemon", label: "with --daemon", command: [...tsbuild.command, "--daemon"] };

/** The first builds start the daemon and leave a checkpoint. It ends by itself once the benchmark's folder is deleted. */
function daemon(name, what, others, run) {
  const prepare = async (build) => {
    await build.warmUp();
    if (build.tool === withDaemon) for (let count = 0; count < 2; count++) await build.run(0);
  };
  return {
    name,
    runs: 21,
    needsPeers: others.includes(turbo),
    title: (site) => `\`--daemon\`, ${counted(site, 1000, "package")}, ${what}`,
    entrants: (site) =>
      [withDaemon, ...others].map((tool) => entrant(tool.label, () => site.packages(tool, 1000), prepare, run)),
  };
}

/** Gives the peak memory of the daemon in place of the build's. */
async function daemonMemory(build) {
  const result = await build.run(0);
  const { output } = await build.folder.run([tsbuild.command[0], "--status"]);
  const status = fs.readFileSync(`/proc/${/^ *(\d+)/m.exec(output)[1]}/status`, "utf8");
  return { ...result, megabytes: Number(/VmHWM:\s*(\d+)/.exec(status)[1]) / 1024 };
}

const FLOOR = "bare Node";

/** A script in `floors/` that does only a part of what tsbuild has to, beside the peer of that row. */
function floor({ name, count, what, script: [file, ...args], peer, isCold = false }) {
  const run = (command) => (build) => {
    if (isCold) build.removeOutputs();
    return build.run(isCold ? build.packages.length : 0, { command });
  };
  const command = [process.execPath, path.join(import.meta.dirname, "floors", file), ...args];
  return {
    name,
    runs: isCold ? 7 : 21,
    table: "floors",
    title: (site) => `${what}, for ${counted(site, count, "package")}`,
    entrants: (site) => [
      entrant(FLOOR, () => site.packages(tsbuild, count), warmUp, run(command)),
      ...site.options.tools
        .filter(({ label }) => label === peer)
        .map((tool) => entrant(peer, () => site.packages(tool, count), warmUp, run(tool.command))),
    ],
  };
}

const stamps = { what: "hashes the sources' stat signatures", script: ["stamps.cjs"], peer: "Turborepo" };
const commands = { count: 100, peer: "make", isCold: true };

/** A scenario's entrants each have an unmeasured `prepare`, and a `run` that sets up, measures and checks. */
export const SCENARIOS = [
  compilers("tsc-noop", "nothing to do", 15, () => {}),
  compilers("tsc-edit", "a function's body in the base edited", 11, (build) => build.editFunctionBody()),
  compilers("tsc-cold", "no state and no cache", 3, (build) => build.removeEverything(), NO_RUNNER),
  ...INCREMENTAL_SCENARIOS,
  row({ name: "noop-1", count: 1, what: "nothing to do", run: nothingToDo }),
  // Before the other rows of its size, which can then use what it has built.
  row({
    name: "cold-100",
    count: 100,
    what: "no state and no cache",
    runs: 5,
    against: "make",
    prepare: () => {},
    run(build) {
      build.removeEverything();
      return build.run(build.packages.length);
    },
  }),
  row({ name: "noop-100", count: 100, what: "nothing to do", run: nothingToDo }),
  row({
    name: "edit-100",
    count: 100,
    what: "one source of a top package edited",
    run: editAndRun,
  }),
  row({
    name: "restore-100",
    count: 100,
    what: "outputs deleted, restored from the local cache",
    takesPart: (tool) => tool.hasCache,
    run(build) {
      build.removeOutputs();
      return build.run(0);
    },
  }),
  row({
    name: "noop-1000",
    count: 1000,
    what: "nothing to do",
    takesPart: (tool, { areToolsNamed }) => areToolsNamed || !tool.isSlowToPrepare,
    run: nothingToDo,
  }),
  {
    name: "one-of-1000",
    runs: 21,
    title: (site) => `\`:p0:build\` among ${counted(site, 1000, "package")}`,
    entrants(site) {
      const run = (build) => build.run(0, { command: tsbuild.command.with(1, ":p0:build") });
      return [
        entrant(tsbuild.label, () => site.packages(tsbuild, 1000), warmUp, run),
        entrant("the one-package build", () => site.packages(tsbuild, 1), warmUp, run),
      ];
    },
  },
  daemon("daemon-noop", "nothing to do", [turbo, tsbuild], nothingToDo),
  daemon("daemon-edit", "one source of a top package edited", [tsbuild], editAndRun),
  daemon("daemon-memory", "the daemon's own memory", [], daemonMemory),
  workspace("workspace-20", 20, "nothing to do", [WORKSPACES.declared, turbo]),
  workspace("traced-20", 20, "traced, nothing to do", [WORKSPACES.traced, turbo]),
  workspace(
    "traced-100",
    100,
    "traced, each reading 3,000 installed files, nothing to do",
    [WORKSPACES.traced, turbo].map(readingInstalled),
  ),
  workspaceEdit("workspace-edit", "declared", WORKSPACES.declared),
  workspaceEdit("traced-edit", "traced", WORKSPACES.traced),
  workspace("by-package-20", 20, "in package mode, nothing to do", [WORKSPACES.byPackage, turbo]),
  workspace(
    "discovery-1000",
    1000,
    "nothing to do, no configuration cache",
    [WORKSPACES.declared, tsbuild],
    ["--no-configuration-cache"],
  ),
  loading("load-1", 1),
  loading("load-1000", 1000),
  prepFromClean("prep-clean", "from clean, compiled scripts kept", [".tsbuild/tasks-1"]),
  prepFromClean("prep-cold", "no state at all", [".tsbuild"]),
  {
    name: "prep-edit",
    runs: 11,
    title: (site) => `\`prep\` after one of ${counted(site, TEMPLATES, "template")} changes`,
    entrants: (site) =>
      withBaseline(site, PREP).map((tool) =>
        entrant(
          tool.label,
          () => site.templates(tool, TEMPLATES),
          (build) => build.run(),
          (build) => build.runAfterEdit(),
        ),
      ),
  },
  ...TERMINAL_SCENARIOS,
  floor({ name: "floor-1", count: 1, ...stamps }),
  floor({ name: "floor-100", count: 100, ...stamps }),
  floor({
    name: "floor-commands",
    what: "starts the commands",
    script: ["commands.cjs", COMMAND, `${WORKERS}`],
    ...commands,
  }),
  floor({
    name: "floor-cold",
    what: "compiles the scripts with esbuild, then starts the commands",
    script: ["commands.cjs", COMMAND, `${WORKERS}`, "compile"],
    ...commands,
  }),
];
