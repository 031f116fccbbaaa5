import { inSingleQuotes, isPosixWord, quoteForPosix } from "../../support/quoting.ts";
import { type Quoting, refuse, type UnsafePlace } from "./escaper.ts";
import { Lexer, type Surroundings } from "./lexer.ts";
import { inHereDocument, inShellDoubleQuotes } from "./quoting.ts";
import { contentOf, type HereDocument, ShellSyntax } from "./shell-syntax.ts";

const unsafePlace = (place: string): UnsafePlace => ({
  place,
  remedy: "Assign the token to a variable near the top of the script, and use the variable here.",
});

/** Scripts for a POSIX shell or bash. */
export class ShellEscaper extends Lexer {
  readonly #syntax = new ShellSyntax();

  protected step(text: string, at: number): number {
    return this.#syntax.step(text, at);
  }

  protected quote(value: string, { before, ahead, unfinished }: Surroundings): Quoting {
    if (value.includes("\0")) refuse("a shell cannot hold its NUL character", "Remove it from the value.");
    const { frames, innermost } = this.#syntax;
    const outer = frames.slice(0, -1);
    const endsName = /^\$\w/.test(unfinished) && /^\W/.test(value);
    if (unfinished && !endsName) return unsafePlace(`directly after ${unfinished}`);
    if (outer.some(({ kind }) => kind === "arithmetic")) return unsafePlace("in arithmetic");
    if (outer.some(({ kind }) => kind === "expansion") && innermost.kind !== "'")
      return isPosixWord(value) ? value : unsafePlace("in a parameter expansion");
    if (innermost.kind !== "here-document" && outer.some(({ kind }) => kind === "here-document")) {
      const isInDefault = outer.some(({ kind }) => kind === "default") || innermost.kind === "default";
      if (value.includes("\n") || (isInDefault && !isPosixWord(value)))
        return unsafePlace("in a substitution in a here-document");
    }
    // In "${a:-"…"}", bash starts a process at `<(` or `>(` in spite of the quotes.
    const isInQuotedDefault = frames.some((frame) => frame.kind === "default" && frame.isQuoted);
    if (isInQuotedDefault && /[<>]\(/.test(before.slice(-1) + value + ahead.charAt(0)))
      return unsafePlace("in a parameter expansion");

    switch (innermost.kind) {
      case "commands":
        // Between braces, a comma would make two words.
        return value.includes(",") && /\{\S*$/.test(before) ? `'${inSingleQuotes(value)}'` : asWord(value);
      case "'":
        return inSingleQuotes(value);
      case '"':
        return inShellDoubleQuotes(value);
      case "default":
        if (!innermost.isQuoted) return asWord(value);
        return isPosixWord(value) ? value : `"${inShellDoubleQuotes(value)}"`;
      case "comment":
        return value.replaceAll("\n", "\n# ");
      case "here-document":
        return inDocument(innermost, value, ahead);
      case "`":
        return isPosixWord(value) ? value : { place: "between backticks", remedy: "Write $(…) in their place." };
      case "$'":
        return /['\\]/.test(value) ? unsafePlace("in $'…'") : value;
      case "expansion":
        return unsafePlace("in a parameter expansion");
      case "arithmetic":
        return unsafePlace("in arithmetic");
      case "lost":
        return unsafePlace("after syntax that shells read in different ways");
    }
  }
}

function asWord(value: string): string {
  return value.includes("'") && !/["$`\\!]/.test(value) ? `"${value}"` : quoteForPosix(value);
}

function inDocument(document: HereDocument, value: string, ahead: string): string {
  const written = document.expands ? inHereDocument(value) : value;
  const lines = (document.line + written + ahead.replace(/\n.*/s, ""))
    .split("\n")
    .map((line) => contentOf(line, document));
  // In a substitution, bash also ends the document at a delimiter that has a parenthesis after it.
  const ends = (line: string): boolean =>
    line === document.delimiter || (line.startsWith(document.delimiter) && line.includes(")"));
  const remedy = "Give the here-document another delimiter.";
  if (lines.some(ends)) refuse("one of its lines would end the here-document", remedy);
  // dash drops a byte where a line starts like the delimiter and goes on beyond ASCII.
  const losesByte = (line: string): boolean => {
    const at = line.search(/\P{ASCII}/u);
    return at > 0 && document.delimiter.startsWith(line.slice(0, at));
  };
  if (lines.some(losesByte)) refuse("one of its lines starts like the delimiter, and dash would damage it", remedy);
  if (document.stripsTabs && (contentOf(document.line, document) === "" ? /^\t|\n\t/ : /\n\t/).test(value))
    refuse("<<- would strip the tabs that start its lines", "Write << in place of <<-.");
  return written;
}
