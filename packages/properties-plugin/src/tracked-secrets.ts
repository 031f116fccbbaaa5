import { createRequire } from "node:module";
import path from "node:path";
import type { Project, PropertyLayer } from "@tsbuild/runner";
import { DEFAULT_ENVIRONMENT, PLUGIN_ID } from "./choice.ts";
import { relativeTo } from "./discovery.ts";

/** The local environment's file is where people keep their own passwords, and is meant to be ignored by git. */
export function warnOfTrackedSecrets(project: Project, layers: readonly PropertyLayer[]): void {
  for (const { file, values, addedBy } of layers) {
    if (addedBy !== PLUGIN_ID || values.size === 0 || !file?.endsWith(`-${DEFAULT_ENVIRONMENT}.properties`)) continue;
    project.build.once(`${PLUGIN_ID} tracked ${file}`, () => {
      const secret = [...values.values()].find(({ name, value }) => project.properties.isSecret(name, value));
      if (!secret || !isTrackedByGit(file)) return;
      const remedy = `Run 'git rm --cached ${relativeTo(project, file)}', and add the file to .gitignore.`;
      project.logger.warn(
        "%s",
        `${secret.origin} holds the secret '${secret.name}', and the file is tracked by git. ${remedy}`,
      );
    });
  }
}

function isTrackedByGit(file: string): boolean {
  // Loaded here, because most builds start no process at all.
  const { spawnSync }: typeof import("node:child_process") = createRequire(file)("node:child_process");
  return (
    spawnSync("git", ["ls-files", "--error-unmatch", "--", path.basename(file)], {
      cwd: path.dirname(file),
      stdio: "ignore",
    }).status === 0
  );
}
