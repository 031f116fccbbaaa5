import { inspect } from "node:util";
import { BuildError, ContextError, Failures } from "../support/errors.ts";
import { displayPath } from "../support/paths.ts";
import { readOptionalFile } from "../system/files/reading.ts";
import type { Failure, SourceFrame } from "./events.ts";

/** Maps a position in running code to its source, if it lies in one of the user's scripts. */
export type Locate = (frame: SourceFrame) => SourceFrame | undefined;

const FRAME = /^(\s+at (?:.*? \(|async )?)(.+):(\d+):(\d+)(\)?)$/;

/** Failures that another process has described already. */
export class DescribedFailures extends Error {
  readonly failures: readonly Failure[];

  constructor(failures: readonly Failure[]) {
    super(failures[0]?.message);
    this.failures = failures;
  }
}

export function describeFailures(error: unknown, rootDir: string, locate: Locate, context: string[] = []): Failure[] {
  if (error instanceof Failures)
    return error.errors.flatMap((each) => describeFailures(each, rootDir, locate, context));
  if (error instanceof DescribedFailures)
    return error.failures.map((failure) => ({ ...failure, context: [...context, ...failure.context] }));
  if (error instanceof ContextError) return describeFailures(error.cause, rootDir, locate, [...context, error.message]);

  const frames: SourceFrame[] = [];
  const causes = chainOfCauses(error);
  const stack = causes.map((cause) => (cause instanceof Error && cause.stack) || "").join("\nCaused by: ");
  const fullStack = stack.split("\n").map((text) => {
    const [, before, file, line, column, after] = FRAME.exec(text) ?? [];
    const source = file === undefined ? undefined : locate({ file, line: Number(line), column: Number(column) });
    if (!source) return text;
    if (!frames.some((frame) => frame.file === source.file && frame.line === source.line)) frames.push(source);
    return `${before}${source.file}:${source.line}:${source.column}${after}`;
  });
  return [
    {
      context,
      message: causes.map(describe).join("\nCaused by: "),
      remedy: error instanceof BuildError ? error.remedy : undefined,
      frames: frames.map((frame) => ({ ...frame, file: displayPath(rootDir, frame.file) })),
      excerpt: frames[0] && excerptAt(frames[0]),
      fullStack: fullStack.join("\n"),
    },
  ];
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
