import { BuildError, type Project, type PropertyValue } from "@tsbuild/runner";
import { attempt } from "./attempt.ts";
import { type Choice, PLUGIN_ID } from "./choice.ts";
import { formatComparison } from "./comparison-table.ts";
import { environmentFilesOf, findEnvironments } from "./discovery.ts";
import { derivationFor, layersFor } from "./layers.ts";
import { warnOfMisplacedSecrets } from "./secret-warnings.ts";

const MASK = "******";

export function registerEnvironments(project: Project, choice: Choice): void {
  project.tasks.register("environments", (task) => {
    task.group = "help";
    task.description = "Compares the properties of every environment.";
    task.coversSubprojects = true;
    const json = task.option("json", {
      type: "boolean",
      description: "Print JSON, with whole values and their origins.",
    });
    const showSecrets = task.option("show-secrets", { type: "boolean", description: "Do not mask secrets." });
    task.machineReadable = json;

    task.doLast(({ logger }) => {
      const found = findEnvironments(project, choice);
      const isOwnColumn = found.length === 0 || choice.environment.includes(",");
      const environments = [...new Set(isOwnColumn ? [...found, choice.environment] : found)];
      const columns = environments.map((environment) => valuesIn(project, { ...choice, environment }));
      const names = [...new Set(columns.flatMap((column) => [...column.keys()]))]
        .filter((name) => name !== choice.environmentProperty)
        .sort();
      const problems = new Set<string>();
      const shown = (each: PropertyValue): string => {
        if (each.secret && !showSecrets()) return MASK;
        const value = attempt(() => each.value);
        if (typeof value === "string") return showSecrets() ? value : project.properties.mask(each.name, value);
        problems.add(value.message);
        return "(unavailable)";
      };
      const rows = names.map((name) => {
        const values = columns.map((column) => column.get(name));
        return {
          name: showSecrets() ? name : project.properties.maskName(name),
          values,
          cells: values.map((each) => each && shown(each)),
          differs: new Set(values.flatMap((each) => (each ? identityOf(each) : []))).size > 1,
        };
      });
      for (const problem of problems) logger.warn("%s", problem);

      // Each value is masked already. Masking the whole again as free text could break the JSON.
      if (!json())
        return logger.reveal(
          "%s",
          [formatComparison(environments, rows), ...pointersBelow(project, choice)].join("\n"),
        );
      const properties = rows.map(({ name, values, cells, differs }) => {
        const byEnvironment = values.map((each, index) => [
          environments[index],
          each ? { value: cells[index], origin: each.origin } : null,
        ]);
        return [
          name,
          {
            differs,
            missingFrom: environments.filter((_, index) => !values[index]),
            values: Object.fromEntries(byEnvironment),
          },
        ];
      });
      logger.reveal("%s", JSON.stringify({ environments, properties: Object.fromEntries(properties) }, null, 2));
    });
  });
}

/** No script runs for this, so it also works for an environment whose gaps would make one fail. */
function valuesIn(project: Project, choice: Choice): Map<string, PropertyValue> {
  const { properties, descriptor, build, logger } = project;
  const layers = properties.preview(PLUGIN_ID, layersFor(descriptor, build, choice), derivationFor(choice));
  warnOfMisplacedSecrets(project, layers);
  return new Map(
    layers.flatMap(({ values }) => {
      const entries = attempt(() => [...values]);
      if (!(entries instanceof BuildError)) return entries;
      logger.warn("%s", `Some properties are not listed. ${entries.message}`);
      return [];
    }),
  );
}

/** Values that cannot be had count as the same if they come from the same line. No script's function is called. */
function identityOf(each: PropertyValue): string {
  if (needsFunction(each)) return each.origin;
  const value = attempt(() => each.value);
  return typeof value === "string" ? value : each.origin;
}

function needsFunction(whole: PropertyValue): boolean {
  const parts = new Set([whole]);
  for (const part of parts) for (const each of part.builtFrom ?? []) parts.add(each);
  return [...parts].some(({ provided }) => provided);
}

function pointersBelow(project: Project, choice: Choice): string[] {
  const below = project.descriptor.subtree
    .slice(1)
    .filter((descriptor) => environmentFilesOf(descriptor, choice).length > 0);
  return below.length === 0
    ? []
    : [
        "",
        "These projects have environment files of their own:",
        ...below.map(({ path }) => `  tsbuild ${path}:environments`),
      ];
}
