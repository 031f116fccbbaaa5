import { inspect, promisify } from "node:util";
import { loadLibrary } from "../support/installation.ts";
import { getOrCreate, memoize } from "../support/lazy.ts";
import { IMPURE_GLOBALS, isPure, LOCALE_VARIABLES, usesLocale } from "./purity.ts";

export interface UntrackedUse {
  /** An absolute path. */
  script: string;
  /** What it did, to follow its name in a sentence: "called fs.readFileSync()". */
  why: string;
}

/** What a script's code finds in place of the global object. */
export interface Globals {
  scope: object;
  /** Apart from the others, so that a loop does not pay for each use of it. */
  Math: Math;
}

/** What `import`, `await` and `instanceof` probe, and the methods that go on to call the view itself. */
const HARMLESS_KEYS = new Set<string | symbol>([
  ...["__esModule", "then", "prototype", "name", "length", Symbol.hasInstance],
  ...["bind", "call", "apply"],
]);

/**
 * Notices when a script's code, outside any task's actions, looks at something that no fingerprint covers. Scripts get
 * views of Node's modules and globals, and nothing real is patched: the runner and installed packages are not affected,
 * and an action is handed the real thing as soon as it asks a view for a member.
 */
export class Surveillance {
  /** The first. */
  untrackedUse: UntrackedUse | undefined;
  readonly variablesRead = new Set<string>();
  readonly #isInAction: () => boolean;
  readonly #views = new Map<object, object>();
  readonly #originals = new WeakMap<object, object>();
  readonly #moduleViews = new Map<object, object>();
  /** Those that have been given a view. */
  readonly #scripts = new Set<string>();

  constructor(isInAction: () => boolean) {
    this.#isInAction = isInAction;
  }

