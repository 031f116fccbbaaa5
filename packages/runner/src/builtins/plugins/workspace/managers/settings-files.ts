import path from "node:path";
import { memoize } from "../../../../support/lazy.ts";
import { parseYaml, recordOf, type Site, textsOf } from "../manifest.ts";
import type { ManagerSetup } from "./manager.ts";

/** Reads npm's settings, which pnpm and Yarn 1 share: from a variable, the root's `.npmrc` or the user's. */
export function npmSettings({
  rootDir,
  trackedFiles,
  environment,
}: ManagerSetup): (name: string) => string | undefined {
  const texts = [rootDir, environment.home].map((dir) => (dir && trackedFiles.read(path.join(dir, ".npmrc"))) ?? "");
  const inFiles = (name: string): string | undefined => {
    const assignment = new RegExp(`^[ \\t]*${name}[ \\t]*=[ \\t]*(?:"(.*)"|'(.*)'|([^;#\\r\\n]*))`, "gm");
    const [, double, single, bare] = texts.flatMap((text) => [...text.matchAll(assignment)].slice(-1))[0] ?? [];
    const value = double?.replaceAll("\\\\", "\\") ?? single ?? bare?.trim();
    return value?.replace(/\$\{(\w+)\}/g, (whole, variable: string) => environment.variable(variable) ?? whole);
  };
  return (name) => environment.npmSetting(name) ?? inFiles(name);
}

/** Nearly every file has `key: word`, or a plain list, in which case its value is that of the first or second group. */
const PLAIN_VALUE =
  /^ +([\w.][\w./-]*)\r?\n(?![\r\n]*[ \t])|^\r?\n((?: +- (?:"[^"\\\n]*"|'[^'\n]*'|[\w.][\w./*-]*)\r?\n)+)(?=[\r\n]*(?:[a-z]|$))/;

/** The top-level keys of a YAML file in the root. Loading a parser takes longer than a whole up-to-date build. */
export function yamlSettings({ rootDir, trackedFiles }: Site, name: string): (key: string) => unknown {
  const text = trackedFiles.read(path.join(rootDir, name)) ?? "";
  const parsed = memoize(() => recordOf(parseYaml(text, name)));
  return (key) => {
    if (!text.includes(key)) return undefined;
    const found = new RegExp(`^${key}:`, "m").exec(text);
    const [, word, list] = (found && PLAIN_VALUE.exec(text.slice(found.index + found[0].length))) ?? [];
    if (list !== undefined) return Array.from(list.matchAll(/- ["']?(.*?)["']?\r?\n/g), ([, item]) => item);
    return word ?? parsed()[key];
  };
}

/** A setting as text, so that `true` is the same from either kind of file. */
export function asText(value: unknown): string | undefined {
  return value === undefined || value === null ? undefined : String(value);
}

/** Looks up `catalog:` and `catalog:name`, which pnpm and Yarn 4 define alike. Any other range stays as it is. */
export function fromCatalog(setting: (key: string) => unknown, name: string, range: string): string {
  if (!range.startsWith("catalog:")) return range;
  const catalog = range.slice("catalog:".length).trim() || "default";
  const entries = recordOf(setting("catalogs"))[catalog] ?? (catalog === "default" ? setting("catalog") : undefined);
  return asText(recordOf(entries)[name]) ?? range;
}

/** Overrides that name a package everywhere. Paths in them start at the root. */
export function overridesOf(rootDir: string, ...tables: unknown[]): Map<string, string> {
  return new Map(
    tables
      .flatMap((table) => [...textsOf(table)])
      .filter(([, range]) => !range.startsWith("$"))
      .map(([name, range]) => [
        name.replace(/^\*\*\//, ""),
        range.replace(/^(file|link|portal):(.*)/, (_, protocol, dir) => `${protocol}:${path.resolve(rootDir, dir)}`),
      ]),
  );
}
