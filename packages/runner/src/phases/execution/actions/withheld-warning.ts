import path from "node:path";
import { displayPath, isWithin } from "../../../support/paths.ts";
import { abridge } from "../../../support/text.ts";
import { compileNamePatterns } from "../../../system/files/patterns.ts";
import { readOptionalText, statOptional } from "../../../system/files/reading.ts";
import { variableKey } from "../../../system/processes/variables.ts";
import { orNothing } from "../../../system/watching/watch-list.ts";
import type { TaskRun, Work } from "../strategy.ts";
import { inheritedVariables } from "./inherited-variables.ts";
import { variablesAssignedIn, variablesUsedInCode, variablesUsedInShell } from "./variable-uses.ts";

/** The shell or tsbuild sets these anew, or they only describe the terminal. */
const HARMLESS = "_ PWD OLDPWD SHLVL TSBUILD_* COLUMNS LINES COLORTERM FORCE_COLOR TERM_* EDITOR".split(" ");
const NOT_CODE = /\.(?:md|txt|json|lock|map|snap|css|svg|png|jpe?g|gif|webp|avif|ico|woff2?|ttf|pdf|zip|gz|wasm)$/i;
const SHELL_FILE = /\.(?:sh|bash|zsh|cmd|bat|ps1)$|^\.env\b|^Makefile$/;
const LARGEST_FILE = 256 * 1024;
const MOST_FILES = 2000;

/** Warns of variables that are set, that a cacheable task's commands did not get, and that they seem to read. */
export function warnOfWithheldVariables(task: TaskRun, work: Work): void {
  const { state, context } = task;
  if (!state.flags.cacheable || !work.commands?.length) return;
  const withheld = withheldFrom(task, work);
  const line = work.commands.join("\n");
  for (const name of variablesAssignedIn(line)) withheld.delete(variableKey(name));
  if (withheld.size === 0) return;

  const isWithheld = (name: string): boolean => withheld.has(variableKey(name));
  const places = new Map(
    variablesUsedInShell(line).flatMap((name) => (isWithheld(name) ? [[name, "its command"]] : [])),
  );
  const uses = sourcesOf(task, work, line).flatMap((file) =>
    variablesUsedIn(file).flatMap((name) => (isWithheld(name) ? { name, file } : [])),
  );
  // Generated files are full of other people's code.
  const ignored = uses.length > 0 ? context.git.ignored(uses.map(({ file }) => file)) : undefined;
  for (const { name, file } of uses) {
    const isOwn = !ignored?.has(file) || path.basename(file).startsWith(".env");
    if (isOwn && !places.has(name)) places.set(name, displayPath(context.rootDir, file));
  }
  if (places.size === 0) return;

  const [first] = places.keys();
  state.project.logger.warn(
    'Task \'%s\' is cacheable, so it ran without %s. Declare each with inputs.env("%s") if it changes the result, or else with passEnv(). passEnv("!%s") withholds it without this warning.',
    state.id,
    abridge(Array.from(places, ([name, place]) => `${name} (named in ${place})`)),
    first,
    first,
  );
}

function withheldFrom({ state, context }: TaskRun, work: Work): Set<string> {
  const { env } = context.host.inputs;
  const { inputEnv, passEnv } = state.flags;
  const excluded = [...inputEnv, ...passEnv].flatMap((pattern) => (pattern.startsWith("!") ? pattern.slice(1) : []));
  const isIntended = compileNamePatterns([...HARMLESS, ...excluded]);
  const given = new Set(
    [...Object.keys(inheritedVariables(state, env)), ...(work.ownVariables ?? [])].map(variableKey),
  );
  return new Set(
    Object.keys(env)
      .map(variableKey)
      .filter((name) => env[name] && !given.has(name) && !isIntended(name)),
  );
}

/** The project's files that the commands used if they were traced, and otherwise their inputs and the files that they name. */
function sourcesOf({ state: { project }, fingerprint }: TaskRun, { trace }: Work, line: string): string[] {
  const named = (line.match(/[\w@./\\-]+/g) ?? []).map((word) => path.resolve(project.dir, word));
  const read = trace && Array.from(trace.paths).flatMap(([file, use]) => (use.read === "content" ? file : []));
  return [...new Set(read ?? [...named, ...fingerprint.inputs.keys()])]
    .filter((file) => isWithin(project.dir, file) && !NOT_CODE.test(file))
    .filter(
      (file) => !/[\\/](?:node_modules|\.git|\.yarn|\.pnp\.[\w.]+)(?:[\\/]|$)/.test(file.slice(project.dir.length)),
    )
    .slice(0, MOST_FILES);
}

function variablesUsedIn(file: string): string[] {
  const stats = orNothing(() => statOptional(file));
  const text = (stats?.isFile() && stats.size <= LARGEST_FILE && orNothing(() => readOptionalText(file))) || "";
  const isShell = SHELL_FILE.test(path.basename(file)) || /^#!.*sh\b/.test(text);
  return isShell ? variablesUsedInShell(text) : variablesUsedInCode(text);
}
