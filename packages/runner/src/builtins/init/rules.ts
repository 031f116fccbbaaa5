import { getOrCreate } from "../../support/lazy.ts";
import type { Workspace } from "../plugins/workspace/workspace.ts";
import { type FoundScript, patternsFor } from "./scripts.ts";
import { ROOT_PREFIX, type RunnerConfig } from "./task-config.ts";
import { TaskDependencies } from "./task-dependencies.ts";
import { withoutCancelling } from "./variables.ts";

/** A call on a task, such as `task.inputs.env("CI")`, or an assignment to one of its settings. */
export interface Call {
  method:
    | "dependsOn"
    | "inputs.files"
    | "inputs.env"
    | "passEnv"
    | "outputs.files"
    | "lock"
    | "cacheable"
    | "portable"
    | "outputLogs";
  args: string[];
  /** What is assigned, in place of a call. */
  value?: string | true;
  /** For `dependsOn`: names of tasks that only some of the packages have. */
  optional?: string[];
}

/** One `settings.configureTasks`. */
export interface Rule {
  names: string[];
  calls: Call[];
}

export interface Inventory {
  /** Every script that is left once the excluded ones are taken out. */
  scripts: readonly FoundScript[];
  observed: ReadonlySet<FoundScript>;
  /** The tasks that only gather others. */
  gathering: readonly FoundScript[];
}

/** The rules that say what the other runner's configuration said. Tasks that share a call share a rule. */
export function rulesFor(
  workspace: Workspace,
  runner: RunnerConfig,
  { scripts, observed, gathering }: Inventory,
): Rule[] {
  const tasks = scripts.filter(({ treatment }) => treatment === "task");
  const configured = tasks.filter(({ config }) => config);
  const dependencies = new TaskDependencies(workspace, runner, tasks);

  const users = new Map<string, { call: Call; scripts: FoundScript[] }>();
  const add = (call: Call, to: readonly FoundScript[]): void => {
    const isEmpty = !call.value && [...call.args, ...(call.optional ?? [])].every((arg) => arg.startsWith("!"));
    if (!isEmpty && to.length > 0)
      getOrCreate(users, JSON.stringify(call), () => ({ call, scripts: [] })).scripts.push(...to);
  };
  const keyOf = ({ name, config }: FoundScript): string => JSON.stringify([name, config?.dependsOn]);
  for (const group of groupBy(configured, keyOf)) add(dependsOnCall(group, dependencies, runner), group);
  for (const group of groupBy(gathering, keyOf)) add(gatheringCall(group, dependencies), group);
  for (const script of configured) {
    const { outputs = [], inputs = [], env = [], passEnv = [], outputLogs, runsAlone } = script.config ?? {};
    // With outputs and nothing to say what it reads, a task would be skipped for ever.
    if (observed.has(script)) add({ method: "outputs.files", args: outputs }, [script]);
    add(inputsCall(inputs), [script]);
    add({ method: "inputs.env", args: withoutCancelling(env, runner.global.env, runner.lost) }, [script]);
    add({ method: "passEnv", args: withoutCancelling(passEnv, runner.global.passEnv, runner.lost) }, [script]);
    if (observed.has(script) && runner.sharesResults)
      for (const method of ["cacheable", "portable"] as const) add({ method, args: [], value: true }, [script]);
    if (outputLogs) add({ method: "outputLogs", args: [], value: outputLogs }, [script]);
    if (runsAlone) add({ method: "lock", args: ["serial"] }, [script]);
  }

  const rules = Array.from(users.values(), (each) => ({
    names: patternsFor(each.scripts, [...scripts, ...gathering]),
    calls: [each.call],
  }));
  const variables = (key: "env" | "passEnv"): string[] =>
    withoutCancelling(
      runner.global[key],
      configured.flatMap(({ config }) => config?.[key] ?? []),
      runner.lost,
    );
  const globals: Call[] = [
    inputsCall(runner.global.inputs),
    { method: "inputs.env", args: variables("env") },
    { method: "passEnv", args: variables("passEnv") },
  ];
  const everywhere = { names: ["*"], calls: globals.filter(({ args }) => args.some((arg) => !arg.startsWith("!"))) };
  return groupBy([...rules, everywhere], ({ names }) => names.join("\n"))
    .map((same) => ({ names: same[0]?.names ?? [], calls: same.flatMap(({ calls }) => calls) }))
    .filter(({ calls }) => calls.length > 0);
}

/** The other runners leave out what git ignores, of which installed packages are the bulk. */
function inputsCall(patterns: readonly string[]): Call {
  const isDeep = patterns.some((pattern) => pattern.includes("**"));
  return { method: "inputs.files", args: [...patterns, ...(isDeep ? [`!${ROOT_PREFIX}**/node_modules`] : [])] };
}

/** For scripts of one name with the same entries. */
function dependsOnCall(group: readonly FoundScript[], dependencies: TaskDependencies, runner: RunnerConfig): Call {
  const [first] = group;
  const packages = group.map(({ own }) => own);
  const references = dependencies.translate(first?.config?.dependsOn ?? [], packages);
  const isLocal = (reference: string): boolean => packages.some((own) => dependencies.has(own, reference));
  const isOptional = (reference: string): boolean =>
    isLocal(reference) && !packages.every((own) => dependencies.has(own, reference));

  const isBuild = first?.name === "build" && first.lines[0] !== "wireit";
  if (isBuild && !references.includes("^build") && dependencies.translate(["^build"], packages).length > 0)
    runner.lost.add("a 'build' that does not wait for '^build': here it always does");
  return {
    method: "dependsOn",
    args: references.filter((each) => !isOptional(each) && !(isBuild && each === "^build")),
    optional: references.filter(isOptional),
  };
}

/** Every project gets such a task, also a folder that only holds packages, so any of its own tasks may be missing. */
function gatheringCall(group: readonly FoundScript[], dependencies: TaskDependencies): Call {
  const packages = group.map(({ own }) => own);
  const references = dependencies.translate(group[0]?.config?.dependsOn ?? [], packages);
  const optional = references.filter((reference) => packages.some((own) => dependencies.has(own, reference)));
  return { method: "dependsOn", args: references.filter((each) => !optional.includes(each)), optional };
}

function groupBy<T>(items: readonly T[], keyOf: (item: T) => string): T[][] {
  const groups = new Map<string, T[]>();
  for (const item of items) getOrCreate(groups, keyOf(item), () => []).push(item);
  return [...groups.values()];
}
