import { indent } from "../../support/text.ts";
import type { Call, Rule } from "./rules.ts";
import { ROOT_PREFIX } from "./task-config.ts";

export interface SettingsPlan {
  /** For `workspacePlugin.with`. Each is left out where the default will do. */
  services: readonly string[] | undefined;
  exclude: readonly string[] | undefined;
  observed: readonly string[];
  /** The names of the tasks that only gather others. */
  gathering: readonly string[];
  rules: readonly Rule[];
}

/** What is left of a line of 120 columns inside `defineSettings`. */
const WIDTH = 118;

const OWN = `/** Those of the tasks that this task's package has. */
const own = (task: Task, ...names: string[]) => names.filter((name) => task.project.tasks.has(name));`;

export function settingsText({ services, exclude, observed, gathering, rules }: SettingsPlan): string {
  const usesOwn = rules.some(({ calls }) => calls.some(({ optional }) => optional?.length));
  const observation = [
    "// These are skipped, or restored from the cache, until something that they read changes.",
    list("settings.observe(", observed.map(literal), ");", WIDTH),
  ];
  const registration = [
    "// These run no script, and only gather other tasks.",
    "settings.allProjects(({ tasks }) => {",
    ...gathering.map(literal).map((name) => `  if (!tasks.has(${name})) tasks.register(${name});`),
    "});",
  ];
  const paragraphs = [
    [pluginText(services, exclude)],
    observed.length > 0 ? observation : [],
    gathering.length > 0 ? registration : [],
    rules.map(ruleText),
  ];
  const body = paragraphs.flatMap((lines) => (lines.length > 0 ? lines.join("\n") : [])).join("\n\n");
  return `${[
    `import { defineSettings, ${usesOwn ? "type Task, " : ""}workspacePlugin } from "@tsbuild/runner";`,
    ...(usesOwn ? [OWN] : []),
    `export default defineSettings((settings) => {\n${indent(body)}\n});`,
  ].join("\n\n")}\n`;
}

function pluginText(services: SettingsPlan["services"], exclude: SettingsPlan["exclude"]): string {
  const options = Object.entries({ services, exclude }).flatMap(([key, names]) =>
    names ? list(`${key}: [`, names.map(literal), "],", WIDTH - 4) : [],
  );
  if (options.length === 0) return "settings.apply(workspacePlugin);";
  return `settings.apply(\n${indent(`workspacePlugin.with({\n${indent(options.join("\n"))}\n}),`)}\n);`;
}

export function ruleText({ names, calls }: Rule): string {
  const [only] = names;
  const head =
    names.length === 1 && only !== undefined
      ? `settings.configureTasks(${literal(only)}, (task) =>`
      : list("settings.configureTasks([", names.map(literal), "], (task) =>", WIDTH - 2);
  const statements = calls.map((call) =>
    call.value
      ? `task.${call.method} = ${JSON.stringify(call.value)}`
      : list(`task.${call.method}(`, argumentsOf(call), ")", WIDTH - 3),
  );
  const short = `${head} ${statements[0]});`;
  if (statements.length === 1 && !calls[0]?.value && short.length <= WIDTH && !short.includes("\n")) return short;
  return `${head} {\n${indent(statements.map((statement) => `${statement};`).join("\n"))}\n});`;
}

function argumentsOf({ args, optional = [] }: Call): string[] {
  return [...args.map(literal), ...(optional.length > 0 ? [`...own(task, ${optional.map(literal).join(", ")})`] : [])];
}

/** Whatever the text holds, it stays a value. */
function literal(text: string): string {
  const [, sign, rest] = new RegExp(`^(!?)${ROOT_PREFIX}(.*)$`, "s").exec(text) ?? [];
  if (rest === undefined) return JSON.stringify(text);
  return `\`${sign}\${settings.rootDir}/${JSON.stringify(rest).slice(1, -1).replace(/[`$]/g, "\\$&")}\``;
}

/** On one line if it fits, and otherwise filling as few as it takes. */
function list(open: string, items: readonly string[], close: string, width: number): string {
  const whole = open + items.join(", ") + close;
  if (whole.length <= width) return whole;
  const lines: string[] = [];
  for (const item of items) {
    const last = lines.at(-1);
    if (last !== undefined && last.length + item.length + 4 <= width) lines[lines.length - 1] = `${last} ${item},`;
    else lines.push(`${item},`);
  }
  return `${open}\n${indent(lines.join("\n"))}\n${close}`;
}
