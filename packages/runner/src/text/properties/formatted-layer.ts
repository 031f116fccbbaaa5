import type { PropertyEntry, PropertyFile, PropertyFormat } from "./format.ts";
import type { PropertyLayer, PropertyValue } from "./layer.ts";
import { mapOnDemand, onDemand } from "./on-demand.ts";

export interface FormatListener {
  /** Hears of each value before anything else can see it. */
  onValue(name: string, value: string): void;
  /** Hears that a deferred value or list of names is about to be computed. */
  onCompute(): void;
}

/** The layer of a file that a plugin parses. */
export function formattedLayer(
  file: PropertyFile,
  format: PropertyFormat,
  { onValue, onCompute }: FormatListener,
): PropertyLayer {
  function valueFrom({ value, ...entry }: PropertyEntry): PropertyValue {
    const { name, line } = entry;
    const place = { ...entry, file: file.path, origin: `${file.name}:${line}`, secret: format.secret ?? false };
    if (typeof value === "string") {
      onValue(name, value);
      return { ...place, value };
    }
    const compute = onDemand(() => {
      onCompute();
      const text = value();
      onValue(name, text);
      return text;
    });
    return {
      ...place,
      get value() {
        return compute();
      },
    };
  }
  const mapOf = (entries: readonly PropertyEntry[]): Map<string, PropertyValue> =>
    new Map(entries.map((entry) => [entry.name, valueFrom(entry)]));

  const layer = { kind: "file", file: file.path, format: format.id } as const;
  const entries = format.parse(file);
  if (typeof entries !== "function") return { ...layer, values: mapOf(entries) };
  const values = mapOnDemand(() => {
    onCompute();
    return mapOf(entries());
  });
  return { ...layer, values, hidesNames: true };
}
