import { BuildError, type Derivation, type PropertyValue } from "@tsbuild/runner";

type Read = (name: string) => string | undefined;
type Part = string | { name: string; fallback: Part[] | undefined };

const MAX_BYTES = 1024 * 1024;
const MAX_DEPTH = 200;
const LITERAL_ADVICE = "For the text itself, write $${ in place of ${.";

/** Builds the values of plain files that refer to others. The properties named in `kept` stay as they are written. */
export function interpolation(kept: Pick<ReadonlySet<string>, "has">): Derivation {
  const building: PropertyValue[] = [];
  return (written) => {
    if (!written.file || written.secret || kept.has(written.name) || !written.value.includes("${")) return undefined;
    return (read) => {
      assertMayBuild(written, building);
      building.push(written);
      try {
        return render(parse(written), read, written);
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
  /** The whole, and each default that has been opened inside it. */
  const open = [whole];
  for (const [token, name, end] of written.value.matchAll(/\$\$\{|\$\{([^{}]*?)(\}|:-)|\$\{|[^$}]+|./gs)) {
    const parts = open.at(-1) ?? whole;
    if (name !== undefined) {
      const fallback = end === ":-" ? [] : undefined;
      parts.push({ name: name.trim(), fallback });
      if (fallback && open.push(fallback) > MAX_DEPTH) throw tooDeep(written);
    } else if (token === "${") throw unclosed(written);
    else if (token === "}" && open.length > 1) open.pop();
    else parts.push(token === "$${" ? "${" : token);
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

/** As in a shell, the default also stands in for an empty value. */
function resolve({ name, fallback }: Exclude<Part, string>, read: Read, written: PropertyValue): string {
  const value = read(name);
  if (fallback) return value || render(fallback, read, written);
  if (value !== undefined) return value;
  throw fault(
    written,
    `is built from '${name}', which is not set.`,
    `Set it, or give it a default, as in \${name:-default}. ${LITERAL_ADVICE}`,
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
