import type { Project, PropertyValue } from "@tsbuild/runner";
import { type Choice, PLUGIN_ID } from "./choice.ts";
import { formatComparison } from "./comparison-table.ts";
import { environmentDirOf, findEnvironments, namesIn } from "./discovery.ts";
import { layersFor } from "./layers.ts";
import { warnOfTrackedSecrets } from "./tracked-secrets.ts";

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
      const environments = found.length > 0 ? found : [choice.environment];
      const columns = environments.map((environment) => valuesIn(project, { ...choice, environment }));
      const names = [...new Set(columns.flatMap((column) => [...column.keys()]))]
        .filter((name) => name !== choice.environmentProperty)
        .sort();
      const shown = ({ name, value }: PropertyValue): string =>
        showSecrets() ? value : project.properties.mask(name, value);
      const rows = names.map((name) => {
        const values = columns.map((column) => column.get(name));
        return {
          name: showSecrets() ? name : project.properties.maskName(name),
          values,
          cells: values.map((each) => each && shown(each)),
          differs: new Set(values.flatMap((each) => each?.value ?? [])).size > 1,
        };
      });

      // Each value is masked already. Masking the whole again as free text could break the JSON.
      if (!json())
        return logger.reveal(
          "%s",
          [formatComparison(environments, rows), ...pointersBelow(project, choice)].join("\n"),
        );
      const properties = rows.map(({ name, values, differs }) => {
        const byEnvironment = values.map((each, index) => [
          environments[index],
          each ? { value: shown(each), origin: each.origin } : null,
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
  const layers = project.properties.preview(PLUGIN_ID, layersFor(project.descriptor, project.build.userHome, choice));
  warnOfTrackedSecrets(project, layers);
  return new Map(layers.flatMap(({ values }) => [...values]));
}

function pointersBelow(project: Project, choice: Choice): string[] {
  const below = project.descriptor.subtree
    .slice(1)
    .filter((descriptor) => namesIn(environmentDirOf(descriptor, choice)).length > 0);
  return below.length === 0
    ? []
    : [
        "",
        "These projects have environment files of their own:",
        ...below.map(({ path }) => `  tsbuild ${path}:environments`),
      ];
}
