import { runsPackages } from "../plugins/workspace/scripts/runner-call.ts";
import type { FoundScript } from "./scripts.ts";

const words = (text: string): ReadonlySet<string> => new Set(text.split(" "));

const BUILDS_OR_CHECKS = words(
  "build compile bundle transpile test tests lint check typecheck typechecks types tsc eslint stylelint",
);
/** Skipping such a script would skip its effect, or trust something that no file shows. */
const HAS_EFFECTS = words(
  "deploy publish release version bump push upload clean reset fix write update watch dev start serve preview " +
    "migrate migration migrations seed db docker install prepare setup e2e integration smoke bench benchmark perf measure audit",
);
const EFFECT_IN_LINE = [
  /(?<![\w./-])(?:deploy|publish|release|migrate|upload|watch|serve|docker|curl|wget|ssh|scp|rsync|nodemon)(?![\w/-])/,
  /[/-](?:deploy|publish|release|migrate|upload)\.\w+\b|\b(?:semantic-release|release-it|gh-pages|start-server-and-test)\b/,
  /\s--(?:fix|write|apply|watch|watchAll|update|updateSnapshot|ui)(?![\w-]|=false)/,
  /\b(?:tsc|rollup|webpack|prettier|sass|mocha|vitest)\b[^&|;]*\s-w\b|\b(?:jest|vitest)\b[^&|;]*\s-u\b/,
  /\bgit (?:push|commit|tag)\b|\b(?:p?npm|yarn|bun) (?:install|ci|audit|outdated)\b|\b(?:playwright test|cypress run|db push|dprint fmt)\b/,
  // Another runner has a memory of its own.
  /(?<![\w./-])(?:tsbuild|turbo|nx|lerna|wireit)(?![\w./-])/,
];

/** Whether a script only builds or checks, so that it may be skipped. What Turborepo or Nx cached is taken on trust. */
export function isObservable({ name, lines, config }: FoundScript): boolean {
  const parts = name.split(/[^A-Za-z\d]+|(?<=[a-z])(?=[A-Z])/).map((part) => part.toLowerCase());
  if (parts.some((part) => HAS_EFFECTS.has(part) || HAS_EFFECTS.has(part.replace(/^(?:pre|post)/, "")))) return false;
  if (lines.some((line) => runsPackages(line) || EFFECT_IN_LINE.some((pattern) => pattern.test(line)))) return false;
  const onlyFormats =
    parts.some((part) => part === "format" || part === "fmt") && !/check|list-different/.test(`${name} ${lines[0]}`);
  return !onlyFormats && (config ? config.isCached : parts.some((part) => BUILDS_OR_CHECKS.has(part)));
}
