import { BuildError } from "./errors.ts";

export interface Endpoint {
  /** A name or an IP address, in one spelling. */
  host: string;
  port: number | undefined;
}

/** An abstract socket's name starts with `@`. */
export function isSocketPath(address: string): boolean {
  return /^@|[\\/]/.test(address) && !address.includes("://");
}

/** Takes `host` or `host:port`. An IPv6 address needs brackets only before a port. */
export function parseEndpoint(address: string): Endpoint | undefined {
  const bracketed = /^[\da-f]*:[\da-f]*:[\da-f:.]*$/i.test(address) ? `[${address}]` : address;
  const [, host, port] = /^([\w.-]+|\[[\da-f:.]+\])(?::(\d+))?$/i.exec(bracketed) ?? [];
  if (host === undefined || !URL.canParse(`http://${bracketed}`)) return undefined;
  // A socket of both families shows an IPv4 address with this prefix.
  const { hostname } = new URL(`http://${host.replace(/^\[::ffff:([\d.]{7,})\]$/i, "$1")}`);
  return { host: hostname.replace(/\.$/, ""), port: port === undefined ? undefined : Number(port) };
}

export function checkAddress(address: string): string {
  if (isSocketPath(address) || parseEndpoint(address)) return address;
  // It is not quoted, since a URL may hold a password.
  throw new BuildError("An address must be a host, a host and port, or the path of a socket.", {
    remedy: 'Write it as "example.com", "localhost:4318" or "./agent.sock", with no scheme and no wildcard.',
  });
}