  note(why: string, script?: string): void {
    if (this.untrackedUse || this.#isInAction()) return;
    this.untrackedUse = { script: script ?? this.#callingScript(), why };
  }

  /** One of Node's modules. What `createRequire` loads has to be known too, so scripts are given another. */
  builtin(specifier: string, script: string, createRequire: (base: string | URL) => unknown): unknown {
    const name = specifier.replace(/^node:/, "");
    const real = loadLibrary<object>(specifier);
    if (isPure(name)) return real;
    this.#scripts.add(script);
    const view = this.#view(real, name);
    if (name !== "module") return view;
    const get = (_: object, key: string | symbol): unknown =>
      key === "createRequire" ? createRequire : Reflect.get(view, key);
    return getOrCreate(this.#moduleViews, createRequire, () => new Proxy(view, { get }));
  }

  globals(script: string, code: string): Globals {
    this.#scripts.add(script);
    if (usesLocale(code)) for (const name of LOCALE_VARIABLES) this.variablesRead.add(name);
    return this.#globals();
  }

  readonly #globals = memoize((): Globals => {
    const scope = Object.create(null);
    for (const name of IMPURE_GLOBALS.filter((each) => each in globalThis)) {
      const set = (value: unknown): boolean => this.#change(name, () => Reflect.set(globalThis, name, value));
      Object.defineProperty(scope, name, { get: () => this.#global(name), set });
    }
    const random = (): number => {
      this.note("called Math.random()");
      return Math.random();
    };
    const members = Object.getOwnPropertyDescriptors(Math);
    return {
      scope,
      Math: Object.defineProperties({}, { ...members, random: { ...members.random, value: random } }) as Math,
    };
  });

  #global(name: string): unknown {
    const real = Reflect.get(globalThis, name);
    if (this.#isInAction()) return real;
    if (name === "process") return this.#view(real, name);
    if (real === globalThis) return this.#globalObject();
    this.note(`used ${name}`);
    return real;
  }

  readonly #globalObject = memoize(
    (): object =>
      new Proxy(globalThis, {
        get: (real, key) => {
          if (key === "Math") return this.#globals().Math;
          return IMPURE_GLOBALS.includes(key as string) ? this.#global(key as string) : Reflect.get(real, key);
        },
        set: (real, key, value) => Reflect.set(real, key, value),
      }),
  );

  #view(real: object, name: string): object {
    return getOrCreate(this.#views, real, () => {
      if (Object.hasOwn(real, promisify.custom)) return this.#promisifiable(real, name);
      const changes: ProxyHandler<object> = {
        set: (_, key, value) => this.#change(name, () => Reflect.set(real, key, this.#original(value))),
        defineProperty: (_, key, how) => this.#change(name, () => Reflect.defineProperty(real, key, how)),
        deleteProperty: (_, key) => this.#change(name, () => Reflect.deleteProperty(real, key)),
      };
      // `console.log` looks past a proxy, at its target.
      const view: object =
        name === "process.env"
          ? new Proxy({ [inspect.custom]: () => ({ ...view }) }, { ...changes, ...this.#variableTraps(real) })
          : new Proxy(real, { ...changes, ...this.#memberTraps(name) });
      this.#originals.set(view, real);
      return view;
    });
  }

  /** A proxy would have to hand `promisify` the real function. */
  #promisifiable(real: object, name: string): object {
    const wrap =
      (fn: unknown) =>
      (...args: unknown[]): unknown => {
        this.note(`called ${name}()`);
        return Reflect.apply(fn as () => unknown, undefined, args);
      };
    const promised = { value: wrap(Reflect.get(real, promisify.custom)) };
    return Object.defineProperties(wrap(real), {
      ...Object.getOwnPropertyDescriptors(real),
      [promisify.custom]: promised,
    });
  }

  #memberTraps(name: string): ProxyHandler<object> {
    return {
      get: (real, key) => this.#member(real, key, name),
      apply: (real, self, args) => {
        this.note(`called ${name}()`);
        return Reflect.apply(real as () => unknown, this.#original(self), args);
      },
      construct: (real, args, target) => {
        this.note(`called new ${name}()`);
        return Reflect.construct(real as () => unknown, args, this.#original(target) as () => unknown);
      },
    };
  }

  #member(owner: object, key: string | symbol, ownerName: string): unknown {
    const value = Reflect.get(owner, key);
    if (this.#isInAction() || HARMLESS_KEYS.has(key)) return value;
    const name = `${ownerName}.${String(key)}`;
    if (isPure(name)) return value;
    const own = Reflect.getOwnPropertyDescriptor(owner, key);
    // A proxy has to give a constant member as it is.
    const canBeViewed = own?.configurable !== false || own.writable !== false;
    // Taking a function is not yet calling it.
    if (canBeViewed && (typeof value === "function" || /^(?:process\.env|\w+\.promises)$/.test(name)))
      return this.#view(value, name);
    if (typeof key === "string" || typeof value === "function") this.note(`read ${name}`);
    return value;
  }

  #variableTraps(real: object): ProxyHandler<object> {
    const reading =
      <T>(read: (real: object, key: string | symbol) => T) =>
      (_: object, key: string | symbol): T => {
        if (typeof key === "string" && !this.#isInAction()) this.variablesRead.add(key);
        return read(real, key);
      };
    return {
      get: reading(Reflect.get),
      has: reading(Reflect.has),
      getOwnPropertyDescriptor: reading(Reflect.getOwnPropertyDescriptor),
      ownKeys: () => {
        this.note("listed process.env");
        return Reflect.ownKeys(real);
      },
    };
  }

  /** None may be on the stack, as when one hands `process.cwd` to the runner. */
  #callingScript(): string {
    const frames = String(new Error().stack).matchAll(/^\s+at (?:.*? \(|async )?(.+):\d+:\d+\)?$/gm);
    const files = Array.from(frames, ([, file = ""]) => file);
    return files.find((file) => this.#scripts.has(file)) ?? [...this.#scripts].at(-1) ?? "";
  }

  #change(name: string, change: () => boolean): boolean {
    this.note(`changed ${name}`);
    return change();
  }

  #original(value: unknown): unknown {
    return this.#originals.get(value as object) ?? value;
  }
}
