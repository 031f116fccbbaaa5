import type * as Dns from "node:dns/promises";
import path from "node:path";
import { type Endpoint, isSocketPath, parseEndpoint } from "../../support/addresses.ts";
import { loadLibrary } from "../../support/installation.ts";
import { realPathOf } from "../files/reading.ts";
import type { LogRecord } from "./log.ts";

export interface Connections {
  /** Where it contacted something that it did not start: `ip:port`, or a socket's path. */
  addresses: string[];
  /** The names in its DNS queries. */
  lookups: string[];
}

const RESOLVER = /:53$|^\/run\/systemd\/resolve\//;

/** The C library asks these for the names of users and hosts, in place of reading files in /etc. */
const NAME_SERVICES = /^(\/var)?\/run\/(nscd\/socket$|systemd\/userdb\/)/;

/** Watchman tells tools which files there are, so ignoring it would hide a new one. */
const WATCHMAN = /-state\/sock$/;

const THIS_MACHINE = /^(\[::ffff:)?(127\.[\d.]+|0\.0\.0\.0)\]?:|^\[::1?\]:/;

/** The addresses that were contacted, and at which no traced process listened. */
export function foreignAddresses(contacts: readonly LogRecord[], listeners: readonly LogRecord[]): string[] {
  const own = new Set(listeners.map(({ detail, text }) => key(detail, text)));
  // A resolver connects over UDP, and sends nothing, to rank the addresses of a server that it will reach over TCP.
  const isOwn = ({ detail, text }: LogRecord): boolean =>
    own.has(key(detail, text)) || (detail === "u" && own.has(key("t", text)));
  return contacts.filter((contact) => !isOwn(contact) && !NAME_SERVICES.test(contact.text)).map(({ text }) => text);
}

/** A client of `localhost` tries each of its addresses, so they all count as one. */
function key(protocol: string, address: string): string {
  return protocol + address.replace(THIS_MACHINE, "localhost:");
}

/** A clause for each connection that counts. Sockets in `ignored` are relative to `dir`. */
export async function countedConnections(
  { addresses, lookups }: Connections,
  ignored: readonly string[],
  dir: string,
): Promise<string[]> {
  const sockets = ignored
    .filter(isSocketPath)
    .map((each) => (each.startsWith("@") ? each : realPathOf(path.resolve(dir, each))));
  const endpoints = ignored.flatMap((each) => parseEndpoint(each) ?? []);
  const named = endpoints.filter(({ host }) => !/^\[|^[\d.]+$/.test(host));
  const isAmong = (list: readonly Endpoint[], address: string): boolean => {
    const contacted = parseEndpoint(address);
    return list.some(({ host, port }) => host === contacted?.host && (port ?? contacted.port) === contacted.port);
  };

  let counted = addresses.filter((each) => !sockets.includes(each) && !isAmong(endpoints, each));
  // A resolver also tries a name with each of the machine's search domains after it.
  const isFormOf = (name: string, host: string): boolean => `${name}.`.startsWith(`${host}.`);
  const asked = counted.some((each) => RESOLVER.test(each)) ? lookups : [];
  const names = asked.filter((name) => !named.some(({ host }) => isFormOf(name, host)));
  if (asked.length > 0 || named.length > 0) counted = counted.filter((each) => !RESOLVER.test(each));
  if (counted.some((each) => !isSocketPath(each))) {
    const resolved = (await Promise.all(named.map(addressesOf))).flat();
    counted = counted.filter((each) => !isAmong(resolved, each));
  }

  const remedy = (address: string): string =>
    WATCHMAN.test(address)
      ? "(that is Watchman, so take its call out of the script)"
      : `(if that cannot change its result, add task.ignoreConnections(${JSON.stringify(address)}))`;
  return [
    ...names.sort((a, b) => a.length - b.length).map((name) => `it looked up ${name} ${remedy(name)}`),
    ...counted.map((address) => `it connected to ${address}, which it did not start ${remedy(address)}`),
  ];
}

/** The trace holds only IP addresses, so the name is looked up again. */
async function addressesOf({ host, port }: Endpoint): Promise<Endpoint[]> {
  const { lookup } = loadLibrary<typeof Dns>("node:dns/promises");
  const found = await lookup(host, { all: true }).catch(() => []);
  // A client of `localhost` may try both, whatever /etc/hosts says.
  const hosts = [...found.map(({ address }) => address), ...(host === "localhost" ? ["127.0.0.1", "::1"] : [])];
  return hosts.flatMap((each) => parseEndpoint(each) ?? []).map((each) => ({ ...each, port }));
}
