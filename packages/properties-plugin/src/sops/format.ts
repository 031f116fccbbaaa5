import { BuildError, type PropertyEntry, type PropertyFile, type PropertyFormat } from "@tsbuild/runner";
import { decrypt, type Forms, LockedError } from "./program.ts";

/** `standIn` takes the place of each value that this machine has no means to decrypt. Without it, reading one fails. */
export function sopsFormat(standIn: string | undefined): PropertyFormat {
  return { id: "sops", secret: true, parse: (file) => parse(file, standIn) };
}

type Name = Omit<PropertyEntry, "value">;

function parse(file: PropertyFile, standIn: string | undefined): ReturnType<PropertyFormat["parse"]> {
  const { forms, names } = inspect(file);
  const open = once(() => {
    try {
      const entries = file.parseProperties(file.decode(decrypt(file, forms)));
      return new Map(entries.map((entry) => [entry.name, entry]));
    } catch (error) {
      if (standIn !== undefined && error instanceof LockedError) return undefined;
      throw names || !(error instanceof LockedError) ? error : withBinaryAdvice(error);
    }
  });
  if (!names) {
    return () => {
      const entries = [...(open()?.values() ?? [])];
      const system = entries.find(({ name }) => name.startsWith("systemProp."));
      if (system) file.warn(system.line, "A file in binary form sets no system properties. Use the dotenv form.");
      return entries;
    };
  }

  return names.map(({ name, line }) => ({
    name,
    line,
    value() {
      const entries = open();
      const value = entries ? entries.get(name)?.value : standIn;
      if (value !== undefined) return value;
      throw new BuildError(`${file.name}:${line}: '${name}' is not a property once the file is decrypted.`, {
        remedy: "Remove the backslash that ends the line before it.",
      });
    },
  }));
}

/** Which form a file is in, and the names that can be read without a key. */
function inspect(file: PropertyFile): { forms: Forms; names: Name[] | undefined } {
  if (/^sops_mac=/m.test(file.text)) {
    const names = file.parseProperties(file.text, { quiet: true }).filter(({ name }) => !name.startsWith("sops_"));
    return { forms: { input: "dotenv", output: "dotenv" }, names };
  }
  const keys = keysOfJson(file.text);
  if (!keys.includes("sops")) {
    throw new BuildError(`${file.name} is not encrypted by sops, or has lost its last lines.`, {
      remedy: `Restore it, or run 'sops encrypt --age <recipient> --input-type dotenv --output-type dotenv --in-place ${file.name}'.`,
    });
  }
  const own = keys.filter((key) => key !== "sops");
  if (own.join() === "data") return { forms: { input: "binary", output: "binary" }, names: undefined };
  // What `--input-type dotenv` writes without `--output-type`: a line for each name, after the opening brace.
  const names = own.map((key, index) => ({ name: key.trim(), line: index + 2 }));
  return { forms: { input: "json", output: "dotenv" }, names };
}

function keysOfJson(text: string): string[] {
  try {
    return Object.keys(JSON.parse(text));
  } catch {
    return [];
  }
}

function withBinaryAdvice({ message, remedy }: BuildError): BuildError {
  const advice = "The file's binary form hides its names, so any property may be in it. The dotenv form shows them.";
  return new BuildError(message, { remedy: `${remedy}\n${advice}` });
}

/** sops starts once for a file, also if it fails. */
function once<T>(compute: () => T): () => T {
  let repeat: (() => T) | undefined;
  return () => {
    if (repeat) return repeat();
    try {
      const result = compute();
      repeat = () => result;
    } catch (error) {
      repeat = () => {
        throw error;
      };
    }
    return repeat();
  };
}
