import fs from "node:fs";
import http from "node:http";
import { pipeline } from "node:stream/promises";
import { setTimeout as sleep } from "node:timers/promises";
import zlib from "node:zlib";
import { errorCode, messageOf } from "../../support/errors.ts";
import { DamagedEntry } from "./entry.ts";
import { Signer, TAG_HEADER } from "./signature.ts";
import { RemoteFailure, type Request, Transport } from "./transport.ts";

export interface RemoteConfig {
  /** Without credentials. */
  url: URL;
  protocol: "http" | "turborepo";
  push: boolean;
  authorization: string | undefined;
  team: string | undefined;
  signatureKey: string | undefined;
  timeout: number;
}

const MAX_REDIRECTS = 5;
const ATTEMPTS = 6;
const FIRST_PAUSE = 100;

/** Gradle's and Turborepo's protocols, which differ only in their addresses. Entries travel gzipped, and are streamed. */
export class RemoteCache {
  readonly #config: RemoteConfig;
  readonly #signal: AbortSignal;
  readonly #transport: Transport;
  readonly #signer: Signer | undefined;

  constructor(config: RemoteConfig, signal: AbortSignal) {
    this.#config = config;
    this.#signal = signal;
    this.#transport = new Transport(config.timeout, signal);
    const { signatureKey, team } = config;
    this.#signer = signatureKey ? new Signer(signatureKey, team?.startsWith("team_") ? team : "") : undefined;
  }

  /** Whether the server has the entry, which is then in `file`. */
  async download(key: string, file: string): Promise<boolean> {
    const response = await this.#request("GET", key);
    if (response.statusCode !== 200) {
      response.resume();
      if (response.statusCode === 404) return false;
      throw refusal(response);
    }
    // A server that trickles never times out on its own, so it is also held to a least rate.
    const started = Date.now();
    const startBytes = response.socket.bytesRead;
    const { socket } = response;
    const pace = setInterval(() => {
      if (socket.bytesRead - startBytes < (Date.now() - started) * 10)
        response.destroy(new RemoteFailure("is too slow"));
    }, this.#config.timeout);
    const unpack = (source: NodeJS.ReadableStream): Promise<void> =>
      pipeline(source, zlib.createGunzip({ chunkSize: 1 << 16 }), fs.createWriteStream(file, { mode: 0o600 }));
    const packed = `${file}.gz`;
    try {
      if (this.#signer) {
        // Nothing is unpacked before it is known to be genuine.
        await pipeline(response, fs.createWriteStream(packed, { mode: 0o600 }));
        clearInterval(pace);
        await this.#signer.verify(key, packed, response.headers[TAG_HEADER]?.toString());
      }
      await unpack(this.#signer ? fs.createReadStream(packed) : response);
      return true;
    } catch (error) {
      if (error instanceof DamagedEntry) throw error;
      if (errorCode(error)?.startsWith("Z_")) throw new DamagedEntry("it is truncated or corrupt");
      throw error instanceof RemoteFailure ? error : new RemoteFailure(`broke off a download (${messageOf(error)})`);
    } finally {
      clearInterval(pace);
      fs.rmSync(packed, { force: true });
    }
  }

  async has(key: string): Promise<boolean> {
    return (await this.#request("HEAD", key)).resume().statusCode === 200;
  }

  /** Both protocols want a length up front, so the entry is compressed into `scratchFile` first. */
  async upload(key: string, file: string, scratchFile: string): Promise<void> {
    await pipeline(
      fs.createReadStream(file),
      zlib.createGzip({ level: 1, chunkSize: 1 << 16 }),
      fs.createWriteStream(scratchFile, { mode: 0o600 }),
    );
    const response = await this.#request("PUT", key, scratchFile, await this.#signer?.tagOf(key, scratchFile));
    response.resume();
    // A server that keeps the first upload of a key may answer a later one with 409.
    if (response.statusCode === 409) return;
    if (Math.floor((response.statusCode ?? 0) / 100) !== 2) throw refusal(response);
  }

  close(): void {
    this.#transport.close();
  }

  #addressOf(key: string): URL {
    const { url, protocol, team } = this.#config;
    const address = new URL(url);
    address.pathname = `${url.pathname.replace(/\/$/, "")}/${protocol === "turborepo" ? "v8/artifacts/" : ""}${key}`;
    if (protocol === "turborepo" && (team || !address.search)) {
      address.searchParams.set(team?.startsWith("team_") ? "teamId" : "slug", team || "tsbuild");
    }
    return address;
  }

  async #request(method: Request["method"], key: string, body?: string, tag?: string): Promise<http.IncomingMessage> {
    let url = this.#addressOf(key);
    let servedTag: string | string[] | undefined;
    for (let redirects = 0; ; redirects++) {
      const authorization = url.origin === this.#config.url.origin ? this.#config.authorization : undefined;
      const response = await this.#sendPatiently({ method, url, authorization, body, tag });
      const { statusCode = 0, headers } = response;
      // A server may give the tag with a redirect to plain storage.
      servedTag = headers[TAG_HEADER] ??= servedTag;
      const follows = (method === "PUT" ? [307, 308] : [301, 302, 303, 307, 308]).includes(statusCode);
      if (!follows || !headers.location || !URL.canParse(headers.location, url.href)) return response;
      response.resume();
      if (redirects === MAX_REDIRECTS) throw new RemoteFailure("redirects without end");
      url = new URL(headers.location, url);
    }
  }

  /** Tries again while the trouble may pass, and the pause would end within the time-out. */
  async #sendPatiently(request: Request): Promise<http.IncomingMessage> {
    let deadline: number | undefined;
    for (let attempt = 1; ; attempt++) {
      let response: http.IncomingMessage;
      try {
        response = await this.#transport.send(request);
      } catch (error) {
        if (error instanceof RemoteFailure) throw error;
        const code = errorCode(error);
        // A kept-alive connection may have been closed just as we reused it.
        const isHangUp = code === "ECONNRESET" || code === "EPIPE";
        if (isHangUp && attempt < 3) continue;
        // A server that will not take so much may hang up before its 413 can be read.
        if (isHangUp && request.body) throw new RemoteFailure("broke off an upload; it may be too large", 413);
        throw new RemoteFailure(`cannot be reached (${code ?? messageOf(error)})`);
      }
      const { statusCode = 0, headers } = response;
      if (statusCode !== 429 && statusCode < 500) return response;
      deadline ??= Date.now() + this.#config.timeout;
      const backOff = FIRST_PAUSE * 2 ** (attempt - 1) * (0.5 + Math.random() / 2);
      const pause = Math.max(backOff, pauseAskedFor(headers["retry-after"]));
      if (attempt >= ATTEMPTS || Date.now() + pause > deadline) return response;
      response.resume();
      await sleep(pause, undefined, { signal: AbortSignal.any([this.#signal]) });
    }
  }
}

/** `Retry-After` is a number of seconds, or a date. */
function pauseAskedFor(header = ""): number {
  return (/^\d+$/.test(header) ? Number(header) * 1000 : Date.parse(header) - Date.now()) || 0;
}

function refusal({ statusCode = 0 }: http.IncomingMessage): RemoteFailure {
  const hints: Record<number, string> = {
    400: "; check that the credentials and the team are set",
    401: "; check the credentials",
    403: "; check the credentials",
    404: "; check the url and the protocol",
    407: "; check the proxy's credentials",
    413: "; the entry is too large for it",
  };
  const answer = `${statusCode} ${http.STATUS_CODES[statusCode] ?? ""}`.trim();
  return new RemoteFailure(`answered ${answer}${hints[statusCode] ?? ""}`, statusCode);
}
