// biome-ignore-all lint/suspicious/noControlCharactersInRegex: escape codes are what this file is about

/** A control sequence, a string such as a title or a link, or a short code. */
const CODE = /\x1B(?:\[[0-?]*[ -/]*(?:[@-~]|$)|[\]P_^X][^\x07\x1B\n]*(?:\x07|\x1B\\)|[ -/]*[0-~])/g;
const UNFINISHED = /\x1B(?:\[[0-?]*[ -/]*|[\]P_^X][^\x07\x1B\n]*\x1B?|[ -/]*)$/;
const LONGEST_CODE = 2048;

/** Colours and links. */
const STYLE = /^\x1B(?:\[[\d;:]*m|\]8;)/;
/** What a progress display needs: to move about its own lines, and to erase them. */
const REDRAW = /^\x1B\[(?:\d*[A-GK]|0?J)/;
const LINE_START = /\r|\x1B\[[01]?G/;
const MODE = /\x1B\[\?([\d;]+)([hl])/g;
/** Wrapping, and a visible cursor. */
const MODES_ON_BY_DEFAULT = ["7", "25"];

export const CTRL_C = "\x03";
export const RESET_STYLE = "\x1B[0m";

export function withoutCodes(text: string): string {
  return text.replace(CODE, "");
}

/** A line as it stands after its last redrawing, with its colours. */
export function settledLine(line: string): string {
  const last = line.split(LINE_START).findLast((each) => withoutCodes(each) !== "") ?? "";
  return last.replace(CODE, (code) => (STYLE.test(code) ? code : ""));
}

/** What was written for a terminal, as it reads in a log. */
export function asPlainText(text: string): string {
  return text.includes("\x1B") ? text.replace(/[^\n]+/g, (line) => withoutCodes(settledLine(line))) : text;
}

/** Whether the cursor is at the start of a fresh line after this text. Undefined if it does not move the cursor. */
export function endsLine(text: string): boolean | undefined {
  if (text.endsWith("\n")) return true;
  const ending = text.slice(-200).replace(/\x1B\[[\d;:?]*[mhlK]/g, "");
  return ending === "" ? undefined : ending.endsWith("\n");
}

/** A colour in the middle of a secret, as from `grep`, would keep it from being masked. Such a line loses its codes. */
export function withSecretsInOnePiece(text: string, mask: (text: string) => string): string {
  if (!text.includes("\x1B")) return text;
  const hidesSecret = (part: string): boolean => withoutCodes(mask(part)) !== mask(withoutCodes(part));
  if (!hidesSecret(text)) return text;
  const byLine = text.replace(/[^\n]+/g, (line) => (hidesSecret(line) ? withoutCodes(line) : line));
  return hidesSecret(byLine) ? withoutCodes(text) : byLine;
}

/** Returns a function that passes on a stream of text, cut so that no code is split. */
export function joiningCodes(): (text: string) => string {
  let held = "";
  return (more) => {
    const text = held + more;
    held = text.includes("\x1B", text.length - LONGEST_CODE)
      ? (UNFINISHED.exec(text.slice(-LONGEST_CODE))?.[0] ?? "")
      : "";
    return text.slice(0, text.length - held.length);
  };
}

/** For a command that shares the screen: it may not clear it, change its modes, or ask it questions. */
export function confined(text: string): string {
  return text.replace(CODE, (code) => (STYLE.test(code) || REDRAW.test(code) ? code : ""));
}

/** Follows the modes that a program switches, such as a hidden cursor or the alternate screen. */
export class Modes {
  readonly #switched = new Set<string>();

  follow(text: string): void {
    for (const [, modes = "", state] of text.matchAll(MODE)) {
      for (const mode of modes.split(";")) {
        if (MODES_ON_BY_DEFAULT.includes(mode) === (state === "h")) this.#switched.delete(mode);
        else this.#switched.add(mode);
      }
    }
  }

  /** The codes that give the terminal its usual modes, or the program's. */
  codesFor(whose: "usual" | "program"): string {
    const isOn = (mode: string): boolean => MODES_ON_BY_DEFAULT.includes(mode) === (whose === "usual");
    return Array.from(this.#switched, (mode) => `\x1B[?${mode}${isOn(mode) ? "h" : "l"}`).join("");
  }
}
