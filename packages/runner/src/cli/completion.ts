import { spawnSync } from "node:child_process";
import { COMMAND_FILE } from "../support/installation.ts";
import { DEFINITIONS } from "./option-table.ts";

// yargs's scripts take a colon for the end of a word. These keep their names, for those who have saved one.
const BASH = `_tsbuild_yargs_completions() {
  local line=\${COMP_LINE:0:COMP_POINT} words candidate
  read -ra words <<< "$line"
  if [[ $line == *[[:space:]] ]]; then words+=(""); fi
  local typed=\${words[\${#words[@]} - 1]}
  # Bash replaces only what follows the last of its word breaks, such as ":" and "=".
  local kept=\${typed%"\${typed##*["$COMP_WORDBREAKS"]}"}
  if [[ $kept == *@ && $COMP_WORDBREAKS == *@* ]]; then kept=\${kept%@}; fi
  COMPREPLY=()
  while IFS= read -r candidate; do
    if [[ $candidate == "$typed"* ]]; then COMPREPLY+=("$(printf %q "\${candidate#"$kept"}")"); fi
  done < <("\${words[0]}" --get-yargs-completions "\${words[@]}" 2> /dev/null)
}
complete -o bashdefault -o default -F _tsbuild_yargs_completions tsbuild
`;

const ZSH = `#compdef tsbuild
_tsbuild_yargs_completions() {
  local -a candidates
  candidates=(\${(f)"$(\${(Q)words[1]} --get-yargs-completions "\${(@Q)words[1,CURRENT]}" 2> /dev/null)"})
  compadd -a candidates || { compset -P '--*='; _default; }
}
if [[ \${zsh_eval_context[-1]} == loadautofunc ]]; then
  _tsbuild_yargs_completions "$@"
else
  (( $+functions[compdef] )) || { autoload -Uz compinit && compinit -i; }
  compdef _tsbuild_yargs_completions tsbuild
fi
`;

const FISH = "complete -f -c tsbuild -a '(tsbuild --get-yargs-completions (commandline -cop) (commandline -ct))'\n";

export function completionScript({ SHELL = "", ZSH_NAME }: NodeJS.ProcessEnv): string {
  return SHELL.includes("zsh") || ZSH_NAME ? ZSH : SHELL.includes("fish") ? FISH : BASH;
}

/** What may stand in the place of the last of these words. The shell picks those that fit. */
export function completions(typed: readonly string[]): readonly string[] {
  const before = typed.slice(1, -1);
  const word = typed.at(-1) ?? "";
  if (before.includes("--")) return [];
  const [inline = "", flag = before.at(-1) ?? ""] = /^(--[^=]+)=/.exec(word) ?? [];
  const withFlag = (values: readonly string[]): string[] => values.map((value) => inline + value);
  const tasks = (): string[] => report(before, ["tsbuild:tasks", word.includes(":") ? "--words" : "--names"]);

  const option = optionCalled(flag);
  if (option && (inline || option.kind === "value" || option.kind === "list"))
    return withFlag(option.value === "task" ? tasks() : (option.choices ?? []));
  if (flag === "--task") return withFlag(tasks());

  const isOption = word.startsWith("-") && !inline;
  const taskOptions = isOption || (flag.startsWith("--") && !option) ? optionsOfLastTask(before) : new Map();
  if (isOption) {
    const own = DEFINITIONS.flatMap(([name, { kind }]) => (kind === "toggle" ? [name, `no-${name}`] : name));
    return [...own.map((name) => `--${name}`), ...taskOptions.keys()];
  }
  const values: string[] | undefined = taskOptions.get(flag);
  return values || inline ? withFlag(values ?? []) : tasks();
}

function optionCalled(flag: string | undefined): (typeof DEFINITIONS)[number][1] | undefined {
  return DEFINITIONS.find(([name, { short }]) => flag === `--${name}` || (short && flag === `-${short}`))?.[1];
}

/** With the choices of each that takes a value. */
function optionsOfLastTask(before: readonly string[]): Map<string, string[] | undefined> {
  const isValue = (index: number): boolean => /^(?:value|list)$/.test(optionCalled(before[index - 1])?.kind ?? "");
  const names = before.filter((each, index) => !each.startsWith("-") && !isValue(index));
  // A word after an option that is not ours may be that option's value.
  const isSure = (name: string): boolean => !/^--[^=]*$/.test(before[before.lastIndexOf(name) - 1] ?? "");
  const task = names.findLast(isSure) ?? names.at(-1);
  const options = new Map<string, string[] | undefined>();
  for (const line of task ? report(before, ["tsbuild:help", `--task=${task}`]) : []) {
    const [, name, values] = /^ {4}--(?:\[no-\])?(\S+)(?: <(.*?)>)?/.exec(line) ?? [];
    if (name) options.set(`--${name}`, values?.includes("|") ? values.split("|") : values ? [] : undefined);
  }
  return options;
}

/** The lines that a built-in task prints. */
function report(before: readonly string[], words: string[]): string[] {
  const dirs = before.flatMap((word, index) =>
    /^(?:-p|--project-dir)$/.test(before[index - 1] ?? "") ? word : (/^--project-dir=(.*)/.exec(word)?.[1] ?? []),
  );
  const args = [COMMAND_FILE, "--quiet", ...dirs.map((dir) => `--project-dir=${dir}`), ...words];
  const { stdout } = spawnSync(process.execPath, args, { encoding: "utf8", stdio: ["ignore", "pipe", "ignore"] });
  return (stdout ?? "").split("\n").filter(Boolean);
}
