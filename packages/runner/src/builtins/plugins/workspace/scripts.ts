import path from "node:path";
import { Exec, type Project, Service } from "../../../api.ts";
import { delegates } from "./delegation.ts";
import type { PackageJson } from "./packages.ts";

const SERVICES = ["dev", "start", "watch"];

/** Lists the scripts that the current process was started under, one to a line. */
const CHAIN_VARIABLE = "TSBUILD_RUNNING_SCRIPTS";

/** Makes a task of each script, which runs as a package manager would run it, without starting one. */
export function registerScripts(project: Project, manifest: PackageJson): void {
  const scripts = new Map(
    Object.entries(manifest.scripts ?? {}).filter((entry): entry is [string, string] => typeof entry[1] === "string"),
  );
  for (const [name, line] of scripts) {
    if (!/^[^\s:^-](?:.*[^\s:])?$/.test(name) || name.startsWith("//") || delegates(project, name, scripts)) continue;
    // Where a plugin has taken the name already, its task runs the script.
    const taskName = project.tasks.has(name) ? `script:${name}` : name;
    if (taskName !== name) project.tasks.named(name, (task) => task.dependsOn(taskName));

    const isService = SERVICES.includes(name);
    project.tasks.register(taskName, isService ? Service : Exec, (task) => {
      const id = `${project.dir} ${name}`;
      const chain = process.env[CHAIN_VARIABLE]?.split("\n") ?? [];
      const local = {
        [CHAIN_VARIABLE]: [...chain, id].join("\n"),
        npm_package_json: path.join(project.dir, "package.json"),
        npm_node_execpath: process.execPath,
        NODE: process.execPath,
        INIT_CWD: project.build.startDir,
      };
      task.group = "scripts";
      task.description = line;
      if (!isService) task.terminal = "output";
      task
        .shell(line)
        .forwardArgs()
        .env(variablesFor(manifest, name, line))
        .env(local, { tracked: false });
      if (chain.includes(id)) task.enabled = false;
      if (name === "build") task.dependsOn("^build");

      for (const [hook, add] of [
        [`pre${name}`, "doFirst"],
        [`post${name}`, "doLast"],
      ] as const) {
        const hookLine = scripts.get(hook);
        // A service never finishes, so nothing can come after it.
        if (hookLine === undefined || (isService && add === "doLast")) continue;
        task.inputs.property(hook, hookLine);
        task[add]((context) =>
          context.shell(hookLine, { env: { ...local, ...variablesFor(manifest, hook, hookLine) } }),
        );
      }
    });
  }
}

function variablesFor(manifest: PackageJson, script: string, line: string): Record<string, string> {
  const flatten = (prefix: string, value: unknown): [string, string][] => {
    if (typeof value === "object" && value !== null)
      return Object.entries(value).flatMap(([key, each]) => flatten(`${prefix}_${key}`, each));
    return value === undefined ? [] : [[prefix, value === null || value === false ? "" : String(value)]];
  };
  return {
    ...Object.fromEntries(
      ["name", "version", "config", "engines", "bin"].flatMap((field) =>
        flatten(`npm_package_${field}`, manifest[field]),
      ),
    ),
    npm_command: "run-script",
    npm_lifecycle_event: script,
    npm_lifecycle_script: line,
  };
}
