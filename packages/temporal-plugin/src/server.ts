import fs from "node:fs";
import path from "node:path";
import { BuildError, type Settings } from "@tsbuild/runner";

/** Where builds and agents meet. */
export interface Server {
  /** In the form that both of the SDK's kinds of connection take. */
  connection: { address: string; apiKey?: string; tls: Tls | false };
  namespace: string;
  taskQueue: string;
  /** How many milliseconds to wait for the server, and then for a first agent. */
  wait: number;
}

interface Tls {
  serverRootCACertificate?: Buffer;
  clientCertPair?: { crt: Buffer; key: Buffer };
}

/** Each setting is the variable `TSBUILD_TEMPORAL_<NAME>`, or else the property `tsbuild.temporal.<name>`. */
export function serverOf(settings: Settings): Server {
  const read = (name: string): string | undefined =>
    settings.env(`TSBUILD_TEMPORAL_${name.toUpperCase()}`) ||
    settings.findProperty(`tsbuild.temporal.${name}`)?.trim() ||
    undefined;
  const wrong = (name: string, expected: string): BuildError =>
    new BuildError(`The property tsbuild.temporal.${name} must be ${expected}.`, {
      remedy: `Set it in tsbuild.properties, or as the variable TSBUILD_TEMPORAL_${name.toUpperCase()}.`,
    });
  const readFile = (name: string): Buffer | undefined => {
    const file = read(name);
    try {
      return file === undefined ? undefined : fs.readFileSync(path.resolve(settings.rootDir, file));
    } catch {
      throw wrong(name, "the path of a readable PEM file");
    }
  };

  const address = read("address") ?? "";
  if (!/^(?:[\w.-]+|\[[\da-f:]+\])(?::\d{1,5})?$/i.test(address))
    throw wrong("address", "the server's host and port, such as localhost:7233");
  const wait = Number(read("wait") ?? 5);
  if (!(wait > 0 && wait <= 86_400)) throw wrong("wait", "a number of seconds, up to a day");

  const apiKey = read("apiKey");
  const [ca, crt, key] = ["caFile", "certFile", "keyFile"].map(readFile);
  if (!crt !== !key) throw wrong(crt ? "keyFile" : "certFile", "set too, for a client certificate");
  const usesTls = read("tls") ?? String(Boolean(apiKey || ca || crt));
  if (usesTls !== "true" && usesTls !== "false") throw wrong("tls", "true or false");
  const tls = { ...(ca && { serverRootCACertificate: ca }), ...(crt && key && { clientCertPair: { crt, key } }) };

  return {
    connection: { address, ...(apiKey && { apiKey }), tls: usesTls === "true" && tls },
    namespace: read("namespace") ?? "default",
    taskQueue: read("taskQueue") ?? "tsbuild",
    wait: wait * 1000,
  };
}
