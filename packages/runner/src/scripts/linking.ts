import { types } from "node:util";

type Getters = Record<string, () => unknown>;

/** The exports of an ES module. It exists before the module runs, so that a cycle of imports can hold on to it. */
export function createNamespace(): object {
  const namespace = Object.create(null, MARKS);
  NAMESPACES.set(namespace, namespace);
  return namespace;
}

const MARKS = { __esModule: { value: true }, [Symbol.toStringTag]: { value: "Module" } };

/** By the value that `require` gives. */
const NAMESPACES = new WeakMap<object, object>();

/** What `import * as` gives for a module of which `require` gives `exports`. */
export function namespaceOf(exports: unknown): object {
  if (Object(exports) !== exports) return publish(createNamespace(), { default: () => exports });
  const members = exports as Record<string, unknown>;
  let namespace = NAMESPACES.get(members);
  if (namespace) return namespace;
  if (types.isModuleNamespaceObject(members)) return members;
  // Node always takes the exports for the default. Scripts also get the default of an ES module compiled to CommonJS.
  const hasOwnDefault = members.__esModule && "default" in members;
  namespace = publish(createNamespace(), { default: () => (hasOwnDefault ? members.default : members) });
  // The exports may be an instance, whose methods a script imports by name.
  Object.setPrototypeOf(namespace, Object.getPrototypeOf(members));
  NAMESPACES.set(members, namespace);
  return exportAll(namespace, members);
}

export function publish(namespace: object, getters: Getters): object {
  for (const name in getters)
    Object.defineProperty(namespace, name, {
      get: getters[name] as () => unknown,
      enumerable: true,
      configurable: true,
    });
  return namespace;
}

/** `export * from`, which neither takes the default nor replaces a name. */
export function exportAll(namespace: object, from: Record<string, unknown>): object {
  for (const name of Object(from) === from ? Object.getOwnPropertyNames(from) : []) {
    if (name === "default" || Object.hasOwn(namespace, name)) continue;
    const enumerable = Object.prototype.propertyIsEnumerable.call(from, name);
    Object.defineProperty(namespace, name, { get: () => from[name], enumerable, configurable: true });
  }
  return namespace;
}

/** esbuild has to make up a name for `export default function () {}`. */
export function nameDefaultExport(namespace: object, code: string): void {
  const [, madeUp] = /\bdefault"?\]?: \(\) => ((?:_|stdin)_default)\b/.exec(code) ?? [];
  const exported = madeUp && (namespace as { default?: unknown }).default;
  if (typeof exported === "function" && exported.name === madeUp)
    Object.defineProperty(exported, "name", { value: "default" });
}
