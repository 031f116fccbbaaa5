import { createRequire } from "node:module";
import path from "node:path";
import type { Project, PropertyLayer, PropertyValue } from "@tsbuild/runner";
import { PLUGIN_ID } from "./choice.ts";
import { relativeTo } from "./discovery.ts";

/** Where people keep their own passwords, and which git is meant to ignore. */
const PERSONAL_FILE = /-local\.properties$|[\\/]\.env(?:\.[^\\/]+)?\.local$/;
/** As sops writes it. */
const CIPHERTEXT = /ENC\[/;

export function warnOfMisplacedSecrets(project: Project, layers: readonly PropertyLayer[]): void {
  for (const { file, values, addedBy, format } of layers) {
    if (!file || format === "sops" || values.size === 0) continue;
    project.build.once(`${PLUGIN_ID} secrets ${file}`, () => {
      const written = Array.from(values.values(), asWritten);
      warnOfCiphertext(project, written);
      if (addedBy === PLUGIN_ID && PERSONAL_FILE.test(file)) warnIfTracked(project, file, written);
    });
  }
}

function asWritten(each: PropertyValue): PropertyValue {
  return each.template === undefined ? each : { name: each.name, value: each.template, origin: each.origin };
}

function warnOfCiphertext({ logger }: Project, values: readonly PropertyValue[]): void {
  const [first, ...others] = values.filter(({ name, value }) => name !== "sops_mac" && CIPHERTEXT.test(value));
  if (!first) return;
  const more = others.length > 0 ? `, as do ${others.length} more` : "";
  logger.warn(
    "%s",
    `${first.origin}: the value of '${first.name}' looks encrypted (ENC[…])${more}, and is used as it stands. Only files such as tsbuild-<environment>.sops.properties are decrypted.`,
  );
}

function warnIfTracked(project: Project, file: string, values: readonly PropertyValue[]): void {
  const secret = values.find(({ name, value }) => project.properties.isSecret(name, value));
  if (!secret || !isTrackedByGit(project, file)) return;
  const remedy = `Run 'git rm --cached ${relativeTo(project, file)}', and add the file to .gitignore.`;
  project.logger.warn(
    "%s",
    `${secret.origin} holds the secret '${secret.name}', and the file is tracked by git. ${remedy}`,
  );
}

function isTrackedByGit({ build }: Project, file: string): boolean {
  // Loaded here, because most builds start no process at all.
  const { spawnSync }: typeof import("node:child_process") = createRequire(file)("node:child_process");
  const cwd = path.dirname(file);
  const ask = (...args: string[]): string => spawnSync("git", args, { cwd, encoding: "utf8" }).stdout?.trim() ?? "";
  const index = ask("rev-parse", "--git-path", "index");
  if (index === "") return false;
  build.watch(path.resolve(cwd, index));
  return ask("--literal-pathspecs", "ls-files", "--", path.basename(file)) !== "";
}
