import type { Project } from "../../../../api.ts";
import type { Typed } from "../../../../model/project/workspace-hints.ts";
import { relativePath } from "../../../../support/paths.ts";
import { abridge } from "../../../../support/text.ts";
import { matcher, tidy } from "../folders.ts";
import { textsOf, type WorkspacePackage } from "../manifest.ts";
import type { Workspace } from "../workspace.ts";
import type { RunnerCall } from "./runner-call.ts";

const SUBCOMMANDS = ["run", "exec", "watch"];

/** A script that is not a task, because it fans out. */
export interface ReplacedScript {
  name: string;
  calls: readonly RunnerCall[];
  /** Its commands that nothing runs. */
  lost: readonly string[];
}

/** Warns when the script's name is typed, if the build then does something other than the script would have. */
export function addFanOutWarning(project: Project, workspace: Workspace, { name, calls, lost }: ReplacedScript): void {
  const { workspace: hints } = project.declarations;
  hints.caveats ??= new Map();
  hints.caveats.set(name, (typed) => {
    const loss = `So this does not run: '${lost.join("', '")}'. Move its other commands into a script of their own.`;
    const sentences = lost.length > 0 ? [loss] : differencesFrom(calls, name, workspace, typed);
    const opening = `The script '${name}' of ${project} is not a task, because it would start '${name}' again.`;
    return sentences.length > 0 ? [opening, ...sentences].join(" ") : undefined;
  });
}

/** How the command that was typed differs from what a script's calls would have done, a sentence for each way. */
function differencesFrom(calls: readonly RunnerCall[], name: string, workspace: Workspace, typed: Typed): string[] {
  const { members, rootDir, environment } = workspace;
  const having = (script: string): WorkspacePackage[] =>
    members.filter(({ manifest }) => textsOf(manifest.scripts).has(script));
  const sentences: string[] = [];

  const unchosen = having(name)
    .filter((each) => !calls.some(({ selectors }) => chooses(selectors, each, rootDir)))
    .map(({ manifest, dir }) => manifest.name ?? relativePath(rootDir, dir));
  if (unchosen.length > 0) sentences.push(`It leaves out ${abridge(unchosen)}: choose packages with --filter.`);

  const others = [...new Set(calls.flatMap(({ words }) => words))].filter(
    (word) => !typed.words.includes(word) && !SUBCOMMANDS.includes(word) && having(word).length > 0,
  );
  if (others.length > 0) sentences.push(`It also runs ${others.join(", ")}: name that on the command line.`);

  const isSet = (word: string): boolean => {
    const [variable = "", value] = word.split(/=(.*)/s);
    return value !== undefined && environment.variable(variable) === value;
  };
  const prefix = calls.flatMap((call) => call.prefix);
  if (!prefix.every((word) => isSet(word) || word === "cross-env"))
    sentences.push(`It starts with '${prefix.join(" ")}': put that before tsbuild.`);

  const args = calls.flatMap((call) => call.args);
  if (args.length > 0 && typed.args.length === 0)
    sentences.push(`It passes on '${args.join(" ")}': give that after '--'.`);
  return sentences;
}

/** A selector that follows dependencies or git cannot be judged here, and is given the benefit of the doubt. */
function chooses(selectors: readonly string[], { manifest, dir }: WorkspacePackage, rootDir: string): boolean {
  const name = manifest.name ?? "";
  const labels = [name, name.replace(/^@.*\//, ""), relativePath(rootDir, dir)].filter(Boolean);
  const matches = (selector: string): boolean =>
    labels.some(matcher([tidy(selector.replace(/^\{([^,]*)\}$/, "$1"))], { dot: true }));
  const taking = selectors.filter((selector) => !selector.startsWith("!"));
  return (
    (taking.length === 0 || taking.some((selector) => /\.\.\.|\[/.test(selector) || matches(selector))) &&
    !selectors.some((selector) => selector.startsWith("!") && matches(selector.slice(1)))
  );
}
