import type { PropertyValue } from "../../text/properties/layer.ts";
import { onDemand } from "../../text/properties/on-demand.ts";
import type { Stack } from "../../text/properties/property-sources.ts";

/**
 * Rewrites values after all layers. It returns nothing for a value that stays as it is, or else a function that builds
 * the new one when that is first needed. Whatever this gets from `read` is what the value was built from.
 */
export type Derivation = (
  written: PropertyValue,
) => ((read: (name: string) => string | undefined) => string) | undefined;

export interface DerivationTools {
  /** What `setProperty` has set, which beats every layer. */
  scripted: ReadonlyMap<string, PropertyValue>;
  isSecret(name: string, value: string): boolean;
  onBuilt(name: string, value: string, isSecret: boolean): void;
}

/** The same stack, with the values that `derive` takes on in the place of the written ones. */
export function deriveStack(stack: Stack, derive: Derivation, { scripted, isSecret, onBuilt }: DerivationTools): Stack {
  const layers = stack.layers.map((layer) =>
    layer.hidesNames ? layer : { ...layer, values: deriveAll(layer.values) },
  );
  return { layers, systemProperties: deriveAll(stack.systemProperties) };

  function deriveAll(values: ReadonlyMap<string, PropertyValue>): ReadonlyMap<string, PropertyValue> {
    return values.size === 0 ? values : new Map(Array.from(values, ([name, each]) => [name, deriveOne(each)]));
  }

  function deriveOne(written: PropertyValue): PropertyValue {
    const build = derive(written);
    if (!build) return written;
    const parts = new Set<PropertyValue>();
    let secret = written.secret ?? false;
    const read = (name: string): string | undefined => {
      const part = scripted.get(name) ?? layers.findLast(({ values }) => values.has(name))?.values.get(name);
      if (!part) return undefined;
      parts.add(part);
      // Asked first, so that a value is known to be secret even when its secret cannot be had.
      secret ||= part.secret ?? false;
      secret ||= isSecret(name, part.value);
      return part.value;
    };
    const compute = onDemand(() => {
      const value = build(read);
      onBuilt(written.name, value, secret);
      return value;
    });
    const attempt = (): void => {
      try {
        compute();
      } catch {
        // Whoever reads the value is told.
      }
    };
    return {
      ...written,
      template: written.value,
      get value() {
        return compute();
      },
      get secret() {
        attempt();
        return secret;
      },
      get builtFrom() {
        attempt();
        return [...parts];
      },
    };
  }
}
