import { BuildError } from "../../support/errors.ts";
import { BACKSLASH_ADVICE, endsInEscape, PastedText, syntaxWarningsFor } from "./syntax-warnings.ts";

export interface ParsedProperty {
  name: string;
  value: string;
  line: number;
}

/** Hears of text that follows Java's rules but probably not its author's intent. No message quotes a value. */
export type OnSurprise = (line: number, message: string) => void;

const ESCAPES: Record<string, string> = { t: "\t", n: "\n", r: "\r", f: "\f" };

const isBlank = (character: string | undefined): boolean =>
  character === " " || character === "\t" || character === "\f";

/** Parses as `java.util.Properties` does, in time linear in the text, and keeps the line of each value. */
export function parseProperties(text: string, fileName: string, onWarning: OnSurprise): Map<string, ParsedProperty> {
  const properties = new Map<string, ParsedProperty>();
  const pasted = new PastedText();
  for (const { content, line } of logicalLines(text)) {
    const [rawName, rawValue] = splitAtSeparator(content);
    const name = unescapeText(rawName, `${fileName}:${line}`);
    const value = unescapeText(rawValue, `${fileName}:${line}`);

    const raw = { name, value: rawValue, content };
    if (!pasted.takes(raw, line, onWarning)) {
      const earlier = name === "export" ? undefined : properties.get(name);
      if (earlier)
        onWarning(line, `'${name}' is also set on line ${earlier.line}. This later value wins; remove one of them.`);
      for (const message of syntaxWarningsFor(raw)) onWarning(line, message);
    }
    properties.set(name, { name, value, line });
  }
  return properties;
}

/** Lines without comments and blanks, and with continuations joined. */
function* logicalLines(text: string): Generator<{ content: string; line: number }> {
  const lines = text.split(/\r\n?|\n/);
  // Java reads a continuation before the file's last line end as one at the end of the file, unless that is CRLF.
  if (lines.length > 1 && lines.at(-1) === "" && !text.endsWith("\r\n")) lines.pop();
  let content = "";
  let line = 0;
  for (const [index, physical] of lines.entries()) {
    const part = physical.slice(skipBlanks(physical, 0));
    if (content === "") {
      if (part === "" || part[0] === "#" || part[0] === "!") continue;
      line = index + 1;
    }
    const continues = endsInEscape(part, part.length);
    content += continues ? part.slice(0, -1) : part;
    if (continues && index < lines.length - 1) continue;
    yield { content, line };
    content = "";
  }
}

function splitAtSeparator(content: string): [name: string, value: string] {
  const isSeparator = (at: number): boolean => content[at] === "=" || content[at] === ":";
  let end = 0;
  while (end < content.length && !isSeparator(end) && !isBlank(content[end])) end += content[end] === "\\" ? 2 : 1;
  const next = skipBlanks(content, end);
  return [content.slice(0, end), content.slice(isSeparator(next) ? skipBlanks(content, next + 1) : next)];
}

function skipBlanks(text: string, from: number): number {
  let at = from;
  while (isBlank(text[at])) at++;
  return at;
}

function unescapeText(raw: string, place: string): string {
  if (!raw.includes("\\")) return raw;
  return raw.replace(/\\(u[0-9a-fA-F]{4}|.)/gs, (_, escaped: string) => {
    if (escaped.length > 1) return String.fromCharCode(Number.parseInt(escaped.slice(1), 16));
    if (escaped !== "u") return ESCAPES[escaped] ?? escaped;
    throw new BuildError(`${place}: \\u must be followed by four hexadecimal digits.`, {
      remedy: `If this is a Windows path: ${BACKSLASH_ADVICE}`,
    });
  });
}
