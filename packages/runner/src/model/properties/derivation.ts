import { type PropertyLayer, type PropertyValue, withChanges } from "../../text/properties/layer.ts";
import { onDemand } from "../../text/properties/on-demand.ts";
import type { Stack } from "../../text/properties/property-sources.ts";
import { MASK } from "../../text/secrets/masker.ts";

/**
 * Gives the value of a property. A value's own name means the value that it overrides. With `orVariable`, the
 * process's variable stands in for a name that is no property, and comes first for the value's own name.
 */
type Read = (name: string, options?: { orVariable?: boolean }) => string | undefined;

/**
 * Rewrites values after all layers. It returns nothing for a value that stays as it is, or else a function that computes
 * the new one when that is first needed. Whatever this gets from `read` is what the value was built from. For a
 * listing, the function is also called with a `read` that gives a mask in the place of each secret.
 */
export type Derivation = (written: PropertyValue) => ((read: Read) => string) | undefined;

export interface DerivationTools {
  /** What `setProperty` has set, which overrides every layer. */
  scripted: ReadonlyMap<string, PropertyValue>;
  variable(name: string): PropertyValue | undefined;
  isSecret(name: string, value: string): boolean;
  onRead(name: string): void;
  onBuilt(name: string, value: string, isSecret: boolean): void;
}

export function findIn(layers: readonly PropertyLayer[], name: string): PropertyValue | undefined {
  return layers.findLast(({ values }) => values.has(name))?.values.get(name);
}

/** The same stack, with the values that `derive` takes on in the place of the written ones. */
export function deriveStack(stack: Stack, derive: Derivation, tools: DerivationTools): Stack {
  const layers = stack.layers.map((layer, position) =>
    layer.hidesNames ? layer : { ...layer, values: deriveAll(layer.values, position) },
  );
  return { layers, systemProperties: deriveAll(stack.systemProperties, undefined) };

  /** System properties have no `position` among the layers. */
  function deriveAll(values: PropertyLayer["values"], position: number | undefined): PropertyLayer["values"] {
    if (values.size === 0) return values;
    return new Map(Array.from(values, ([name, each]) => [name, deriveOne(each, position)]));
  }

  function deriveOne(written: PropertyValue, position: number | undefined): PropertyValue {
    const build = derive(written);
    if (!build) return written;
    const buildWith = (textOf: (part: PropertyValue) => string): string =>
      build((name, { orVariable = false } = {}) => {
        const variable = (): PropertyValue | undefined => (orVariable ? tools.variable(name) : undefined);
        const part =
          name === written.name && position !== undefined
            ? (variable() ?? findIn(layers.slice(0, position), name))
            : (tools.scripted.get(name) ?? findIn(layers, name) ?? variable());
        return part && textOf(part);
      });

    // This reads no secret, so that a listing needs neither a key nor a vault.
    const inspect = onDemand(() => {
      const parts = new Set<PropertyValue>();
      let secret = written.secret ?? false;
      try {
        buildWith((part) => {
          parts.add(part);
          secret ||= part.secret || tools.isSecret(part.name, part.value);
          return part.secret ? MASK : part.value;
        });
      } catch {
        // Whoever reads the value gets the error.
      }
      return { secret, parts: [...parts] };
    });
    const compute = onDemand(() => {
      const value = buildWith((part) => {
        tools.onRead(part.name);
        return part.value;
      });
      tools.onBuilt(written.name, value, inspect().secret);
      return value;
    });
    return withChanges(written, {
      template: written.provided ? MASK : written.value,
      get value() {
        return compute();
      },
      get secret() {
        return inspect().secret;
      },
      get builtFrom() {
        return inspect().parts;
      },
    });
  }
}
