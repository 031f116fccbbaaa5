import type { ShellCommand } from "./command-line.ts";

const RUNS_PACKAGES = [
  /\b(?:turbo|nx|lerna)\s/,
  /\bpnpm\b.*\s(?:-r|--recursive|-F|--filter)\b/,
  /\bnpm\b.*\s(?:-ws?|--ws|--workspaces?)(?:[\s=]|$)/,
  /\byarn workspaces?\s/,
  /\bbun(?! (?:test|build)\b)(?:\s.*)?\s(?:-F|--filter|--workspaces)\b/,
];
const RUNNER = /^(?:npx|p?npm|yarn|bunx?|tsbuild|turbo|nx|lerna)$/;
const CHOOSING_OPTION = /^(?:-F|--filter|--scope|--projects|--workspace|--include|--from|--exclude|--ignore)$/;

/** A command that has tsbuild, another runner or a package manager run a script in the packages. */
export interface RunnerCall {
  /** Variables or another program in front of the runner. */
  prefix: string[];
  /** How it chooses packages: names, patterns or folders. `!` leaves out. */
  selectors: string[];
  /** Its other words, up to `--`. */
  words: string[];
  /** What it passes on to the scripts. */
  args: string[];
}

export function runsPackages(line: string): boolean {
  return RUNS_PACKAGES.some((pattern) => pattern.test(line));
}

/** Only the root's scripts can reach other packages by name. Any package's may call tsbuild. */
export function runnerCallOf(command: ShellCommand, script: string, isRoot: boolean): RunnerCall | undefined {
  const { text } = command;
  const isTsbuild = /\btsbuild\s/.test(text);
  if (!isTsbuild && !(isRoot && runsPackages(text))) return undefined;

  const call = parse(command.words.flatMap((word) => word.split(/\s+/)));
  const isAddressed = (word: string): boolean =>
    isRoot && (isTsbuild ? /^[:@]/.test(word) && word.endsWith(`:${script}`) : word.endsWith(`#${script}`));
  const addressed = call.words.filter(isAddressed);
  if (call.words.includes(script)) return call;
  const projects = addressed.map((word) =>
    word
      .slice(0, -script.length - 1)
      .replace(/^:/, "./")
      .replaceAll(":", "/"),
  );
  return addressed.length > 0 ? { ...call, selectors: [...call.selectors, ...projects] } : undefined;
}

function parse(all: readonly string[]): RunnerCall {
  const start = Math.max(
    all.findIndex((word) => RUNNER.test(word.replace(/.*\//, ""))),
    0,
  );
  const end = all.includes("--", start) ? all.indexOf("--", start) : all.length;
  const queue = all.slice(start, end).flatMap((word) => (word.startsWith("-") ? word.split(/=(.*)/s, 2) : word));
  const call: RunnerCall = { prefix: all.slice(0, start), selectors: [], words: [], args: all.slice(end + 1) };
  const shortForm = { npm: "-w", yarn: "workspace", nx: "-p" };
  for (let word = queue.shift(); word !== undefined; word = queue.shift()) {
    const isShort = Object.entries(shortForm).some(([program, form]) => word === form && call.words.includes(program));
    if (isShort || CHOOSING_OPTION.test(word)) {
      const sign = word === "--exclude" || word === "--ignore" ? "!" : "";
      call.selectors.push(...(queue.shift() ?? "").split(/,(?![^{]*\})/).map((selector) => sign + selector));
    } else call.words.push(...word.split(","));
  }
  return call;
}
