import type { Spelling, Unsure } from "./escaper.ts";
import { JavaScriptEscaper } from "./javascript.ts";

const OUTSIDE_STRING: Unsure = { place: "outside any string", remedy: "Put the token in double quotes." };

/** JSON, and its dialects that have JavaScript's comments and single quotes. */
export class JsonEscaper extends JavaScriptEscaper {
  protected override inCode(value: string, within?: "comment"): Spelling {
    return within === "comment" || isLiterals(value) ? value : OUTSIDE_STRING;
  }
}

/** Numbers, booleans and lists of them, which a template leaves unquoted on purpose. */
function isLiterals(value: string): boolean {
  try {
    return !value.includes('"') && Array.isArray(JSON.parse(`[${value}]`));
  } catch {
    return false;
  }
}
