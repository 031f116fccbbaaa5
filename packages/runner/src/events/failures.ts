import path from "node:path";
import { inspect } from "node:util";
import { BuildError, ContextError, Failures } from "../support/errors.ts";
import { RUNNER_DIR } from "../support/installation.ts";
import { displayPath, isWithin, moduleFile } from "../support/paths.ts";
import { isFile, readOptionalFile } from "../system/files/reading.ts";
import type { Failure, SourceFrame } from "./events.ts";

/** Gives an error its place in a script, if it lacks that. */
type Explain = (error: unknown) => unknown;

const FRAME = /^\s+at (?:.*? \(|async )?(.+):(\d+):(\d+)\)?$/gm;

/** Failures that another process has described already. */
export class DescribedFailures extends Error {
  readonly failures: readonly Failure[];

  constructor(failures: readonly Failure[]) {
    super(failures[0]?.message);
    this.failures = failures;
  }
}

export function describeFailures(
  thrown: unknown,
  rootDir: string,
  explain?: Explain,
  context: string[] = [],
): Failure[] {
  if (thrown instanceof Failures)
    return thrown.errors.flatMap((each) => describeFailures(each, rootDir, explain, context));
  if (thrown instanceof DescribedFailures)
    return thrown.failures.map((failure) => ({ ...failure, context: [...context, ...failure.context] }));
  if (thrown instanceof ContextError)
    return describeFailures(thrown.cause, rootDir, explain, [...context, thrown.message]);

  const error = explain ? explain(thrown) : thrown;
  const causes = chainOfCauses(error);
  const fullStack = causes.map((cause) => (cause instanceof Error && cause.stack) || "").join("\nCaused by: ");
  const frames = scriptFramesIn(fullStack, rootDir);
  return [
    {
      context,
      message: causes.map(describe).join("\nCaused by: "),
      remedy: error instanceof BuildError ? error.remedy : undefined,
      frames: frames.map((frame) => ({ ...frame, file: displayPath(rootDir, frame.file) })),
      excerpt: frames[0] && excerptAt(frames[0]),
      fullStack,
    },
  ];
}

/** Node has mapped the positions to the TypeScript source already. Installed and compiled code is left out. */
function scriptFramesIn(stack: string, rootDir: string): SourceFrame[] {
  const frames = new Map<string, SourceFrame>();
  for (const [, name = "", line, column] of stack.matchAll(FRAME)) {
    const file = moduleFile(name);
    const belowRoot = isWithin(rootDir, file) ? file.slice(rootDir.length) : file;
    const isOurs = isWithin(path.join(RUNNER_DIR, "bin"), file) || /[\\/](?:node_modules|dist)[\\/]/.test(belowRoot);
    if (path.isAbsolute(file) && !isOurs && isFile(file) && !frames.has(`${file}:${line}`))
      frames.set(`${file}:${line}`, { file, line: Number(line), column: Number(column) });
  }
  return [...frames.values()];
}

function chainOfCauses(error: unknown): unknown[] {
  const chain = [error];
  for (let at = error; at instanceof Error && at.cause !== undefined && !chain.includes(at.cause); at = at.cause) {
    chain.push(at.cause);
  }
  return chain;
}

function describe(error: unknown): string {
  if (!(error instanceof Error)) return typeof error === "string" ? error : inspect(error);
  return error.name === "Error" ? error.message || "Error" : `${error.name}: ${error.message}`;
}

function excerptAt({ file, line, column }: SourceFrame): string | undefined {
  const lines = readOptionalFile(file)
    ?.toString()
    .split(/\r\n?|\n/);
  const faulty = lines?.[line - 1];
  if (!lines || faulty === undefined) return undefined;
  const width = String(line + 1).length;
  const numbered = (number: number): string[] => {
    const text = lines[number - 1];
    return text?.trim() ? [`${number === line ? ">" : " "} ${String(number).padStart(width)} | ${text}`] : [];
  };
  const caret = `  ${" ".repeat(width)} | ${faulty.slice(0, column - 1).replace(/[^\t]/g, " ")}^`;
  return [...numbered(line - 1), ...numbered(line), caret, ...numbered(line + 1)].join("\n");
}
