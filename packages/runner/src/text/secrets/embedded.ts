import type { SecretNames } from "./names.ts";

/** Where a secret stands in a longer text. */
export type Span = readonly [start: number, end: number];

/** In each, the first group is the secret and the match ends with it. */
const USER_PASSWORDS = [
  // Up to the last @ before the query, since a password may hold @ and / unencoded. Digits before a / are a port.
  /:\/\/[^\s/:@[]{0,256}:(?!\d{1,5}[/?#,;"'])((?:(?!\?\w+=|:\/\/)[^\s"]){1,512})(?<!\/)(?=@)/g,
  /:\/\/[^\s/:@[]{0,256}:(?!\d{1,5}[/?#,;"'])([^\s@]{1,512})(?=@)/g,
  /:\/\/[^\s/:@[]{0,256}:([^\s/]{1,512})(?=@)/g,
  // With a database's scheme and a name that is no host's, digits start a password after all.
  /(?:postgres(?:ql)?|mysql|mariadb|mongodb|rediss?|amqps?):\/\/[\w-]{0,64}:(\d{1,5}\/[^\s?]{0,512})(?=@)/g,
  // A token in place of a user's name.
  /https?:\/\/([\w-]{20,512})(?=(?::|:x-oauth-basic)?@)/g,
  /jdbc:oracle:\w{1,8}:\w{1,128}\/(\S{1,512})(?=@)/gi,
];
/** One pass that spares most output those above. */
const MAY_NAME_USER = /:(?:\/\/[^\s/:@]{0,512}[:@]|oracle:)/i;
const GO_PASSWORD = /^[\w.-]{1,128}:(.{1,512})(?=@(?:tcp|unix)\()/g;

const QUERY_NAME = /[?&;]([\w.-]{1,64})=/g;
const QUERY_VALUE = /[^\s&;"']{1,2048}/y;
const SIGNATURE = /^(?:sig|(?:x-\w+-)?signature)$/i;

const SETTING_NAME = /(?:^|[\s;,])([\w.-]{1,128}) ?= ?/g;
const ENCLOSED = String.raw`\{(?:[^}]|\}\}){1,2048}\}|"(?:[^"]|""){1,2048}"|'(?:[^'\\]|''|\\.){1,2048}'`;
const UP_TO_SEMICOLON = new RegExp(`${ENCLOSED}|[^;\\r\\n]{1,2048}`, "y");
const UP_TO_SPACE = new RegExp(`${ENCLOSED}|\\S{1,2048}`, "y");

const JSON_NAME = /"([\w.-]{1,128})"\s{0,8}:\s{0,8}"/g;
const JSON_STRING = /(?:[^"\\]|\\.){1,8192}/y;

/** A line of a key in Base64. Its scattered digits and signs tell it from a long name. */
export function isKeyMaterial(line: string): boolean {
  return line.length >= 40 && /^[A-Za-z\d+/]+={0,2}\s*$/.test(line) && line.split(/[\d+/]+/, 4).length > 3;
}

function mayHoldUrl(text: string): boolean {
  return text.includes("://") || text.includes("jdbc:");
}

/** The passwords and tokens in the URLs of any text. */
export function secretsInUrls(text: string, names: SecretNames): Span[] {
  if (!mayHoldUrl(text)) return [];
  const passwords =
    text.includes("@") && MAY_NAME_USER.test(text) ? USER_PASSWORDS.flatMap((pattern) => groupsOf(pattern, text)) : [];
  return passwords.concat(
    valuesNamed(text, QUERY_NAME, QUERY_VALUE, (name) => names.has(name) || SIGNATURE.test(name)),
  );
}

/** Those in a property's value, which may also be JSON or a connection string: `Uid=a;Pwd=b` or `user=a password=b`. */
export function secretsInValue(value: string, names: SecretNames): Span[] {
  const spans = secretsInUrls(value, names).concat(groupsOf(GO_PASSWORD, value));
  if (value.includes('"')) spans.push(...valuesNamed(value, JSON_NAME, JSON_STRING, (name) => names.has(name, "")));
  if (!value.includes("=")) return spans;
  const setting = value.includes(";") ? UP_TO_SEMICOLON : UP_TO_SPACE;
  return spans.concat(valuesNamed(value, SETTING_NAME, setting, (name) => names.has(name, "")));
}

function groupsOf(pattern: RegExp, text: string): Span[] {
  return Array.from(text.matchAll(pattern), ({ 0: whole, 1: secret = "", index }) => {
    const end = index + whole.length;
    return [end - secret.length, end];
  });
}

function valuesNamed(text: string, name: RegExp, value: RegExp, isSecret: (name: string) => boolean): Span[] {
  const spans: Span[] = [];
  for (const match of text.matchAll(name)) {
    if (!isSecret(match[1] ?? "")) continue;
    const start = match.index + match[0].length;
    value.lastIndex = start;
    if (value.test(text)) spans.push([start, value.lastIndex]);
  }
  return spans;
}
