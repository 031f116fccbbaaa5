import type { Argv } from "yargs";
import { loadLibrary } from "../support/installation.ts";
import { DEFINITIONS } from "./option-table.ts";

/** The whole of yargs takes longer to load than most builds take, so only help uses it. */
function describeCommand(): Argv {
  const yargs = loadLibrary<(argv: string[]) => Argv>("yargs");
  const command = yargs([]).scriptName("tsbuild").locale("en").help(false).version(false);
  for (const [name, { kind, short, describe, choices, value, property }] of DEFINITIONS) {
    const notes = [
      value && (kind === "optional value" ? `Takes an optional =<${value}>.` : `Takes <${value}>.`),
      kind === "toggle" && `Or --no-${name}.`,
      property && `Property: tsbuild.${property}`,
    ];
    command.option(name, {
      describe: [describe, ...notes].filter(Boolean).join(" "),
      ...(short && { alias: short }),
      ...(choices && { choices }),
    });
  }
  return command;
}

export async function helpText(): Promise<string> {
  const help = await describeCommand()
    .usage("Usage: tsbuild [option...] [task [task option...]]... [-- argument...]")
    .epilogue("'tsbuild tasks' lists the tasks, and 'tsbuild help --task <task>' their options.")
    .wrap(Math.min(process.stdout.columns || 100, 100))
    .getHelp();
  return `${help}\n`;
}
