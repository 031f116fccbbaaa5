import { getOrCreate } from "../../support/lazy.ts";
import { compileWildcards } from "../../system/files/patterns.ts";

/** Secret as a name's last word. Elsewhere, as in `tokenTtl`, most of them describe something else. */
const LAST_WORDS = "password passwd pwd pw pass passphrase secret token key apikey credential credentials".split(" ");

/** Secret anywhere in a name, each for as long as its word is among the last words. */
const UNMISTAKABLE: Record<string, RegExp> = {
  password: /pass ?word(?!less)/,
  passwd: /passwd/,
  passphrase: /pass ?phrase/,
  secret: /secret(?!ar)/,
  credential: /credential(?!s)/,
  credentials: /credentials/,
  key: /private ?key|api key/,
  apikey: /apikey/,
};
/** These list names, and hold no secret themselves. */
const OWN_OPTIONS = /^(?:tsbuild|org\.gradle)\.secret(?:s|Words|\.words)$/;
const MOST_REMEMBERED = 10_000;

/** Tells which names are those of secrets. */
export class SecretNames {
  readonly #words = new Set(LAST_WORDS);
  readonly #marks: { matches(name: string): boolean; isSecret: boolean }[] = [];
  readonly #verdicts = new Map<string, boolean>();

  /** Takes lists such as `pin,!key` and `SENTRY_DSN,!password*`, in which `!` removes. */
  configure(words: string, names: string): void {
    for (const [word, isSecret] of entriesOf(words.toLowerCase())) {
      if (isSecret) this.#words.add(word);
      else this.#words.delete(word);
    }
    for (const [name, isSecret] of entriesOf(names)) {
      this.#marks.push({ matches: compileWildcards(canonical(name), false), isSecret });
    }
    this.#verdicts.clear();
  }

  /** `PWD` is a shell's folder, unless it is known to hold something other than a path. */
  has(name: string, value?: string): boolean {
    if (name === "PWD" && /^(?:[A-Za-z]:)?[\\/]/.test(value ?? "/")) return false;
    if (OWN_OPTIONS.test(name)) return false;
    if (this.#verdicts.size > MOST_REMEMBERED) this.#verdicts.clear();
    return getOrCreate(this.#verdicts, name, () => this.#marked(name) ?? this.#holdsWord(name));
  }

  #marked(name: string): boolean | undefined {
    return this.#marks.findLast(({ matches }) => matches(canonical(name)))?.isSecret;
  }

  #holdsWord(name: string): boolean {
    const words = (name.slice(-256).match(/[A-Z]?[a-z]+|[A-Z]+(?![a-z])/g) ?? []).join(" ").toLowerCase();
    const last = /(?:[A-Z]?[a-z]+|[A-Z]+)(?=[\d_.-]*$)/.exec(name.slice(-40))?.[0].toLowerCase() ?? "";
    for (const word of this.#words) {
      // Names in one case, such as NPMTOKEN, have no boundary to find. Only a long word is sure there.
      if (last === word || (word.length >= 5 && last.endsWith(word))) return true;
      if (Object.hasOwn(UNMISTAKABLE, word) && UNMISTAKABLE[word]?.test(words)) return true;
    }
    return false;
  }
}

function entriesOf(list: string): [entry: string, isAdded: boolean][] {
  return (list.match(/[^\s,]+/g) ?? []).map((entry) => [entry.replace(/^!/, ""), !entry.startsWith("!")]);
}

/** One property goes by `sentryDsn` and, as a token, by `sentry.dsn`. A mark must cover both. */
export function canonical(name: string): string {
  return name.toLowerCase().replace(/[_.-]/g, "");
}
