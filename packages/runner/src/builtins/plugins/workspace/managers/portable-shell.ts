/** Words, quotes, pipes and redirections, which `sh` reads as Yarn's shell does. */
const PLAIN_LINE = /^(?:[\w\s@%+=:,./&|;<>-]|'[^']*'|"[^"$`\\]*")*$/;

/** Whether the system's shell may read a line otherwise than Yarn's, which pnpm can use too. */
export function needsPortableShell(line: string): boolean {
  return process.platform === "win32" || !PLAIN_LINE.test(line);
}

/** `sh` would take such a pattern for `*`, and miss files in silence. */
export function hasGlobstar(line: string): boolean {
  return line.replace(/'[^']*'|"[^"]*"/g, "").includes("**");
}
