/** A mistake that the user can put right. It is reported as a message, with no stack trace. */
export class BuildError extends Error {
  /** What to do about it, printed below the message. */
  readonly remedy: string | undefined;

  constructor(message: string, options: { remedy?: string | undefined; cause?: unknown } = {}) {
    super(message, "cause" in options ? { cause: options.cause } : undefined);
    this.remedy = options.remedy;
  }
}

/** A wrong command line, which has an exit status of its own. */
export class UsageError extends BuildError {}

/** Says what was going on when `cause` was thrown. */
export class ContextError extends Error {
  constructor(context: string, cause: unknown) {
    super(context, { cause });
  }
}

/** Several independent failures, reported together. */
export class Failures extends AggregateError {}

export function isUsageError(error: unknown): boolean {
  if (error instanceof Failures) return error.errors.some(isUsageError);
  return error instanceof ContextError ? isUsageError(error.cause) : error instanceof UsageError;
}

export function throwAll(errors: readonly unknown[]): void {
  if (errors.length > 0) throw errors.length === 1 ? errors[0] : new Failures(errors);
}

export function errorCode(error: unknown): string | undefined {
  return (error as { code?: string } | undefined)?.code;
}

export function messageOf(error: unknown): string {
  if (error instanceof ContextError) return `${error.message} ${messageOf(error.cause)}`;
  return error instanceof Error ? error.message : String(error);
}

/** Where a script called us, kept so that a mistake found later can still point at its line. */
export interface CallSite {
  stack?: string;
}

export function captureCallSite(callee: (...args: never[]) => unknown): CallSite {
  const site: CallSite = {};
  const limit = Error.stackTraceLimit;
  Error.stackTraceLimit = 2;
  Error.captureStackTrace(site, callee);
  Error.stackTraceLimit = limit;
  return site;
}

export function raisedAt<E extends Error>(site: CallSite | undefined, error: E): E {
  if (site?.stack) error.stack = site.stack;
  return error;
}
