import { Client, Connection } from "@temporalio/client";
import { BuildError } from "@tsbuild/runner";
import type { Server } from "./server.ts";

export async function openClient({ connection: options, namespace, wait }: Server): Promise<Client> {
  const connection = Connection.lazy({ ...options, connectTimeout: wait });
  try {
    await connection.ensureConnected();
  } catch {
    await connection.close();
    throw new BuildError(`The Temporal server at ${options.address} cannot be reached.`, {
      remedy: "Start it, or check tsbuild.temporal.address and the settings for TLS and the API key.",
    });
  }
  return new Client({ connection, namespace });
}

/** The id of the workflow that runs for as long as a build lives. */
export function leaseIdOf(build: string): string {
  return `tsbuild-${build}`;
}

/** The SDK wraps what went wrong in errors that say only what it was doing. */
export function rootMessageOf(error: unknown): string {
  if (!(error instanceof Error)) return String(error);
  return error.cause ? rootMessageOf(error.cause) : error.message.replace(/\.$|: Status \{.*/s, "");
}
