// Finds the environment variables that a text reads, by the forms that are seldom anything else.

const IN_CODE = /\b(?:env|ENV|environ|[gG]etenv)(?:\??\.(?:get\(["'`])?|(?:\?\.)?[[(]\s*["'`])(\w+)/g;
const DESTRUCTURED = /\{([^{}]{1,2000})\}\s*=\s*(?:process|import\.meta|Bun)\.env\b(?![.[?])/g;
const IMPORTED = /\{([^{}]{1,2000})\}\s*from\s*["']\$env\/static\//g;
const IN_SHELL = /\$(?:\{|env:)?([A-Za-z_]\w*)|%([A-Za-z_]\w*)%/g;
const ASSIGNED = /(?<![\w$-])([A-Za-z_]\w*)=(?!\S*\$\{?\1\b)/g;
const COMMENT = /^[ \t]*(?:\/\/|\/?\*|#).*/gm;

export function variablesUsedInCode(text: string): string[] {
  if (!/env/i.test(text)) return [];
  const code = text.replace(COMMENT, "");
  const lists = [...code.matchAll(DESTRUCTURED), ...code.matchAll(IMPORTED)].flatMap(([, list = ""]) =>
    list.split(",").flatMap((each) => /\w+/.exec(each)?.[0] ?? []),
  );
  return [...Array.from(code.matchAll(IN_CODE), ([, name = ""]) => name), ...lists];
}

/** A line for the shell may hold code too, as with `node -e`. */
export function variablesUsedInShell(text: string): string[] {
  const assigned = new Set(variablesAssignedIn(text));
  const expanded = Array.from(text.replace(COMMENT, "").matchAll(IN_SHELL), ([, posix, cmd]) => posix ?? cmd ?? "");
  return [...expanded, ...variablesUsedInCode(text)].filter((name) => !assigned.has(name));
}

export function variablesAssignedIn(text: string): string[] {
  return Array.from(text.matchAll(ASSIGNED), ([, name = ""]) => name);
}
