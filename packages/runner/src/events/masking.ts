import { withSecretsInOnePiece } from "../support/escape-codes.ts";
import type { Secrets } from "../text/secrets/secrets.ts";
import type { BuildEvent, Emit, Failure, OutputStream } from "./events.ts";

/** Every event passes through here on its way to the reporters, so none of them can print a secret. */
export function maskingSecrets(secrets: Secrets, emit: Emit): { emit: Emit; release(task: string): void } {
  const mask = (text: string): string => secrets.maskText(text);
  // A secret may be split over two chunks of output, so an ending that could start one waits for the next chunk.
  const held: Record<OutputStream, Map<string | undefined, string>> = { stdout: new Map(), stderr: new Map() };

  function release(task: string | undefined): void {
    for (const stream of ["stdout", "stderr"] as const) {
      const text = held[stream].get(task);
      held[stream].delete(task);
      if (text) emit({ type: "output", stream, task, text: mask(text) });
    }
  }

  function pass(event: BuildEvent): void {
    switch (event.type) {
      case "output": {
        const text = withSecretsInOnePiece((held[event.stream].get(event.task) ?? "") + event.text, mask);
        const safe = secrets.safeLength(text);
        held[event.stream].set(event.task, text.slice(safe));
        if (safe > 0) emit({ ...event, text: mask(text.slice(0, safe)) });
        return;
      }
      case "log":
        emit(event.revealsSecrets ? event : { ...event, text: mask(event.text) });
        return;
      case "task-finished":
        release(event.task);
        emit({ ...event, reasons: event.reasons.map(mask) });
        return;
      case "finished":
        for (const task of new Set([...held.stdout.keys(), ...held.stderr.keys()])) release(task);
        emit({ ...event, failures: event.failures.map((failure) => maskFailure(secrets, failure)) });
        return;
      default:
        emit(event);
    }
  }

  return { emit: pass, release };
}

export function maskFailure(secrets: Secrets, failure: Failure): Failure {
  const mask = (text: string): string => secrets.maskText(text);
  return {
    frames: failure.frames,
    context: failure.context.map(mask),
    message: mask(failure.message),
    remedy: failure.remedy && mask(failure.remedy),
    excerpt: failure.excerpt && mask(failure.excerpt),
    fullStack: mask(failure.fullStack),
  };
}
