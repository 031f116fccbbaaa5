import { BuildError, type Derivation, type PropertyValue } from "@tsbuild/runner";
import { isDotenvFile } from "./dotenv/files.ts";

type Read = (name: string) => string | undefined;
/** `${name}`, or `${name:-operand}` with any of a shell's operators `-`, `+` and `?`, with or without the colon. */
type Reference = { name: string; operator: string | undefined; operand: Part[] };
type Part = string | Reference;

const IN_DOTENV = /\\\$|\$\$\{|\$\{([^{}]*?)(\}|:?[-+?])|\$\{|[^\\$}]+|./gs;
/** Here a name may hold a hyphen, as in `${db-host}`, and the parser has already dealt with backslashes. */
const IN_PROPERTIES = /\$\$\{|\$\{([^{}]*?)(\}|:[-+?]|[+?])|\$\{|[^\\$}]+|./gs;
const MAX_BYTES = 1024 * 1024;
const MAX_DEPTH = 200;
const LITERAL_ADVICE = "For the text itself, write $${ in place of ${.";

/** Interpolates the values of plain files. The properties named in `kept` stay as they are written. */
export function interpolation(kept: Pick<ReadonlySet<string>, "has">): Derivation {
  const building: PropertyValue[] = [];
  return (written) => {
    if (!written.file || written.secret || written.literal || kept.has(written.name)) return undefined;
    const { value, file } = written;
    if (!value.includes("${") && !(value.includes("\\$") && isDotenvFile(file))) return undefined;
    return (read) => {
      assertMayBuild(written, building);
      building.push(written);
      try {
        return render(parse(written), (name) => read(name, { orVariable: true }), written);
      } finally {
        building.pop();
      }
    };
  };
}

function assertMayBuild(written: PropertyValue, building: readonly PropertyValue[]): void {
  if (building.length > MAX_DEPTH) throw tooDeep(written);
  if (!building.includes(written)) return;
  const cycle = building.slice(building.indexOf(written)).map(({ name, origin }) => `${name} (${origin})`);
  throw fault(
    written,
    `is built from itself: ${[...cycle, written.name].join(" -> ")}.`,
    "A name means the value that wins after all layers. Give the part that they share a name of its own.",
  );
}

function parse(written: PropertyValue): Part[] {
  const whole: Part[] = [];
  /** The whole, and each operand that has been opened inside it. */
  const open = [whole];
  for (const [token, name, end] of written.value.matchAll(isDotenvFile(written.file) ? IN_DOTENV : IN_PROPERTIES)) {
    const parts = open.at(-1) ?? whole;
    if (name !== undefined) {
      const operand: Part[] = [];
      parts.push({ name: name.trim(), operator: end === "}" ? undefined : end, operand });
      if (end !== "}" && open.push(operand) > MAX_DEPTH) throw tooDeep(written);
    } else if (token === "${") throw unclosed(written);
    else if (token === "}" && open.length > 1) open.pop();
    else parts.push(token === "$${" || token === "\\$" ? token.slice(1) : token);
  }
  if (open.length > 1) throw unclosed(written);
  return whole;
}

function render(parts: readonly Part[], read: Read, written: PropertyValue): string {
  let text = "";
  let bytes = 0;
  for (const part of parts) {
    const piece = typeof part === "string" ? part : resolve(part, read, written);
    bytes += Buffer.byteLength(piece);
    if (bytes > MAX_BYTES)
      throw fault(written, "would be larger than 1 MB.", "Keep large data in a file, and its path in the property.");
    text += piece;
  }
  return text;
}

function resolve({ name, operator, operand }: Reference, read: Read, written: PropertyValue): string {
  // `${db-host}` names a property if there is one, and is otherwise `db` with the default `host`.
  const hyphenated = operator === "-" && operand.every((part) => typeof part === "string");
  const whole = hyphenated ? read(`${name}-${operand.join("")}`) : undefined;
  if (whole !== undefined) return whole;

  const found = read(name);
  // As in a shell, a colon makes an empty value count as unset.
  const value = operator?.startsWith(":") && found === "" ? undefined : found;
  if (operator?.endsWith("+")) return value === undefined ? "" : render(operand, read, written);
  if (value !== undefined) return value;
  if (operator?.endsWith("-")) return render(operand, read, written);
  if (operator) {
    const reason = render(operand, read, written);
    const problem = `needs '${name}', which is ${found === "" ? "empty" : "not set"}${reason ? `: ${reason}` : "."}`;
    throw fault(written, problem, "Set it as a property or as a variable.");
  }
  throw fault(
    written,
    `is built from '${name}', which is not set.`,
    `Set it as a property or as a variable, or give it a default, as in \${name:-default}. ${LITERAL_ADVICE}`,
  );
}

function unclosed(written: PropertyValue): BuildError {
  return fault(written, "has a ${ that is not closed.", `Close it with }. ${LITERAL_ADVICE}`);
}

function tooDeep(written: PropertyValue): BuildError {
  return fault(written, `is built from values more than ${MAX_DEPTH} levels deep.`, "Write some of them out.");
}

function fault({ name, origin }: PropertyValue, problem: string, remedy: string): BuildError {
  return new BuildError(`${origin}: '${name}' ${problem}`, { remedy });
}
