import fs from "node:fs";
import http from "node:http";
import https from "node:https";
import querystring from "node:querystring";
import { pipeline } from "node:stream/promises";
import type * as HttpProxy from "http-proxy-agent";
import type * as HttpsProxy from "https-proxy-agent";
import { loadLibrary } from "../../support/installation.ts";
import { getOrCreate } from "../../support/lazy.ts";
import { TAG_HEADER } from "./signature.ts";

/** Its message goes on from "The remote cache at <origin>". */
export class RemoteFailure extends Error {
  /** What the server answered, if it did. */
  readonly status: number | undefined;

  constructor(message: string, status?: number) {
    super(message);
    this.status = status;
  }
}

export interface Request {
  method: "GET" | "HEAD" | "PUT";
  url: URL;
  authorization: string | undefined;
  /** The file to send. */
  body: string | undefined;
  /** The signature of that file. */
  tag?: string | undefined;
}

/** Sends single requests over kept connections, directly or through the proxy that the environment names. */
export class Transport {
  readonly #timeout: number;
  readonly #signal: AbortSignal;
  readonly #agents = new Map<string, http.Agent>();

  constructor(timeout: number, signal: AbortSignal) {
    this.#timeout = timeout;
    this.#signal = signal;
  }

  send({ method, url, authorization, body, tag }: Request): Promise<http.IncomingMessage> {
    const timeout = this.#timeout;
    const headers: http.OutgoingHttpHeaders = {
      ...(authorization && { authorization }),
      ...(tag && { [TAG_HEADER]: tag }),
      ...(body && { "content-type": "application/octet-stream", "content-length": fs.statSync(body).size }),
    };
    return new Promise((resolve, reject) => {
      // A signal of its own, since Node warns of more than ten listeners on one.
      const signal = AbortSignal.any([this.#signal]);
      const options = { method, headers, agent: this.#agentFor(url), timeout, signal };
      const request = (url.protocol === "https:" ? https : http).request(url, options, resolve);
      const giveUp = (): void => {
        const failure = new RemoteFailure(`did not answer within ${timeout} ms`);
        request.destroy(failure);
        reject(failure);
      };
      // Until a proxy has opened its tunnel there is no socket, and so neither a time-out nor an error.
      const opening = setTimeout(giveUp, timeout).unref();
      signal.addEventListener("abort", () => reject(signal.reason));
      request.on("socket", () => clearTimeout(opening));
      request.on("error", reject).on("timeout", giveUp);
      if (body) pipeline(fs.createReadStream(body), request).catch(reject);
      else request.end();
    });
  }

  close(): void {
    for (const agent of this.#agents.values()) agent.destroy();
  }

  #agentFor(url: URL): http.Agent {
    return getOrCreate(this.#agents, url.origin, () => {
      const proxy = proxyFor(url);
      const isSecure = url.protocol === "https:";
      const options = { keepAlive: true };
      if (!proxy) return new (isSecure ? https : http).Agent(options);
      return isSecure
        ? new (loadLibrary<typeof HttpsProxy>("https-proxy-agent").HttpsProxyAgent)(proxy, options)
        : new (loadLibrary<typeof HttpProxy>("http-proxy-agent").HttpProxyAgent)(proxy, options);
    });
  }
}

function proxyFor(url: URL): URL | undefined {
  const address = loadLibrary<{ getProxyForUrl(url: string): string }>("proxy-from-env").getProxyForUrl(url.href);
  if (address === "" || /^socks/i.test(address)) return undefined;
  // The library gives a bare host the scheme of the target, where curl and npm take it for a plain proxy.
  const isSchemeGiven = Object.values(process.env).includes(address);
  const proxy = URL.parse(isSchemeGiven ? address : address.replace(/^https:/, "http:"));
  if (!proxy || !/^https?:$/.test(proxy.protocol) || `${proxy.pathname}${proxy.search}${proxy.hash}`.includes("@")) {
    const variable = `${url.protocol.slice(0, -1).toUpperCase()}_PROXY`;
    throw new RemoteFailure(`cannot be reached, because ${variable} is not an http or https address`);
  }
  // The agents would throw on a bare %.
  for (const part of ["username", "password"] as const)
    proxy[part] = encodeURIComponent(querystring.unescape(proxy[part]));
  return proxy;
}
