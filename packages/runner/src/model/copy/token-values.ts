import { BuildError } from "../../support/errors.ts";
import { evaluate, getOrCreate } from "../../support/lazy.ts";
import type { Secrets } from "../../text/secrets/secrets.ts";
import type { TokenFilter, TokenValue } from "../../text/tokens/filter.ts";
import { LONGEST_MODIFIERS, MODIFIERS } from "../../text/tokens/modifiers.ts";
import { isOrdinaryName, type TokenSource } from "../../text/tokens/token-scanner.ts";
import { recordRead } from "../properties/reads.ts";
import { ALL_NAMES, TrackedView, UNUSUAL_NAMES } from "../properties/tracked-view.ts";
import { assertNotPromise, describeValue } from "../scope.ts";

const MOST_ABSENT_NAMES = 10_000;

interface ResolvedToken {
  value: string;
  isRaw: boolean;
}

/** @internal The values of one filter's tokens during one run of a task, with their modifiers applied. */
export class TokenValues implements TokenSource {
  readonly names: readonly string[];
  readonly longestName: number;
  readonly onlyOrdinaryNames: boolean;
  readonly #secrets: Secrets;
  readonly #lookupName: (name: string) => string | undefined;
  readonly #modified = new Map<string, ResolvedToken>();

  constructor(tokens: TokenFilter["tokens"], secrets: Secrets) {
    const view = TrackedView.behind(tokens);
    this.names = view ? [...view.values.keys()] : Object.keys(tokens).filter((name) => tokens[name] !== undefined);
    this.longestName = this.names.reduce((longest, name) => Math.max(longest, name.length), 0) + LONGEST_MODIFIERS;
    this.onlyOrdinaryNames = this.names.every(isOrdinaryName);
    this.#secrets = secrets;
    this.#lookupName = view ? trackedLookup(view) : recordLookup(tokens, secrets);
  }

  /** A name that itself contains `|` comes before any modifier. */
  lookup(token: string): string | undefined {
    return this.#lookupName(token) ?? (this.#modified.get(token) ?? this.#modify(token))?.value;
  }

  /** Whether a token that has been looked up asks not to be escaped. */
  isRaw(token: string): boolean {
    return this.#modified.get(token)?.isRaw ?? false;
  }

  /** If a token's value is secret, masks what has been made of it as well. */
  keepSecret(token: string, value: string, derived: string): void {
    if (derived !== value && this.#secrets.isSecret(token, value)) this.#secrets.conceal(derived);
  }

  #modify(token: string): ResolvedToken | undefined {
    const bar = token.lastIndexOf("|");
    const modifier = token.slice(bar + 1);
    const encode = bar > 0 ? MODIFIERS.get(modifier) : undefined;
    if (!encode) return undefined;
    const inner = token.slice(0, bar);
    const value = this.lookup(inner);
    if (value === undefined) return undefined;
    const resolved = { value: encode(value), isRaw: modifier === "raw" || this.isRaw(inner) };
    this.keepSecret(inner, value, resolved.value);
    this.#modified.set(token, resolved);
    return resolved;
  }
}

/** Calls a token's function when a template first asks for it, and only then. */
function recordLookup(tokens: TokenFilter["tokens"], secrets: Secrets): (name: string) => string | undefined {
  const given = new Map(Object.entries(tokens));
  const texts = new Map<string, string | undefined>();
  const textOf = (name: string, value: TokenValue): string | undefined => {
    if (typeof value !== "function") return value === undefined ? undefined : String(value);
    const result: unknown = assertNotPromise(`The function of the token '${name}'`, evaluate(value));
    if (result === undefined) return undefined;
    if (!["string", "number", "boolean"].includes(typeof result)) {
      throw new BuildError(`The function of the token '${name}' returned ${describeValue(result)}.`, {
        remedy: "Return text, a number or a boolean, or undefined if there is no value.",
      });
    }
    const text = String(result);
    // A secret that no property holds was fetched, as from a vault. No later build can repeat that read, so the task
    // runs every time, and its files never leave the machine.
    if (secrets.isSecret(name, text) && !secrets.values.includes(text))
      recordRead({ kind: "token", owner: "", name }, text);
    secrets.notice(name, text);
    return text;
  };
  return (name) => (given.has(name) ? getOrCreate(texts, name, () => textOf(name, given.get(name))) : undefined);
}

/**
 * Records each name that templates ask for, present or absent, so that the task reruns only for tokens that it uses.
 * Arbitrary text between two delimiters is covered by one read of all unusual names, and a flood by one of all names.
 */
function trackedLookup(view: TrackedView): (name: string) => string | undefined {
  const { values } = view;
  const recorded = new Map<string, string | undefined>();
  let absent = 0;
  view.read(UNUSUAL_NAMES);
  return (name) => {
    const known = recorded.get(name);
    if (known !== undefined) return known;
    if (!values.has(name)) {
      if (recorded.has(name) || absent > MOST_ABSENT_NAMES || !isOrdinaryName(name)) return undefined;
      recorded.set(name, undefined);
      view.read(++absent > MOST_ABSENT_NAMES ? ALL_NAMES : name);
      return undefined;
    }
    const value = view.read(name);
    recorded.set(name, value);
    return value;
  };
}
