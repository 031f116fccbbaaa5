import { escapeJson, inSingleQuotes } from "../../support/quoting.ts";

const ENTITIES: Record<string, string> = { "&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;" };
const NAMED_ESCAPES: Record<string, string> = { "\t": "\\t", "\n": "\\n", "\r": "\\r", "\f": "\\f" };

const entity = (character: string): string => ENTITIES[character] ?? `&#${character.charCodeAt(0)};`;

export const unicodeEscape = (unit: string): string => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`;

export const inXml = (value: string): string => value.replace(/[&<>"'\t\n\r]/g, entity);

export const inBareAttribute = (value: string): string => value.replace(/[&<>"'`= \t\n\f\r]/g, entity);

export const inShellDoubleQuotes = (value: string): string => value.replace(/["$`\\]/g, "\\$&");

export const inHereDocument = (value: string): string => value.replace(/[$`\\]/g, "\\$&");

export const inYamlSingleQuotes = (value: string): string => value.replaceAll("'", "''");

/** Between the double quotes of JSON, JavaScript, TOML or YAML: it escapes what any of them forbids or takes for a line end. */
export const inDoubleQuotes = (value: string): string =>
  escapeJson(value).replace(/[\x7F-\x9F\u2028\u2029\uFEFF\uFFFE\uFFFF]/g, unicodeEscape);

export function inJavaScriptString(value: string, quote: string): string {
  const escaped = inDoubleQuotes(value);
  return quote === '"' ? escaped : escaped.replace(quote === "'" ? /'/g : /[`$]/g, "\\$&");
}

/** HTML ends a script at `</script`, even in the middle of a string. */
export const hidingTags = (escaped: string): string => escaped.replaceAll("<", "\\u003c");

/** Everything beyond ASCII becomes \uXXXX, which Java reads the same as ISO-8859-1 and as UTF-8. */
export const inProperties = (value: string, special: RegExp = /^[ =:#!]| $|\\|[^ -~]/g): string =>
  value.replace(special, (each) => NAMED_ESCAPES[each] ?? (/[ -~]/.test(each) ? `\\${each}` : unicodeEscape(each)));

/** In a comment that ends with its line. */
export const onOneLine = (value: string): string => value.replace(/[\p{Cc}\u2028\u2029]/gu, " ");

/** In a comment between `/*` and its end, which the value must not form, alone or with its neighbours. */
export function inBlockComment(value: string, before: string, ahead: string): string {
  const closes = (before.slice(-1) + value + ahead.charAt(0)).includes("*/");
  return closes ? value.replace(/[*/]/g, " $& ") : value;
}

export const inCompose = (value: string): string => value.replace(/\$/g, "$&$&");

export const inCsvQuotes = (value: string): string => value.replaceAll('"', '""');

export const inHclTemplate = (value: string): string => value.replace(/[$%](?=\{)/g, "$&$&");

export const inPowerShellSingleQuotes = (value: string): string => value.replace(/['\u2018-\u201B]/g, "$&$&");

export const inPowerShellDoubleQuotes = (value: string): string =>
  value.replace(/[`$"\u201C-\u201E]/g, "`$&").replaceAll("\r", "`r");

export const inBase64 = (value: string): string => Buffer.from(value).toString("base64");

/** Leaves only RFC 3986's unreserved characters, so that the result needs no further quoting in most files. */
export const inUrl = (value: string): string =>
  encodeURIComponent(value.toWellFormed()).replace(
    /[!'()*]/g,
    (each) => `%${each.charCodeAt(0).toString(16).toUpperCase()}`,
  );

/** How a value may look once an escaper has written it, without any quotes around it. */
export function escapedForms(value: string): string[] {
  const inScripts = [..."\"'`"].map((quote) => inJavaScriptString(value, quote));
  const inYaml = [value, inDoubleQuotes(value), inYamlSingleQuotes(value)];
  return [
    ...[inXml, inBareAttribute, escapeJson, onOneLine, inCsvQuotes, inUrl].map((quote) => quote(value)),
    ...[inProperties, inShellDoubleQuotes, inHereDocument, inSingleQuotes].map((quote) => quote(value)),
    ...[inPowerShellSingleQuotes, inPowerShellDoubleQuotes].map((quote) => quote(value)),
    ...inScripts,
    ...inScripts.map(hidingTags),
    ...inYaml,
    ...inYaml.map(inCompose),
    ...[value, inDoubleQuotes(value)].map(inHclTemplate),
    inDoubleQuotes(value).replace(/[$%{]/g, unicodeEscape),
  ];
}
