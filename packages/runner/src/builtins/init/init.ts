import fs from "node:fs";
import path from "node:path";
import type { Task } from "../../model/task/task.ts";
import { readScript } from "../../phases/initialization/locate.ts";
import { BuildError } from "../../support/errors.ts";
import { lstatOptional, readOptionalText } from "../../system/files/reading.ts";
import { linkForEditors } from "./editor-links.ts";
import { templateFiles } from "./templates.ts";

const NEXT_STEP = { basic: "tsbuild prep", workspace: "tsbuild tasks --all", plugin: "npm install && tsbuild check" };

export function configureInit(task: Task): void {
  const given = task.option("type", {
    choices: ["basic", "workspace", "plugin"],
    description: "A build, the settings of a workspace, or a plugin package. The default suits the folder.",
  });
  task.doLast(async ({ logger }) => {
    const dir = task.project.build.startDir;
    const type = given() ?? (isWorkspace(dir) ? "workspace" : "basic");
    assertScriptOrAbsent(dir, "settings");
    if (type !== "workspace") assertScriptOrAbsent(dir, "build");

    const adoption = type === "workspace" ? (await import("./adoption.ts")).adoptWorkspace(dir) : undefined;
    const files: [string, string][] = adoption ? [["settings.ts", adoption.settings]] : templateFiles(type, dir);
    const written = files.map(([name, text]) => writeIfAbsent(dir, name, text, adoption !== undefined));
    const imported = files.flatMap(([, text]) => text.match(/(?<=from ")@tsbuild\/[\w-]+/g) ?? []);
    const linked = linkForEditors(dir, imported, type === "plugin").map(
      (name) => `Linked node_modules/${name}, for your editor`,
    );
    logger.quiet("%s", [...written, ...linked, ...(adoption?.report ?? []), "", `Next: ${NEXT_STEP[type]}`].join("\n"));
  });
}

function isWorkspace(dir: string): boolean {
  return (
    /^packages:/m.test(readOptionalText(path.join(dir, "pnpm-workspace.yaml")) ?? "") ||
    /"workspaces"\s*:/.test(readOptionalText(path.join(dir, "package.json")) ?? "")
  );
}

function assertScriptOrAbsent(dir: string, kind: "settings" | "build"): void {
  const file = path.join(dir, `${kind}.ts`);
  if (!lstatOptional(file) || readScript(file, kind) !== undefined) return;
  throw new BuildError(`${file} is there already, and is not a tsbuild script. Nothing was written.`, {
    remedy: `Rename it, or run init in another folder.${kind === "build" ? " Or write settings.ts yourself, and set rootProject.buildFile there." : ""}`,
  });
}

function writeIfAbsent(dir: string, name: string, text: string, isTailored: boolean): string {
  const file = path.join(dir, name);
  if (!lstatOptional(file)) {
    fs.mkdirSync(path.dirname(file), { recursive: true });
    fs.writeFileSync(file, text, { flag: "wx" });
    return `Wrote ${name}`;
  }
  if (name === "package.json" || (isTailored && readOptionalText(file) !== text))
    return `Kept your ${name}. Add what it lacks of this:\n${text.trimEnd()}`;
  const present = name === ".gitignore" ? readOptionalText(file)?.split(/\r?\n/) : undefined;
  const lacking = present ? text.split("\n").filter((line) => line !== "" && !present.includes(line)) : [];
  return `Kept your ${name}${lacking.length > 0 ? `. Add these lines to it: ${lacking.join("  ")}` : ""}`;
}
