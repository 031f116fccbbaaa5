import fs from "node:fs";
import path from "node:path";
import type { Task } from "../../model/task/task.ts";
import { readScript } from "../../phases/initialization/locate.ts";
import { findInstalledPackage } from "../../scripts/packages.ts";
import { BuildError } from "../../support/errors.ts";
import { RUNNER_DIR, VERSION } from "../../support/installation.ts";
import { relativePath, upwards } from "../../support/paths.ts";
import { findFiles } from "../../system/files/query.ts";
import { isDirectory, lstatOptional, readOptionalText } from "../../system/files/reading.ts";
import { readPropertyFile } from "../../text/properties/property-files.ts";

const NEXT_STEP = { basic: "tsbuild prep", workspace: "tsbuild tasks --all", plugin: "npm install && tsbuild check" };

export function configureInit(task: Task): void {
  const given = task.option("type", {
    choices: ["basic", "workspace", "plugin"],
    description: "A build, the settings of a workspace, or a plugin package. The default suits the folder.",
  });
  task.doLast(({ logger }) => {
    const dir = task.project.build.startDir;
    const type = given() ?? (isWorkspace(dir) ? "workspace" : "basic");
    for (const kind of type === "workspace" ? (["settings"] as const) : (["settings", "build"] as const)) {
      const file = path.join(dir, `${kind}.ts`);
      if (lstatOptional(file) && readScript(file, kind) === undefined) {
        throw new BuildError(`${file} is there already, and is not a tsbuild script. Nothing was written.`, {
          remedy: `Rename it, or run init in another folder.${kind === "build" ? " Or write settings.ts yourself, and set rootProject.buildFile there." : ""}`,
        });
      }
    }
    const files = templateFiles(type, dir);
    const report = files.map(([name, text]) => writeIfAbsent(dir, name, withoutSetProperties(dir, name, text)));
    const imported = new Set(
      files.flatMap(([, text]) => Array.from(text.matchAll(/from "(@tsbuild\/[\w-]+)/g), ([, name]) => name ?? "")),
    );
    logger.quiet(
      "%s",
      [...report, ...[...imported].flatMap((name) => linkForEditors(dir, name)), "", `Next: ${NEXT_STEP[type]}`].join(
        "\n",
      ),
    );
  });
}

function isWorkspace(dir: string): boolean {
  return (
    /^packages:/m.test(readOptionalText(path.join(dir, "pnpm-workspace.yaml")) ?? "") ||
    /"workspaces"\s*:/.test(readOptionalText(path.join(dir, "package.json")) ?? "")
  );
}

/** A sample value must not beat a real one in the files of a Gradle build. */
function withoutSetProperties(dir: string, name: string, text: string): string {
  if (!/^tsbuild.*\.properties$/.test(name)) return text;
  const real = ["gradle.properties", name.replace("tsbuild", "gradle")].map((each) =>
    readPropertyFile(path.join(dir, each), each, () => {}),
  );
  return text.replace(/^(\w+)=.*\n/gm, (line, key: string) => (real.some((values) => values.has(key)) ? "" : line));
}

/** Templates end in `.template`, so that npm packs them all and no tool takes them for its own. */
function templateFiles(type: string, dir: string): [name: string, text: string][] {
  const root = path.join(RUNNER_DIR, "templates", type);
  const values: Record<string, string> = {
    name:
      path
        .basename(dir)
        .toLowerCase()
        .replace(/[^a-z\d]+/g, "-")
        .replace(/^-|-$/g, "") || "app",
    version: VERSION,
    runner: relativePath(dir, RUNNER_DIR),
  };
  return findFiles({ root }, { followLinks: true }).map(({ path: file }) => [
    relativePath(root, file).replace(/\.template$/, ""),
    fs.readFileSync(file, "utf8").replace(/\{\{(\w+)\}\}/g, (_, name: string) => values[name] ?? ""),
  ]);
}

function writeIfAbsent(dir: string, name: string, text: string): string {
  const file = path.join(dir, name);
  if (!lstatOptional(file)) {
    fs.mkdirSync(path.dirname(file), { recursive: true });
    fs.writeFileSync(file, text, { flag: "wx" });
    return `Wrote ${name}`;
  }
  if (name === "package.json") return `Kept your ${name}. Add what it lacks of this:\n${text.trimEnd()}`;
  const present = name === ".gitignore" ? readOptionalText(file)?.split(/\r?\n/) : undefined;
  const lacking = present ? text.split("\n").filter((line) => line !== "" && !present.includes(line)) : [];
  return `Kept your ${name}${lacking.length > 0 ? `. Add these lines to it: ${lacking.join("  ")}` : ""}`;
}

/** A global install runs scripts without this, but an editor finds types only in `node_modules`. */
function linkForEditors(dir: string, name: string): string[] {
  const link = path.join(dir, "node_modules", name);
  const target = name === "@tsbuild/runner" ? RUNNER_DIR : findInstalledPackage(name, dir);
  if (!target || lstatOptional(link) || upwards(dir).some((each) => isDirectory(path.join(each, "node_modules", name))))
    return [];
  fs.mkdirSync(path.dirname(link), { recursive: true });
  fs.symlinkSync(target, link, "junction");
  return [`Linked node_modules/${name}, for your editor`];
}
