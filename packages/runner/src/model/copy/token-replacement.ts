import { BuildError } from "../../support/errors.ts";
import { getOrCreate } from "../../support/lazy.ts";
import { displayPath } from "../../support/paths.ts";
import { didYouMean } from "../../support/suggest.ts";
import { canEncode, type EncodingName } from "../../text/encoding.ts";
import { type Escaper, refuse, UnwritableValue } from "../../text/escaping/escaper.ts";
import { createEscaper } from "../../text/escaping/escapers.ts";
import { ExpansionScanner } from "../../text/tokens/expansion-scanner.ts";
import type { MissingToken, ReplaceTokensOptions, TokenFilter } from "../../text/tokens/filter.ts";
import { MODIFIERS, nameBeforeModifier, withoutModifiers } from "../../text/tokens/modifiers.ts";
import { isOrdinaryName, type TextTransform, TokenScanner } from "../../text/tokens/token-scanner.ts";
import { TrackedView } from "../properties/tracked-view.ts";
import type { TokenValues } from "./token-values.ts";

const MOST_MISSING = 1000;
const MOST_LISTED = 50;

/** @internal One token filter at work on a set of files. */
export class TokenReplacement {
  readonly missing: MissingToken[] = [];
  /** Also those beyond what `missing` keeps. */
  missingCount = 0;
  /** About values that were not escaped, because `"auto"` does not know their file's format. */
  readonly warnings = new Set<string>();
  readonly policy: NonNullable<ReplaceTokensOptions["missing"]>;
  readonly #options: ReplaceTokensOptions;
  readonly #values: TokenValues;
  readonly #expands: boolean;
  readonly #rootDir: string;
  /** The texts that each encoding is known to hold. */
  readonly #writable = new Map<EncodingName, Set<string>>();

  constructor({ options, expands = false }: TokenFilter, values: TokenValues, rootDir: string) {
    this.#values = values;
    this.#options = options;
    this.#expands = expands;
    this.#rootDir = rootDir;
    this.policy = options.missing ?? "warn";
  }

  /** What decides its output, apart from the scripts' code and what it reads from a tracked record. */
  static settingsOf({ tokens, options, expands }: TokenFilter): unknown {
    const withoutCode = (record: object): object =>
      Object.fromEntries(
        Object.entries(record).map(([name, value]) => [name, typeof value === "function" ? ["function"] : value]),
      );
    return {
      options: withoutCode(options),
      expands,
      tokens: TrackedView.behind(tokens) ? "tracked" : withoutCode(tokens),
    };
  }

  transformFor(file: string, target: string, encoding: EncodingName): TextTransform {
    const { beginToken: begin = "@", endToken: end = "@", escape: format } = this.#options;
    const reported = new Set<string>();
    const writable = getOrCreate(this.#writable, encoding, () => new Set());
    // An escaper may find out only at the end of a line that it cannot write the values in it.
    let latest = { names: new Set<string>(), line: 0 };
    const describeLatest = (): string => {
      const tokens = Array.from(latest.names, (name) => begin + name + end).join(" or ");
      return `${displayPath(this.#rootDir, file)}:${latest.line}: the value of ${tokens}`;
    };
    const warn = (formatName: string): void => {
      if (this.warnings.size >= MOST_LISTED) return;
      const raw = `${begin}${[...latest.names].join()}|raw${end}`;
      this.warnings.add(
        `${describeLatest()} has characters that may be special in ${formatName}, and is written as it is, because escape: "auto" does not know this file's rules. Give escape a format or a function for this file, or write ${raw} if the value is meant as it is.`,
      );
    };

    const createScanner = (start: string): TextTransform => {
      const escaper = typeof format === "string" ? createEscaper(format, target, { start, warn }) : undefined;
      return new (this.#expands ? ExpansionScanner : TokenScanner)({
        begin,
        end,
        escaper,
        tokens: this.#values,
        render: (name, value, ahead, line) => {
          if (escaper?.writesWholeLines && line() === latest.line) latest.names.add(name);
          else if (format) latest = { names: new Set([name]), line: line() };
          const text = this.#escape(name, value, { escaper, target, ahead });
          if (writable.has(text) || (canEncode(text, encoding) && writable.add(text))) return text;
          latest = { names: new Set([name]), line: line() };
          return refuse(
            `the file's encoding, ${encoding}, cannot hold it`,
            encoding === "UTF-8" ? "Remove the lone surrogate from the value." : "Save the template as UTF-8.",
          );
        },
        onMissing: (token, line) => {
          const name = withoutModifiers(token);
          if (this.policy === "keep" || reported.has(`${line} ${name}`)) return;
          if (this.missingCount++ >= MOST_MISSING) return;
          reported.add(`${line} ${name}`);
          this.missing.push({ name, file, line });
        },
      });
    };
    let scanner: TextTransform | undefined;
    return {
      push: (text, isLast) => {
        if (!scanner && text === "") return "";
        scanner ??= createScanner(text);
        try {
          return scanner.push(text, isLast);
        } catch (error) {
          if (!(error instanceof UnwritableValue)) throw error;
          throw new BuildError(`${describeLatest()} cannot be written, because ${error.message}.`, {
            remedy: error.remedy,
          });
        }
      },
    };
  }

  #escape(
    name: string,
    value: string,
    place: { escaper: Escaper | undefined; target: string; ahead(): string },
  ): string {
    const { escaper, target, ahead } = place;
    const { escape: custom } = this.#options;
    if (this.#values.isRaw(name)) {
      escaper?.follow(value);
      return value;
    }
    if (typeof custom !== "function") return escaper ? escaper.escape(value, ahead()) : value;
    const text: unknown = custom(value, target);
    if (typeof text !== "string")
      refuse("the escape function returned no text", "Return a string from it, synchronously.");
    this.#values.keepSecret(name, value, text);
    return text;
  }

  /** One line for each missing token. */
  describeMissing(): string[] {
    const { beginToken = "@", endToken = "@" } = this.#options;
    const lines = this.missing
      .slice(0, MOST_LISTED)
      .map(
        ({ name, file, line }) =>
          `${displayPath(this.#rootDir, file)}:${line}: ${beginToken}${name}${endToken} has no value.${this.#adviceOn(name)}`,
      );
    return this.missingCount > MOST_LISTED
      ? [...lines, `${this.missingCount - MOST_LISTED} more tokens have no value.`]
      : lines;
  }

  #adviceOn(name: string): string {
    const { names } = this.#values;
    if (names.includes(nameBeforeModifier(name) ?? "")) {
      return ` After a | comes a modifier, not a default. The modifiers are: ${[...MODIFIERS.keys()].join(", ")}.`;
    }
    if (this.#expands) {
      const similar = isOrdinaryName(name) ? didYouMean(name, names) : " expand() takes only names, and runs no code.";
      return `${similar} For a dollar sign, write \\$.`;
    }
    if (names.includes(name)) return " Its function returned undefined.";
    if (isOrdinaryName(name)) return didYouMean(name, names);
    const { beginToken = "@", endToken = "@" } = this.#options;
    const bare = name.replace(/[\s:|?].*/, "");
    return ` A token cannot have a default: write ${beginToken}${bare}${endToken}, and set the default in tsbuild.properties.`;
  }
}
