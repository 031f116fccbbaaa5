import { escapedForms } from "../escaping/spellings.ts";

const MASK = "******";
const DEFAULT_WORDS = [
  "password",
  "passwd",
  "pwd",
  "pass",
  "passphrase",
  "secret",
  "token",
  "key",
  "apikey",
  "credential",
  "credentials",
];

/** Shorter values would mask ordinary words and numbers in free text. */
const SHORTEST_IN_TEXT = 6;

const PASSWORD_IN_URL =
  /(:\/\/[^\s/:@]{0,256}:|jdbc:oracle:\w{1,8}:\w{1,128}\/)([^\s/]{1,512})(?=@)|([?&;](?:password|pwd)=)([^\s&;"']{1,512})/gi;

/** Knows which properties are secret, and hides their values. */
export class Secrets {
  readonly #words = new Set(DEFAULT_WORDS);
  readonly #seen: [name: string, value: string][] = [];
  readonly #concealed: string[] = [];
  #values: string[] | undefined;

  /** Takes a list such as `pin,!key`, which adds one word and removes another. */
  configure(words: string): void {
    for (const word of words.toLowerCase().split(/[\s,]+/)) {
      if (word.startsWith("!")) this.#words.delete(word.slice(1));
      else if (word !== "") this.#words.add(word);
    }
    this.#values = undefined;
  }

  notice(name: string, value: string): void {
    this.#seen.push([name, value]);
    if (this.#values && (this.isSecretName(name) || mayHoldUrl(value))) this.#values = undefined;
  }

  /** Masks a value that is secret whatever it is called. */
  conceal(value: string): void {
    this.#concealed.push(value);
    this.#values = undefined;
  }

  /** By its last word: `dbPassword`, `db.password` and `API_KEY`, but not `tokenTtl` or `monkey`. */
  isSecretName(name: string): boolean {
    const ending = /(?:[A-Z]?[a-z]+|[A-Z]+)(?=[\d_.-]*$)/.exec(name.slice(-40))?.[0].toLowerCase() ?? "";
    // Names in one case, such as PGPASSWORD, have no boundary to find. Only a long word is sure there.
    return this.#words.has(ending) || [...this.#words].some((word) => word.length >= 5 && ending.endsWith(word));
  }

  isSecret(name: string, value: string): boolean {
    return value !== "" && (this.isSecretName(name) || this.maskText(value) !== value);
  }

  /** A property's value as a report may show it. */
  maskValue(name: string, value: string): string {
    return value !== "" && this.isSecretName(name) ? MASK : this.maskText(value);
  }

  maskText(text: string): string {
    let masked = text;
    for (const value of this.#secretValues()) masked = masked.replaceAll(value, MASK);
    if (!mayHoldUrl(masked)) return masked;
    return masked.replace(
      PASSWORD_IN_URL,
      (_, user: string | undefined, __, parameter: string) => (user ?? parameter) + MASK,
    );
  }

  /** How much of a text can be masked now, when more may follow that completes a secret. */
  safeLength(text: string): number {
    const values = this.#secretValues();
    let safe = text.length;
    for (const value of values) {
      let start = text.indexOf(value.charAt(0), Math.max(0, text.length - value.length + 1));
      while (start >= 0 && !value.startsWith(text.slice(start))) start = text.indexOf(value.charAt(0), start + 1);
      if (start >= 0) safe = Math.min(safe, start);
    }
    // The cut must not fall inside a secret that is already complete.
    for (const value of values) {
      const start = safe === 0 ? -1 : text.indexOf(value, Math.max(0, safe - value.length + 1));
      if (start >= 0 && start < safe) safe = start;
    }
    return safe;
  }

  /** Longest first, so that a secret inside another cannot leave the rest of that one showing. */
  #secretValues(): string[] {
    this.#values ??= [
      ...new Set(
        this.#seen
          .flatMap(([name, value]) => this.#secretsIn(name, value))
          .concat(this.#concealed)
          .flatMap(spellings),
      ),
    ]
      .filter((value) => value.length >= SHORTEST_IN_TEXT && !MASK.includes(value))
      .sort((a, b) => b.length - a.length);
    return this.#values;
  }

  #secretsIn(name: string, value: string): string[] {
    if (this.isSecretName(name)) return [value];
    return mayHoldUrl(value) ? Array.from(value.matchAll(PASSWORD_IN_URL), (match) => match[2] ?? match[4] ?? "") : [];
  }
}

function mayHoldUrl(text: string): boolean {
  return text.includes("://") || text.includes("jdbc:");
}

/** A secret as itself, and as it looks in a URL, in a command or in a filtered template. */
function spellings(value: string): string[] {
  if (value.length < SHORTEST_IN_TEXT) return [];
  return [value, value.trim(), ...escapedForms(value), encodeURIComponent(value.toWellFormed())];
}
