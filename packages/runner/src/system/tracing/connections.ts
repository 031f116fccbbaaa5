import type { LogRecord } from "./log.ts";

/** The C library asks these for the names of users and hosts, in place of reading files in /etc. */
const NAME_SERVICES = /^(\/var)?\/run\/(nscd\/socket$|systemd\/userdb\/)/;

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
