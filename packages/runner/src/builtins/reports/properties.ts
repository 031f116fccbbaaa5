import type { Task } from "../../model/task/task.ts";
import { BuildError } from "../../support/errors.ts";
import { didYouMean } from "../../support/suggest.ts";
import { alignColumns, compareText } from "../../support/text.ts";
import type { PropertyValue } from "../../text/properties/layer.ts";

export function configureProperties(task: Task): void {
  const only = task.option("property", { description: "Show this property, with every value that it beat." });
  const json = task.option("json", { type: "boolean", description: "Print JSON." });
  const showSecrets = task.option("show-secrets", { type: "boolean", description: "Do not mask secrets." });
  task.machineReadable = json;
  task.doLast(({ logger }) => {
    const { properties } = task.project;
    const shown = ({ name, value }: PropertyValue): string => (showSecrets() ? value : properties.mask(name, value));
    const label = ({ name }: PropertyValue): string => (showSecrets() ? name : properties.maskName(name));
    const asData = (each: PropertyValue): object => ({ value: shown(each), origin: each.origin });
    // Values are masked one by one, so the report must not be masked again as free text, which could break its JSON.
    const print = (report: string[] | object): void =>
      logger.reveal("%s", Array.isArray(report) ? report.join("\n") : JSON.stringify(report, null, 2));
    const winners = new Map(properties.layers().flatMap(({ values }) => [...values]));

    const name = only();
    if (name === undefined) {
      const sorted = [...winners.values()].sort((a, b) => compareText(a.name, b.name));
      if (json())
        return print(
          Object.fromEntries(
            sorted.map((each) => [
              label(each),
              { ...asData(each), secret: properties.isSecret(each.name, each.value) },
            ]),
          ),
        );
      return print(
        sorted.length === 0
          ? ["There are no properties."]
          : alignColumns(sorted.map((each) => [visible(label(each)), visible(shown(each)), each.origin])),
      );
    }
    const [winner, ...beaten] = properties.explain(name);
    if (!winner) {
      throw new BuildError(`The property '${name}' is not set.${didYouMean(name, winners.keys())}`, {
        remedy: "Run 'tsbuild properties' to list those that are.",
      });
    }
    if (json())
      return print({
        [name]: { ...asData(winner), secret: properties.isSecret(name, winner.value), beats: beaten.map(asData) },
      });
    print(
      alignColumns(
        [winner, ...beaten].map((each) => [each === winner ? name : "  beats", visible(shown(each)), each.origin]),
      ),
    );
  });
}

/** Quotes a value whose ends or characters could not be seen otherwise. */
function visible(value: string): string {
  return /^$|^\s|\s$|\p{Cc}/u.test(value) ? JSON.stringify(value) : value;
}
