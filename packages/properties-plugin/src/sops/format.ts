import { BuildError, type PropertyFile, type PropertyFormat } from "@tsbuild/runner";
import { layoutOf } from "./layouts.ts";
import { decrypt, LockedError } from "./program.ts";

/** `placeholder` takes the place of each value that this machine has no means to decrypt. Without it, reading one fails. */
export function sopsFormat(placeholder: string | undefined): PropertyFormat {
  return { id: "sops", secret: true, parse: (file) => parse(file, placeholder) };
}

function parse(file: PropertyFile, placeholder: string | undefined): ReturnType<PropertyFormat["parse"]> {
  const { forms, names, parse: parseClearText } = layoutOf(file);
  const open = once(() => {
    try {
      const entries = parseClearText(file.decode(decrypt(file, forms)));
      return new Map(entries.map((entry) => [entry.name, entry]));
    } catch (error) {
      if (placeholder !== undefined && error instanceof LockedError) return undefined;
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
      const value = entries ? entries.get(name)?.value : placeholder;
      if (value !== undefined) return value;
      throw new BuildError(`${file.name}:${line}: '${name}' is not a property once the file is decrypted.`, {
        remedy: "Remove the backslash that ends the line before it.",
      });
    },
  }));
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
