import type { Task } from "../../model/task/task.ts";
import type { Plan, TaskNode } from "../../phases/planning/plan.ts";
import { planTasks } from "../../phases/planning/planner.ts";
import { REST_OPTION } from "../../phases/planning/selection.ts";
import { UsageError } from "../../support/errors.ts";
import type { ReportTools } from "./report-tools.ts";
import { drawTree } from "./tree.ts";

const RELATIONS = {
  dependsOn: "dependencies",
  mustRunAfter: "mustRunAfter",
  shouldRunAfter: "shouldRunAfter",
  finalizedBy: "finalizers",
} as const;

function edgesOf(plan: Plan): { from: TaskNode; to: TaskNode; relation: string }[] {
  return plan.flatMap((from) =>
    Object.keys(RELATIONS).flatMap((relation) => targetsOf(from, relation).map((to) => ({ from, to, relation }))),
  );
}

function targetsOf(node: TaskNode, relation: string): TaskNode[] {
  const targets = node[RELATIONS[relation as keyof typeof RELATIONS]];
  return relation === "shouldRunAfter" ? targets.filter((each) => !node.dependencies.includes(each)) : targets;
}

const FORMATS = {
  tree(plan: Plan): string[] {
    const notes = (node: TaskNode): string[] =>
      (["mustRunAfter", "shouldRunAfter", "finalizedBy"] as const).flatMap((relation) => {
        const targets = targetsOf(node, relation).map(({ state }) => state.id);
        return targets.length > 0 ? [`${relation} ${targets.join(", ")}`] : [];
      });
    return drawTree(
      plan.filter(({ isNamed }) => isNamed),
      {
        label: (node) => (notes(node).length > 0 ? `${node.state.id}  [${notes(node).join("; ")}]` : node.state.id),
        children: ({ dependencies, finalizers }) => [...dependencies, ...finalizers],
      },
    );
  },
  mermaid: (plan: Plan): string[] => [
    "flowchart TD",
    ...plan.map(
      ({ index, state }) => `  t${index}["${state.id.replace(/["<>#&`]/g, (each) => `#${each.charCodeAt(0)};`)}"]`,
    ),
    ...edgesOf(plan).map(
      ({ from, to, relation }) =>
        `  t${from.index} ${relation === "dependsOn" ? "-->" : `-. ${relation} .->`} t${to.index}`,
    ),
  ],
  dot: (plan: Plan): string[] => [
    "digraph tasks {",
    ...plan.map(({ state }) => `  ${JSON.stringify(state.id)};`),
    ...edgesOf(plan).map(({ from, to, relation }) => {
      const style = relation === "dependsOn" ? "" : ` [style=dashed, label="${relation}"]`;
      return `  ${JSON.stringify(from.state.id)} -> ${JSON.stringify(to.state.id)}${style};`;
    }),
    "}",
  ],
  json(plan: Plan): string[] {
    const tasks = plan.map((node) => ({
      path: node.state.id,
      ...Object.fromEntries(
        Object.keys(RELATIONS).map((relation) => [relation, targetsOf(node, relation).map(({ state }) => state.id)]),
      ),
    }));
    return [JSON.stringify({ tasks }, null, 2)];
  },
};

export function configureGraph(task: Task, { planner }: ReportTools): void {
  const format = task.option("format", {
    choices: ["tree", "mermaid", "dot", "json"],
    default: "tree",
    description: "How to draw it.",
  });
  const json = task.option("json", { type: "boolean", description: "The same as --format=json." });
  const words = task.option(REST_OPTION, {
    type: "list",
    description: "The tasks to draw. Any words after 'graph' count as these.",
  });
  task.machineReadable = () => json() || format() !== "tree";
  task.doLast(async ({ logger }) => {
    const selection = words().length > 0 ? words() : task.project.declarations.defaultTasks;
    if (selection.length === 0)
      throw new UsageError("graph needs the tasks to draw.", { remedy: "Name them after it: tsbuild graph build" });
    logger.quiet("%s", FORMATS[json() ? "json" : format()](await planTasks(selection, planner(), false)).join("\n"));
  });
}
