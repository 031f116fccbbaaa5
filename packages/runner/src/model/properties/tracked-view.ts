import { BuildError } from "../../support/errors.ts";
import { evaluate, type Lazy } from "../../support/lazy.ts";
import { isOrdinaryName } from "../../text/tokens/token-scanner.ts";
import { untracked } from "../scope.ts";
import { orUnavailable, recordAttempt } from "./reads.ts";

const VIEW = Symbol("tracked view");

/** Names under which a view answers questions about itself. */
export const ALL_NAMES = "\0names";
export const UNUSUAL_NAMES = "\0unusual names";
export const EVERYTHING = "\0everything";

export type ViewEntries = Iterable<readonly [string, Lazy<string>]>;

/** A record whose reads, of present and absent names alike, become inputs of the task that makes them. */
export class TrackedView {
  readonly #kind: string;
  readonly #owner: string;
  readonly #compute: () => ViewEntries;
  #values: Map<string, Lazy<string>> | undefined;

  constructor(kind: string, owner: string, compute: () => ViewEntries) {
    this.#kind = kind;
    this.#owner = owner;
    this.#compute = compute;
  }

  static behind(record: object): TrackedView | undefined {
    return (record as { [VIEW]?: TrackedView })[VIEW];
  }

  /** Reading these is not tracked. */
  get values(): ReadonlyMap<string, Lazy<string>> {
    this.#values ??= untracked(() => new Map(this.#compute()));
    return this.#values;
  }

  invalidate(): void {
    this.#values = undefined;
  }

  lookup(name: string): string | undefined {
    if (name === EVERYTHING)
      return [...this.values].flatMap(([each, value]) => [each, orUnavailable(() => evaluate(value))]).join("\n");
    if (name === ALL_NAMES) return [...this.values.keys()].join("\n");
    if (name !== UNUSUAL_NAMES) return evaluate(this.values.get(name));
    return [...this.values.keys()].filter((each) => !isOrdinaryName(each)).join("\n");
  }

  read(name: string): string | undefined {
    return recordAttempt({ kind: this.#kind, owner: this.#owner, name }, () => this.lookup(name));
  }

  asRecord(): Readonly<Record<string, string>> {
    const refuse = (): never => {
      throw new BuildError(`${this.#kind} is read-only.`, {
        remedy: `Make a copy: { ...${this.#kind}, name: "value" }.`,
      });
    };
    // Node prints a proxy's target, not what its traps return.
    const target = { [Symbol.for("nodejs.util.inspect.custom")]: () => ({ ...record }) };
    const record: Record<string, string> = new Proxy(target, {
      get: (_, name) => (typeof name === "string" ? this.read(name) : name === VIEW ? this : undefined),
      has: (_, name) => typeof name === "string" && this.read(name) !== undefined,
      ownKeys: () => {
        this.read(ALL_NAMES);
        return [...this.values.keys()];
      },
      getOwnPropertyDescriptor: (_, name) => {
        const value = typeof name === "string" ? this.read(name) : undefined;
        return value === undefined ? undefined : { value, enumerable: true, configurable: true };
      },
      set: refuse,
      defineProperty: refuse,
      deleteProperty: refuse,
    });
    return record;
  }
}
