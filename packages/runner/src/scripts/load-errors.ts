import path from "node:path";
import { BuildError, errorCode, messageOf, raisedAt } from "../support/errors.ts";
import { readOptionalText } from "../system/files/reading.ts";
import { findInstalledPackage, RUNNER } from "./packages.ts";

/**
 * Node and tsx find some mistakes before a script runs, so their errors have no stack frame in it. This gives such an
 * error the line at fault and a remedy. `scripts` are the files that have been loaded, in order.
 */
export function explainLoadError(error: unknown, scripts: readonly string[]): unknown {
  if (!(error instanceof Error)) return error;
  const { specifier, importer } = error as { specifier?: string; importer?: string };
  if (specifier !== undefined && importer !== undefined) {
    const isMissing = /MODULE_NOT_FOUND|PATH_NOT_EXPORTED|DIR_IMPORT/.test(errorCode(error) ?? "");
    const explained = isMissing
      ? new BuildError(`Cannot find the module '${specifier}'.`, { remedy: remedyForMissing(specifier, importer) })
      : new BuildError(messageOf(error));
    return raisedAtText(explained, [importer], [`"${specifier}"`, `'${specifier}'`]);
  }

  const [, file, line, column, mistake] = /^(.+):(\d+):(\d+): ERROR: (.*)/m.exec(error.message) ?? [];
  if (error.name === "TransformError" && file !== undefined) {
    if (mistake?.startsWith("Top-level await")) {
      const explained = new BuildError(`${file} has top-level await, so require() cannot load it.`, {
        remedy: "Use import.",
      });
      const others = scripts.filter((each) => each !== file);
      return raisedAtText(explained, others, [`/${path.parse(file).name}`]);
    }
    // esbuild counts the column in bytes.
    const before = Buffer.from(linesOf(file)[Number(line) - 1] ?? "").toString("utf8", 0, Number(column));
    return raisedAtPosition(new BuildError(`Syntax error: ${mistake}`), file, Number(line), before.length + 1);
  }

  const name = /does not provide an export named '(.*)'/.exec(error.message)?.[1];
  if (name === undefined) return error;
  const remedy = "Correct the name. If it is a type, write 'import type' or 'export type'.";
  const importers = scripts.filter((each) => error.stack?.includes(path.basename(each)));
  return raisedAtText(new BuildError(`${error.message}.`, { remedy }), [...scripts, ...importers], [name]);
}

function remedyForMissing(specifier: string, importer: string): string {
  if (/^[./]/.test(specifier)) return "Check the path, which starts at the folder of the importing file.";
  if (specifier === "tsbuild") return `Import from "${RUNNER}". The npm package named tsbuild is unrelated.`;
  return findInstalledPackage(/^(?:@[^/]+\/)?[^/]+/.exec(specifier)?.[0] ?? specifier, path.dirname(importer))
    ? "The package is installed, but does not have or export that file. Build it, or import its source by a relative path."
    : "Install that package. If it belongs to another build, add that with settings.includeBuild().";
}

/** Points at the first line that has one of the texts, in the last of the files that has any. */
function raisedAtText(error: BuildError, files: readonly string[], texts: readonly string[]): BuildError {
  for (const file of files.toReversed()) {
    for (const [index, line] of linesOf(file).entries()) {
      const text = texts.find((each) => line.includes(each));
      if (text !== undefined) return raisedAtPosition(error, file, index + 1, line.indexOf(text) + 1);
    }
  }
  return error;
}

function raisedAtPosition(error: BuildError, file: string, line: number, column: number): BuildError {
  return raisedAt({ stack: `${error.message}\n    at ${file}:${line}:${column}` }, error);
}

function linesOf(file: string): string[] {
  return (readOptionalText(file) ?? "").split(/\r\n?|\n/);
}
