/** One of the commands that `&&`, `||` or `;` join in a script. */
export interface ShellCommand {
  text: string;
  /** Without their quotes. */
  words: string[];
}

const COMMAND_OR_OPERATOR = /&&|\|\||;|(?:'[^']*'|"(?:\\.|[^"\\])*"|\\.|(?!&&|\|\||;).)+/gs;
const WORD = /(?:'[^']*'|"(?:\\.|[^"\\])*"|\S)+/g;

export function commandsOf(line: string): ShellCommand[] {
  const texts = line.match(COMMAND_OR_OPERATOR) ?? [];
  return texts
    .map((text) => text.trim())
    .filter((text) => !["", "&&", "||", ";"].includes(text))
    .map((text) => ({ text, words: (text.match(WORD) ?? []).map((word) => word.replace(/["']/g, "")) }));
}

/** Whether its commands run one after the other until one fails, and none depends on what another did to the shell. */
export function isPlainSequence(line: string): boolean {
  const bare = line.replace(/'[^']*'|"(?:\\.|[^"\\])*"/g, "");
  const changesShell = /^(?:cd|pushd|export|set|unset|source|\.|umask|ulimit|trap)$/;
  return (
    !/\|\||[;()`{]|(?<![&>])&(?![&>])/.test(bare) &&
    commandsOf(line).every(({ words }) => !changesShell.test(words[0] ?? "") && !words.every(isAssignment))
  );
}

function isAssignment(word: string): boolean {
  return /^\w+=/.test(word);
}

/** The script of the same package that a command does nothing but run. */
export function calledScripts({ words }: ShellCommand, scripts: ReadonlyMap<string, string>): string[] {
  const [program = "", ...rest] = words.filter((word) => !/^(?:-s|--silent|--if-present|--sequential)$/.test(word));
  if (/^(?:run-s|npm-run-all2?)$/.test(program)) return rest.every((name) => scripts.has(name)) ? rest : [];
  const [, name] =
    /^(?:(?:p?npm|yarn|bun)(?: run(?:-script)?)?|node --run|run) (\S+)$/.exec([program, ...rest].join(" ")) ?? [];
  return name !== undefined && scripts.has(name) ? [name] : [];
}

/** The scripts of the same package that a command may run in any way: also with arguments, or beside others. */
export function mentionedScripts({ text }: ShellCommand, scripts: ReadonlyMap<string, string>): string[] {
  const words = text.split(/[\s"']+/);
  if (words.some((word) => /^(?:run-[sp]|npm-run-all2?)$/.test(word))) {
    const prefixes = words.filter((word) => word.endsWith("*")).map((word) => word.replace(/\*+$/, ""));
    return [...scripts.keys()].filter((name) => words.includes(name) || prefixes.some((each) => name.startsWith(each)));
  }
  const calls = text.matchAll(
    /\b(?:(?:p?npm|yarn|bun)(?::| +(?:run(?:-script)? +)?(?:-s +|--silent +)?)|node --run )([^\s"']+)/g,
  );
  return Array.from(calls, ([, name = ""]) => name).filter((name) => scripts.has(name));
}
