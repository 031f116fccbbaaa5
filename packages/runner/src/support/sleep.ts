export function sleep(milliseconds: number): Promise<void> {
  return new Promise((resolve) => setTimeout(resolve, milliseconds));
}

/** For long synchronous work: call the result between steps, and signals and timeouts still get their turn. */
export function createBreather(signal: AbortSignal): () => Promise<void> | undefined {
  let last = Date.now();
  return () => {
    if (Date.now() - last < 50) return undefined;
    return new Promise<void>((resolve) => setImmediate(resolve)).then(() => {
      last = Date.now();
      signal.throwIfAborted();
    });
  };
}
