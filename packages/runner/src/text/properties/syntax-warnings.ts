import { isKeyMaterial } from "../secrets/embedded.ts";

/** A line of a properties file. The escapes of its value are not yet read. */
export interface RawProperty {
  name: string;
  value: string;
  /** The whole line. */
  content: string;
}

export const BACKSLASH_ADVICE = String.raw`Write each backslash twice (C:\\temp\\new), or use forward slashes (C:/temp/new).`;
const ONE_LINE_ADVICE = String.raw`End every line but the last with \n\ to keep them in one value.`;

const QUOTED = /^(?:"[^"]*"|'[^']*'|\u201C[^\u201D]*\u201D)\s*$/;
/** `# note`, or `#note` after a single word. Neither `#fff` nor `issue #12` is one. */
const hasNote = (value: string): boolean => /(?:^|\s)#+\s|^[^\s#]+\s+#(?![\da-f]{3,8}\b)\p{L}/iu.test(value);

/** What a line says by Java's rules that its author probably did not mean. No message quotes a value. */
export function syntaxWarningsFor({ name, value, content }: RawProperty): string[] {
  const exported = /^export\s+([\w.-]+)=/.exec(content)?.[1];
  if (exported) return [`This sets a property called 'export', not '${exported}'. Remove the word 'export'.`];

  const found: string[] = [];
  if (losesBackslashes(value))
    found.push(`In the value of '${name}', a single backslash starts an escape and is not kept. ${BACKSLASH_ADVICE}`);
  if (/[ \t\f]/.test(value.slice(-1)) && !endsInEscape(value, value.length - 1))
    found.push(`The value of '${name}' ends in white space, which is kept. Remove it, or write '\\ ' if you mean it.`);
  // Gradle splits JVM arguments as a shell would, so quotes belong there.
  if (QUOTED.test(value) && !/jvm.?(?:args|options)/i.test(name)) {
    found.push(
      `The quotes around the value of '${name}' are part of it. Remove them, or write a backslash before the first if you mean them.`,
    );
  } else if (value.includes("#") && hasNote(value)) {
    found.push(
      `The # in the value of '${name}' starts no comment, so the note is part of the value. Move it to a line of its own, or write \\# if you mean it.`,
    );
  }
  return found;
}

/** Notices a value that was pasted over several lines, each of which Java reads as a property of its own. */
export class PastedText {
  #previous: { name: string; line: number } | undefined;
  #continues: RegExp | undefined;

  /** Whether this line goes on with pasted text. Its name is then part of a key, and must not be in any message. */
  takes({ name, value, content }: RawProperty, line: number, warn: (line: number, message: string) => void): boolean {
    if (this.#continues?.test(content)) return true;
    const opensKey = content.includes("-----BEGIN ") && !content.includes("-----END ");
    const isStray = opensKey ? content.startsWith("-----BEGIN ") : isKeyMaterial(content);
    if (!isStray) this.#previous = { name, line };
    const opensText = /^(?:[{[]|"[^"]+)$/.test(value);
    this.#continues = undefined;
    if (!opensKey && !isStray && !opensText) return false;

    this.#continues = opensText && !opensKey ? /^["{}[\]]/ : /^(?:[A-Za-z\d+/]+={0,2}\s*$|-----|Proc-Type:|DEK-Info:)/;
    const owner = this.#previous;
    const subject = owner ? `The value of '${owner.name}'` : "A value";
    warn(
      owner?.line ?? line,
      `${subject} seems to go on over several lines, but ends with its first. ${ONE_LINE_ADVICE}`,
    );
    return true;
  }
}

/** Whether an odd number of backslashes comes just before `end`. */
export function endsInEscape(text: string, end: number): boolean {
  let start = end;
  while (text[start - 1] === "\\") start--;
  return (end - start) % 2 === 1;
}

/** A drive letter with a single backslash, or a backslash before a letter or digit that has no escape. */
function losesBackslashes(raw: string): boolean {
  if (!raw.includes("\\")) return false;
  const single = raw.replaceAll("\\\\", "/");
  return /(?<![\p{L}\d])[A-Za-z]\\?:\\[\p{L}\d]/u.test(single) || /\\(?![tnrfu])[\p{L}\d]|^\.{1,2}\\\w/u.test(single);
}
