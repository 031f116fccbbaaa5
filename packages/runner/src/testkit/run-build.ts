import { spawn } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import type { TaskOutcome } from "../events/events.ts";
import { COMMAND_FILE } from "../support/installation.ts";
import { mergeVariables, variableKey } from "../system/processes/variables.ts";
import { TEST_KIT_VARIABLE, type TestKitRequest } from "./protocol.ts";

export interface RunBuildOptions {
  projectDir: string;
  /** The command line, without `tsbuild`. */
  args: readonly string[];
  /** Variables to add. `undefined` removes one. */
  env?: Readonly<Record<string, string | undefined>>;
  /** Folders by package name, so that the build can import the plugin under test. It is taken from its source. */
  packages?: Readonly<Record<string, string>>;
}

export interface TaskResult {
  /** Such as `:app:build`. */
  path: string;
  outcome: TaskOutcome;
}

export interface BuildResult {
  success: boolean;
  /** 0, or 1 for a failed build, or 2 for a wrong command line. */
  exitCode: number;
  /** Standard output and standard error, as they arrived. */
  output: string;
  stdout: string;
  stderr: string;
  /** In the order in which they started. */
  tasks: TaskResult[];
  /** The result of the task with this path, or `undefined` if it did not start. */
  task(path: string): TaskResult | undefined;
}

// They would make a test depend on the machine, or make a nested test runner report to ours.
const NOT_INHERITED =
  /^(?:TSBUILD_|ORG_GRADLE_PROJECT_|(?:NODE_TEST_CONTEXT|GITHUB_ACTIONS|GITHUB_STEP_SUMMARY|GITLAB_CI)$)/;

/**
 * Runs the real command in a process of its own, and prints nothing. A failed build is a result, not an exception.
 * The user home, and so the build cache, is a folder in `projectDir/.tsbuild`, unless `env` has `TSBUILD_USER_HOME`.
 */
export async function runBuild({ projectDir, args, env = {}, packages = {} }: RunBuildOptions): Promise<BuildResult> {
  if (!fs.existsSync(projectDir)) throw new Error(`runBuild: the projectDir ${projectDir} does not exist.`);
  if (!Array.isArray(args)) throw new Error('runBuild: args is a list of words, such as ["greet", "-q"].');
  for (const [name, dir] of Object.entries(packages))
    if (!fs.existsSync(dir))
      throw new Error(`runBuild: the folder ${path.resolve(dir)} of the package ${name} does not exist.`);
  const scratch = fs.mkdtempSync(path.join(os.tmpdir(), "tsbuild-testkit-"));
  const request: TestKitRequest = {
    resultsFile: path.join(scratch, "results.json"),
    packages: Object.fromEntries(Object.entries(packages).map(([name, dir]) => [name, fs.realpathSync(dir)])),
  };
  const child = spawn(process.execPath, [COMMAND_FILE, ...args], {
    cwd: projectDir,
    stdio: ["ignore", "pipe", "pipe"],
    env: mergeVariables(
      Object.fromEntries(Object.entries(process.env).filter(([name]) => !NOT_INHERITED.test(variableKey(name)))),
      { TSBUILD_USER_HOME: path.resolve(projectDir, ".tsbuild", "test-home") },
      env,
      { [TEST_KIT_VARIABLE]: JSON.stringify(request) },
    ),
  });
  const text = { output: "", stdout: "", stderr: "" };
  for (const stream of ["stdout", "stderr"] as const) {
    child[stream].setEncoding("utf8").on("data", (chunk: string) => {
      text[stream] += chunk;
      text.output += chunk;
    });
  }
  try {
    const exitCode = await new Promise<number>((resolve, reject) =>
      child.on("error", reject).on("close", (code) => resolve(code ?? 1)),
    );
    const tasks: TaskResult[] = fs.existsSync(request.resultsFile)
      ? JSON.parse(fs.readFileSync(request.resultsFile, "utf8"))
      : [];
    return {
      success: exitCode === 0,
      exitCode,
      ...text,
      tasks,
      task: (taskPath) => tasks.find((each) => each.path === taskPath),
    };
  } finally {
    fs.rmSync(scratch, { recursive: true, force: true });
  }
}
