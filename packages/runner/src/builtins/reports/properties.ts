import type { Logger } from "../../model/logger.ts";
import { untracked } from "../../model/scope.ts";
import type { Task } from "../../model/task/task.ts";
import { BuildError } from "../../support/errors.ts";
import { didYouMean } from "../../support/suggest.ts";
import { alignColumns, compareText } from "../../support/text.ts";
import type { PropertyLayer, PropertyValue } from "../../text/properties/layer.ts";
import { MASK } from "../../text/secrets/masker.ts";

export function configureProperties(task: Task): void {
  const only = task.option("property", {
    description: "Show this property, with the values that it overrides and what it was built from.",
  });
  const json = task.option("json", { type: "boolean", description: "Print JSON." });
  const showSecrets = task.option("show-secrets", { type: "boolean", description: "Do not mask secrets." });
  task.machineReadable = json;
  const reportOf = (logger: Logger): string[] | object => {
    const { properties } = task.project;
    // A value that is secret by its origin is not read, so no key is needed to list it.
    const shown = (each: PropertyValue): string =>
      showSecrets() ? each.value : each.secret ? MASK : properties.mask(each.name, each.value);
    const label = ({ name }: PropertyValue): string => (showSecrets() ? name : properties.maskName(name));
    const row = (heading: string, each: PropertyValue): string[] => [heading, visible(shown(each)), each.origin];
    const asData = (each: PropertyValue): object => ({ value: shown(each), origin: each.origin });
    const withSecrecy = (each: PropertyValue): object => ({
      ...asData(each),
      secret: each.secret || properties.isSecret(each.name, each.value),
    });

    const name = only();
    if (name === undefined) {
      const winners = new Map(properties.layers().flatMap((layer) => entriesOf(layer, logger)));
      const sorted = [...winners.values()].sort((a, b) => compareText(a.name, b.name));
      if (json()) return Object.fromEntries(sorted.map((each) => [label(each), withSecrecy(each)]));
      if (sorted.length === 0) return ["There are no properties."];
      return alignColumns(sorted.map((each) => row(visible(label(each)), each)));
    }

    const [winner, ...others] = properties.explain(name);
    if (!winner) {
      const names = properties.layers().flatMap(({ values }) => [...values.keys()]);
      throw new BuildError(`The property '${name}' is not set.${didYouMean(name, names)}`, {
        remedy: "Run 'tsbuild properties' to list those that are.",
      });
    }
    const overridden = others.map(asWritten);
    const parts = partsOf(winner);
    if (json()) {
      const builtFrom = parts.map((each) => ({ name: each.name, ...asData(each) }));
      return {
        [name]: { ...withSecrecy(winner), ...(winner.builtFrom && { builtFrom }), beats: overridden.map(asData) },
      };
    }
    return alignColumns([
      row(name, winner),
      ...parts.map((each) => row(`  built from ${each.name}`, each)),
      ...overridden.map((each) => row("  overrides", each)),
    ]);
  };
  task.doLast(({ logger }) => {
    // Tracking a read computes its value, which would run sops or a script's function for a value that stays masked.
    const report = untracked(() => reportOf(logger));
    // Values are masked one by one, so the report must not be masked again as free text, which could break its JSON.
    logger.reveal("%s", Array.isArray(report) ? report.join("\n") : JSON.stringify(report, null, 2));
  });
}

function entriesOf({ values }: PropertyLayer, logger: Logger): [string, PropertyValue][] {
  try {
    return [...values];
  } catch (error) {
    if (!(error instanceof BuildError)) throw error;
    logger.warn("%s", `Some properties are not listed. ${error.message}`);
    return [];
  }
}

/** What it was built from, directly or not, each once. */
function partsOf(whole: PropertyValue): PropertyValue[] {
  const parts = new Set(whole.builtFrom);
  for (const part of parts) for (const each of part.builtFrom ?? []) parts.add(each);
  return [...parts];
}

/** An overridden value is never interpolated, and perhaps could not be. */
function asWritten(each: PropertyValue): PropertyValue {
  return each.template === undefined ? each : { name: each.name, value: each.template, origin: each.origin };
}

/** Quotes a value whose ends or characters could not be seen otherwise. */
function visible(value: string): string {
  return /^$|^\s|\s$|\p{Cc}/u.test(value) ? JSON.stringify(value) : value;
}
