import { getOrCreate } from "../../support/lazy.ts";
import { inBase64 } from "../escaping/quoting.ts";
import { isKeyMaterial, type Span, secretsInUrls, secretsInValue } from "./embedded.ts";
import { MASK, Masker, maskSpans, SHORTEST_IN_TEXT } from "./masker.ts";
import { canonical, SecretNames } from "./names.ts";

/** Knows which properties are secret, and hides their values. */
export class Secrets {
  readonly #names = new SecretNames();
  readonly #seen: [name: string, value: string][] = [];
  readonly #concealed = new Set<string>();
  /** By value, the names under which it is secret however short it is. */
  readonly #concealedAs = new Map<string, Set<string>>();
  #known: Masker | undefined;

  /** Takes the lists of `tsbuild.secretWords` and `tsbuild.secrets`. */
  configure(words: string, names = ""): void {
    this.#names.configure(words, names);
    this.#known = undefined;
  }

  notice(name: string, value: string): void {
    this.#seen.push([name, value]);
    this.#known?.add(this.#secretsIn(name, value));
  }

  /** Masks a value that is secret whatever it is called. */
  conceal(value: string): void {
    if (this.#concealed.has(value)) return;
    this.#concealed.add(value);
    this.#known = undefined;
  }

  /** All that is known to be secret, for another process to conceal. */
  get values(): string[] {
    return [...this.#seen.flatMap((each) => this.#secretsIn(...each)), ...this.#concealed];
  }

  get knowsAny(): boolean {
    return this.values.some((value) => value !== "");
  }

  /** Masks this value of a property. Another property that has the same, such as `true`, does not give it away. */
  concealAs(name: string, value: string): void {
    getOrCreate(this.#concealedAs, value, () => new Set<string>()).add(canonical(name));
    this.notice(name, value);
  }

  isSecretName(name: string): boolean {
    return this.#names.has(name);
  }

  /** Whether a value may hold a secret. When in doubt, it does. */
  isSecret(name: string, value: string): boolean {
    return value !== "" && (this.#isWhollySecret(name, value) || this.#spansInValue(value).length > 0);
  }

  /** A value that may have been put together from secrets, as a report may show it. */
  maskValue(name: string, value: string): string {
    return value !== "" && this.#isWhollySecret(name, value) ? MASK : maskSpans(value, this.#spansInValue(value));
  }

  /**
   * A value that a person wrote, as a report may show it. It can hold a secret such as `postgres` by chance, and a
   * mask there would give the secret away.
   */
  maskWrittenValue(name: string, value: string): string {
    if (value !== "" && (this.#isWhollySecret(name, value) || this.#concealed.has(value))) return MASK;
    const own = secretsInValue(value, this.#names);
    const ownEnds = new Set(own.map(([, end]) => end));
    const copies = this.#masker
      .spansIn(value)
      .filter(([start, end]) => !ownEnds.has(end) && isBeyondChance(value.slice(start, end)));
    return maskSpans(value, own.concat(copies));
  }

  maskText(text: string): string {
    const spans = this.#masker.spansIn(text).concat(secretsInUrls(text, this.#names));
    return spans.length === 0 ? text : maskSpans(text, spans);
  }

  /** How much of a text can be masked now, when more may follow that completes a secret. */
  safeLength(text: string): number {
    return this.#masker.safeLength(text);
  }

  get #masker(): Masker {
    this.#known ??= new Masker(this.values);
    return this.#known;
  }

  #isWhollySecret(name: string, value: string): boolean {
    return this.#names.has(name, value) || (this.#concealedAs.get(value)?.has(canonical(name)) ?? false);
  }

  #spansInValue(value: string): Span[] {
    return this.#masker.spansIn(value).concat(secretsInValue(value, this.#names));
  }

  #secretsIn(name: string, value: string): string[] {
    // Each line of a key that was pasted into a properties file has become a name.
    if (value.length <= 1 && isKeyMaterial(name)) return [name];
    const parts = secretsInValue(value, this.#names).flatMap(([start, end]) => {
      const part = value.slice(start, end);
      // One that is too short to be masked alone is still masked together with its name.
      const named =
        part.length < SHORTEST_IN_TEXT ? /\w+ ?= ?$/.exec(value.slice(Math.max(0, start - 32), start))?.[0] : undefined;
      return [(named ?? "") + part, part.replace(/^["'{](.*)["'}]$/s, "$1"), percentDecoded(part)];
    });
    if (this.#isWhollySecret(name, value)) return [value, ...parts];
    // In the Base64 of a URL, its password can no longer be found on its own.
    return parts.length > 0 ? [...parts, inBase64(value)] : [];
  }
}

function isBeyondChance(text: string): boolean {
  return text.length >= 12 && /\P{L}|\p{Ll}\p{Lu}/u.test(text);
}

function percentDecoded(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}
