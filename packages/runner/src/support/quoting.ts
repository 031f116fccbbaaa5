/** Text as it stands between the quotes of a JSON string. */
export function escapeJson(text: string): string {
  return JSON.stringify(text).slice(1, -1);
}

/** Text as it stands between a POSIX shell's single quotes. */
export function inSingleQuotes(text: string): string {
  return text.replaceAll("'", "'\\''");
}

/** Whether a POSIX shell reads the text, unquoted, as one word with nothing to expand. */
export function isPosixWord(text: string): boolean {
  return /^[\w@%+=:,./-]+$/.test(text);
}

/** One word for a POSIX shell, in quotes only if it needs them. */
export function quoteForPosix(text: string): string {
  return isPosixWord(text) ? text : `'${inSingleQuotes(text)}'`;
}
