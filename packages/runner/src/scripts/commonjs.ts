// What scripts can rely on beyond standard ES modules: `require` for TypeScript, the CommonJS variables in any script,
// and forgiving imports of CommonJS packages.
import Module from "node:module";
import path from "node:path";
import { BuildError, errorCode } from "../support/errors.ts";
import { moduleFile } from "../support/paths.ts";
import { callersOf, isOwnCode } from "./call-stack.ts";
import { RUNNER } from "./packages.ts";
import type { Resolver } from "./resolver.ts";
import { BRIDGE, type Bridge } from "./virtual-modules.ts";

export interface CommonJsHost {
  runner: object;
  resolver: Resolver;
  requireWithTsx(file: string): unknown;
  /** Hears of each file before it is loaded. A file that an ES module imports comes without its `importer`. */
  onRequire(file: string, importer: string | undefined): void;
}

export function supportCommonJs({ runner, resolver, requireWithTsx, onRequire }: CommonJsHost): void {
  const isScript = (file: string | undefined): file is string =>
    file !== undefined && path.isAbsolute(file) && !isOwnCode(file) && resolver.isScript(file);
  const nodeRequire = Module.prototype.require;
  const requireFile = (file: string, importer: string | undefined, parent = new Module(file)): unknown => {
    onRequire(file, importer);
    const needsTsx = resolver.isScript(file) && !file.endsWith(".json") && resolver.formatOf(file) !== "commonjs";
    return needsTsx ? requireWithTsx(file) : nodeRequire.call(parent, file);
  };

  // Every `require`, also one from `createRequire`, ends in this method.
  Module.prototype.require = function (this: Module, specifier: string): unknown {
    if (specifier === RUNNER) return runner;
    const importer = this.filename ? moduleFile(this.filename) : undefined;
    if (!isScript(importer) || Module.isBuiltin(specifier)) return nodeRequire.call(this, specifier);
    try {
      const found = resolver.resolve(specifier, importer);
      const file = "file" in found ? found.file : Module.createRequire(found.from).resolve(specifier);
      return requireFile(file, importer, this);
    } catch (error) {
      const isMissing = errorCode(error) === "MODULE_NOT_FOUND" && !Object.hasOwn(error as object, "specifier");
      throw isMissing ? Object.assign(error as Error, { specifier, importer }) : error;
    }
  } as NodeJS.Require;

  const bridge: Bridge = {
    runner,
    importCommonJs: (file, required, optional) => membersOf(requireFile(file, undefined), file, required, optional),
  };
  Object.defineProperty(globalThis, Symbol.for(BRIDGE), { value: bridge });

  // As globals, these need no change to a script's text, and give way to a script's own variable of the same name.
  const variables = { require: Module.createRequire, __filename: String, __dirname: path.dirname };
  for (const [name, valueFor] of Object.entries(variables)) {
    const earlier: unknown = Reflect.get(globalThis, name);
    const get = (): unknown => {
      const file = callersOf(get, 1)[0]?.file;
      return isScript(file) ? valueFor(file) : earlier;
    };
    const set = (value: unknown): unknown => Object.defineProperty(globalThis, name, { value, writable: true });
    Object.defineProperty(globalThis, name, { get, set, configurable: true });
  }
}

function membersOf(
  exports: unknown,
  file: string,
  required: readonly string[],
  optional: readonly string[],
): unknown[] {
  const members = Object(exports) as Record<string, unknown>;
  const missing = required.find((name) => !(name in members));
  if (missing) throw new BuildError(`${file} does not provide an export named '${missing}'`);
  return [...required, ...optional].map((name) => {
    if (name === "default") return members.__esModule && name in members ? members.default : exports;
    const value = members[name];
    // The exports may be an instance of a class, whose methods need their `this`.
    return typeof value === "function" && !Object.hasOwn(members, name) ? value.bind(members) : value;
  });
}

/**
 * tsx wraps the functions that a function declares in calls of a helper, `__name`. The text of the outer function could
 * then not run in a worker or a browser, so those calls are neutralized in the text that `toString` gives.
 */
export function keepFunctionTextsPortable(): void {
  Function.prototype.toString = new Proxy(Function.prototype.toString, {
    apply: (original, self) => String(Reflect.apply(original, self, [])).replace(/(?<![\w$.])__name\d*\(/g, "(f=>f)("),
  });
}
