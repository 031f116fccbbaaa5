import { BuildError } from "../../support/errors.ts";

const PLAIN = /^[\w@+:./\\-]+$/;
const SPECIAL_TO_CMD = /[&|<>()^]/;
const SPECIAL_TO_PROGRAM = /[ \t]/;

/** Nothing escapes `%`. An empty part of the variable `cd` behind it keeps it from opening a variable's name. */
const PERCENT = "%%cd:~,%";

/**
 * Writes arguments for the end of a line of `cmd.exe`, so that they reach a program or a `.cmd` file whole.
 *
 * A `.cmd` file has cmd read them a second time, and the line does not tell whether it names one. So carets, which one
 * reading uses up, are no help. Quotes last, but the two readers disagree about them: `\"` is a mere character to the
 * program, while to cmd it opens or closes a quotation. This follows both, and adds a quote wherever the next character
 * would be special to a reader that is outside one.
 */
export function quoteForCmd(args: readonly string[]): string[] {
  refuseLineBreaks(args);
  let cmdIsInQuotes = false;
  return args.map((argument) => {
    if (PLAIN.test(argument)) return argument;
    let text = "";
    let programIsInQuotes = false;
    const addQuote = (isLiteral: boolean): void => {
      // Backslashes escape each other only before a quote.
      text = text.replace(/\\+$/, "$&$&") + (isLiteral ? '\\"' : '"');
      cmdIsInQuotes = !cmdIsInQuotes;
      if (!isLiteral) programIsInQuotes = !programIsInQuotes;
    };
    addQuote(false);
    for (const char of argument) {
      const isExposed = SPECIAL_TO_CMD.test(char)
        ? !cmdIsInQuotes
        : SPECIAL_TO_PROGRAM.test(char) && !programIsInQuotes;
      if (isExposed) addQuote(false);
      if (char === '"') addQuote(true);
      else text += char === "%" ? PERCENT : char;
    }
    if (programIsInQuotes) addQuote(false);
    return text;
  });
}

/** cmd ends a command at a line break, however it is quoted. */
export function refuseLineBreaks(args: readonly string[]): void {
  if (!args.some((argument) => /[\r\n]/.test(argument))) return;
  throw new BuildError("An argument with a line break cannot be passed through cmd.exe.", {
    remedy: "Pass the text in a file or a variable, or start an .exe program with command().",
  });
}
