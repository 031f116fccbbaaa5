import { advance, matchAt, skip, skipEscape } from "./lexer.ts";

export interface HereDocument {
  kind: "here-document";
  delimiter: string;
  /** Whether `$` and backticks count in it, as they do unless the delimiter is quoted. */
  expands: boolean;
  stripsTabs: boolean;
  /** The start of the current line. */
  line: string;
}

interface Commands {
  kind: "commands";
  /** In a `case`, a `)` ends a pattern. */
  openCases: number;
  next: "command" | "word" | "rest of word";
  /** Announced on this line, and starting on the next. */
  announced: HereDocument[];
}

/** A construct that is open. "default" is the word of `${name:-word}`, and "expansion" any other `${…}`. */
export type Frame =
  | Commands
  | HereDocument
  | { kind: "default" | "expansion"; isQuoted: boolean }
  | { kind: "arithmetic"; close: string }
  | { kind: "'" | '"' | "$'" | "`" | "comment" | "lost" };

const ORDINARY = /[^\s"'`\\$(){}[\]<>;&|]+/y;
const ORDINARY_IN_QUOTES = /[^"'`\\$\n]+/y;
const KEYWORD = /(?:case|esac|if|then|elif|else|while|until|do|time|[!{])(?=[\s;&|()])/y;
const SUBSCRIPT = /[A-Za-z_]\w{0,64}\[/y;
const REDIRECTION = /<<(-?)[ \t]*((?:'[^'\n]*'|"[^"\n]*"|\\.|[^ \t\n"'\\;&|<>()$`])+)(?=[ \t\n;&|<>()])/y;
const UNFINISHED_REDIRECTION = /<<-?[ \t]{0,16}[\w"'\\-]{0,64}$/y;
const UNFINISHED_NAME = /\$(?:[A-Za-z_]\w{0,64})?$/y;
const DEFAULT = /\$\{\w{1,128}:?[-=+?]/y;
const SIMPLE_QUOTES = /'[^'"`$\\}\n]{0,128}'/y;
const LONGEST_LINE_KEPT = 512;

/** Follows which constructs of a POSIX shell or bash are open. */
export class ShellSyntax {
  readonly #script: Commands = commands();
  /** Innermost last. */
  readonly frames: Frame[] = [];

  get innermost(): Frame {
    return this.frames.at(-1) ?? this.#script;
  }

  step(text: string, at: number): number {
    const frame = this.innermost;
    const character = text.charAt(at);
    switch (frame.kind) {
      case "lost":
        return text.length;
      case "commands":
        return this.#stepInCommands(frame, text, at);
      case "here-document":
        return this.#stepInHereDocument(frame, text, at);
      case "comment":
        return character === "\n" ? this.step(text, this.#close(at)) : advance(ORDINARY_IN_QUOTES, text, at);
      case "'":
      case "$'":
      case "`":
        if (character === "\\" && frame.kind !== "'") return skipEscape(text, at);
        return character === frame.kind.at(-1) ? this.#close(at + 1) : advance(ORDINARY_IN_QUOTES, text, at);
      case '"':
        if (character === '"') return this.#close(at + 1);
        return this.#expansion(text, at, true) ?? advance(ORDINARY_IN_QUOTES, text, at);
      case "arithmetic":
        if (character === frame.close) return this.#close(at + 1);
        if (character === "(" || character === "[") return this.#openArithmetic(character, at + 1);
        return this.#stepInWord(text, at, false);
      default:
        return character === "}" ? this.#close(at + 1) : this.#stepInWord(text, at, frame.isQuoted);
    }
  }

  #open(frame: Frame, end: number): number {
    this.frames.push(frame);
    return end;
  }

  #close(end: number): number {
    this.frames.pop();
    return end;
  }

  #openArithmetic(brackets: string, end: number): number {
    for (const bracket of brackets) this.frames.push({ kind: "arithmetic", close: bracket === "(" ? ")" : "]" });
    return end;
  }

  #stepInCommands(frame: Commands, text: string, at: number): number {
    const character = text.charAt(at);
    const { next } = frame;
    if (character === "#" && next !== "rest of word") return this.#open({ kind: "comment" }, at + 1);
    if (text.startsWith("\\\n", at)) return at + 2;
    if (character === " " || character === "\t") {
      if (next === "rest of word") frame.next = "word";
      return at + 1;
    }
    if (character === "<" || character === ">") {
      frame.next = "word";
      return this.#redirection(frame, text, at);
    }
    if ("\n;&|()".includes(character)) {
      frame.next = "command";
      return this.#operator(frame, text, at);
    }
    const keyword = next === "command" ? matchAt(KEYWORD, text, at)?.[0] : undefined;
    if (keyword) {
      if (keyword === "case") frame.openCases++;
      if (keyword === "esac" && frame.openCases > 0) frame.openCases--;
      return at + keyword.length;
    }
    frame.next = "rest of word";
    const subscript = next === "command" ? skip(SUBSCRIPT, text, at) : at;
    return subscript > at ? this.#openArithmetic("[", subscript) : this.#stepInWord(text, at, false);
  }

  #operator(frame: Commands, text: string, at: number): number {
    if (text.startsWith("((", at)) return this.#openArithmetic("((", at + 2);
    if (text[at] === "(") return this.#open(commands(), at + 1);
    if (text[at] === "\n") this.frames.push(...frame.announced.splice(0).reverse());
    if (text[at] !== ")" || frame.openCases > 0 || frame === this.#script) return at + 1;
    // Shells disagree about where a here-document starts if its parentheses have already closed.
    if (frame.announced.length > 0) return this.#open({ kind: "lost" }, at + 1);
    return this.#close(at + 1);
  }

  #redirection(frame: Commands, text: string, at: number): number {
    if (text.startsWith("<<<", at)) return at + 3;
    if (!text.startsWith("<<", at)) return at + 1;
    const [whole, dash, word] = matchAt(REDIRECTION, text, at) ?? [];
    if (whole === undefined || word === undefined)
      return matchAt(UNFINISHED_REDIRECTION, text, at) ? at : this.#open({ kind: "lost" }, at + 2);
    const delimiter = word.replace(/'([^']*)'|"([^"]*)"|\\(.)/g, "$1$2$3");
    frame.announced.push({
      kind: "here-document",
      delimiter,
      expands: delimiter === word,
      stripsTabs: !!dash,
      line: "",
    });
    return at + whole.length;
  }

  #stepInWord(text: string, at: number, isQuoted: boolean): number {
    if (text[at] === '"') return this.#open({ kind: '"' }, at + 1);
    if (!isQuoted && text.startsWith("$'", at)) return this.#open({ kind: "$'" }, at + 2);
    if (text[at] !== "'") return this.#expansion(text, at, isQuoted) ?? advance(ORDINARY, text, at);
    if (!isQuoted) return this.#open({ kind: "'" }, at + 1);
    // In "${a:-'…'}" shells disagree about whether these are quotes, which matters only if they hold syntax.
    const end = skip(SIMPLE_QUOTES, text, at);
    return end > at ? end : this.#open({ kind: "lost" }, at + 1);
  }

  /** Reads the backslash, backtick or dollar at `at`, if there is one. */
  #expansion(text: string, at: number, isQuoted: boolean): number | undefined {
    if (text[at] === "\\") return skipEscape(text, at);
    if (text[at] === "`") return this.#open({ kind: "`" }, at + 1);
    if (text[at] !== "$") return undefined;
    if (matchAt(UNFINISHED_NAME, text, at)) return at;
    if (text.startsWith("$((", at)) return this.#openArithmetic("((", at + 3);
    if (text[at + 1] === "[") return this.#openArithmetic("[", at + 2);
    if (text[at + 1] === "(") return this.#open(commands(), at + 2);
    if (text[at + 1] !== "{") return text[at + 1] === "$" ? at + 2 : at + 1;
    const end = skip(DEFAULT, text, at);
    return this.#open({ kind: end > at ? "default" : "expansion", isQuoted }, Math.max(end, at + 2));
  }

  #stepInHereDocument(frame: HereDocument, text: string, at: number): number {
    if (text[at] === "\n") {
      if (contentOf(frame.line, frame) === frame.delimiter) this.frames.pop();
      frame.line = "";
      return at + 1;
    }
    if (frame.expands && text.startsWith("\\\n", at)) return at + 2;
    const end = (frame.expands ? this.#expansion(text, at, true) : undefined) ?? advance(ORDINARY_IN_QUOTES, text, at);
    if (frame.line.length < LONGEST_LINE_KEPT) frame.line += text.slice(at, end);
    return end;
  }
}

/** A line of a here-document as the shell compares it with the delimiter. */
export function contentOf(line: string, { stripsTabs }: HereDocument): string {
  return stripsTabs ? line.replace(/^\t+/, "") : line;
}

function commands(): Commands {
  return { kind: "commands", openCases: 0, next: "command", announced: [] };
}
