import fs from "node:fs";
import http from "node:http";
import https from "node:https";
import { pipeline } from "node:stream/promises";
import zlib from "node:zlib";
import { errorCode, messageOf } from "../../support/errors.ts";
import { DamagedEntry } from "./entry.ts";

export interface RemoteConfig {
  /** Without credentials. */
  url: URL;
  protocol: "http" | "turborepo";
  push: boolean;
  authorization: string | undefined;
  team: string | undefined;
  timeout: number;
}

export class RemoteFailure extends Error {}

const MAX_REDIRECTS = 5;
const ATTEMPTS = 3;

/** Gradle's and Turborepo's protocols, which differ only in their addresses. Entries travel gzipped, and are streamed. */
export class RemoteCache {
  readonly #config: RemoteConfig;
  readonly #signal: AbortSignal;
  readonly #agents = { "http:": new http.Agent({ keepAlive: true }), "https:": new https.Agent({ keepAlive: true }) };

  constructor(config: RemoteConfig, signal: AbortSignal) {
    this.#config = config;
    this.#signal = signal;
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
    try {
      await pipeline(response, zlib.createGunzip({ chunkSize: 1 << 16 }), fs.createWriteStream(file, { mode: 0o600 }));
      return true;
    } catch (error) {
      if (errorCode(error)?.startsWith("Z_")) throw new DamagedEntry("it is truncated or corrupt");
      throw error instanceof RemoteFailure ? error : new RemoteFailure(`broke off a download (${messageOf(error)})`);
    } finally {
      clearInterval(pace);
    }
  }

  /** Both protocols want a length up front, so the entry is compressed into `scratchFile` first. */
  async upload(key: string, file: string, scratchFile: string): Promise<void> {
    await pipeline(
      fs.createReadStream(file),
      zlib.createGzip({ level: 1, chunkSize: 1 << 16 }),
      fs.createWriteStream(scratchFile, { mode: 0o600 }),
    );
    const response = await this.#request("PUT", key, scratchFile);
    response.resume();
    if (Math.floor((response.statusCode ?? 0) / 100) !== 2) throw refusal(response);
  }

  close(): void {
    for (const agent of Object.values(this.#agents)) agent.destroy();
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

  async #request(method: "GET" | "PUT", key: string, body?: string): Promise<http.IncomingMessage> {
    let url = this.#addressOf(key);
    for (let redirects = 0, attempt = 1; ; ) {
      let response: http.IncomingMessage;
      try {
        response = await this.#send(method, url, body);
      } catch (error) {
        // A kept-alive connection may have been closed just as we reused it.
        if (["ECONNRESET", "EPIPE"].includes(errorCode(error) ?? "") && attempt++ < ATTEMPTS) continue;
        throw error instanceof RemoteFailure
          ? error
          : new RemoteFailure(`cannot be reached (${errorCode(error) ?? messageOf(error)})`);
      }
      const { statusCode = 0, headers } = response;
      const follows = (method === "GET" ? [301, 302, 303, 307, 308] : [307, 308]).includes(statusCode);
      if (!follows || !headers.location || !URL.canParse(headers.location, url.href)) return response;
      response.resume();
      if (++redirects > MAX_REDIRECTS) throw new RemoteFailure("redirects without end");
      url = new URL(headers.location, url);
    }
  }

  #send(method: string, url: URL, body: string | undefined): Promise<http.IncomingMessage> {
    const { authorization, timeout } = this.#config;
    const headers: http.OutgoingHttpHeaders = {
      ...(authorization && url.origin === this.#config.url.origin && { authorization }),
      ...(body && { "content-type": "application/octet-stream", "content-length": fs.statSync(body).size }),
    };
    const isSecure = url.protocol === "https:";
    return new Promise((resolve, reject) => {
      const agent = this.#agents[isSecure ? "https:" : "http:"];
      const request = (isSecure ? https : http).request(
        url,
        { method, headers, agent, timeout, signal: this.#signal },
        resolve,
      );
      request
        .on("error", reject)
        .on("timeout", () => request.destroy(new RemoteFailure(`did not answer within ${timeout} ms`)));
      if (body) pipeline(fs.createReadStream(body), request).catch(reject);
      else request.end();
    });
  }
}

function refusal({ statusCode }: http.IncomingMessage): RemoteFailure {
  const hints: Record<number, string> = {
    401: "; check the credentials",
    403: "; check the credentials",
    404: "; check the url and the protocol",
    413: "; the entry is too large for it",
  };
  const hint = hints[statusCode ?? 0] ?? "";
  return new RemoteFailure(`answered ${statusCode} ${http.STATUS_CODES[statusCode ?? 0] ?? ""}${hint}`);
}
