import { fork } from "node:child_process";
import type { Build } from "../../model/settings/build.ts";
import type { Agent, Assignment, Receipt } from "../../model/settings/distribution.ts";
import { BuildError } from "../../support/errors.ts";
import { COMMAND_FILE } from "../../support/installation.ts";
import { remoteCacheOf } from "../execution/caching/remote-settings.ts";
import type { ExecutionOptions } from "../execution/options.ts";
import { CheckoutLock } from "./checkout-lock.ts";
import { ASSIGNMENT_VARIABLE, isAssignment } from "./protocol.ts";

const INTERRUPTED = 130;
const LONGEST_REASON = 500;

/** Gives each assignment a process of the command, which reads the checkout afresh with the build's properties. */
export function createAgent(build: Build, options: ExecutionOptions): Agent {
  if (!options.buildCache || options.offline || !remoteCacheOf(build.settings)?.config.push) {
    throw new BuildError("An agent needs a remote cache that it may push to.", {
      remedy: "Set buildCache.remote in settings.ts, with push: true.",
    });
  }
  const { env, userHome, projectProperties, systemProperties } = build.host.inputs;
  const ownArgs = [
    ...[
      "--quiet",
      "--console=plain",
      "--build-cache",
      "--no-configuration-cache",
      `--max-workers=${options.maxWorkers}`,
    ],
    ...[`--project-dir=${build.rootDir}`, `--user-home=${userHome}`, `--project-cache-dir=${options.stateDir}`],
    ...options.initScripts.map((file) => `--init-script=${file}`),
    ...pairs("--system-prop", systemProperties),
    ...pairs("--project-prop", projectProperties),
  ];
  const lock = new CheckoutLock();
  return {
    workers: options.maxWorkers,
    async run(assignment, signal) {
      if (!isAssignment(assignment)) return { outcome: "refused", reason: "the request is malformed" };
      const args = [...ownArgs, ...pairs("--project-prop", Object.entries(assignment.properties)), assignment.task];
      return lock.hold(assignment, () => runProcess(args, env, assignment, signal));
    },
  };
}

function pairs(option: string, values: Iterable<[string, string]>): string[] {
  return Array.from(values, ([name, value]) => `${option}=${name}=${value}`);
}

function runProcess(
  args: string[],
  env: NodeJS.ProcessEnv,
  assignment: Assignment,
  signal: AbortSignal,
): Promise<Receipt> {
  signal.throwIfAborted();
  const child = fork(COMMAND_FILE, args, {
    env: { ...env, [ASSIGNMENT_VARIABLE]: JSON.stringify(assignment) },
    execArgv: [],
    stdio: ["ignore", "ignore", "pipe", "ipc"],
  });
  const stop = (): void => void (child.connected && child.disconnect());
  signal.addEventListener("abort", stop);
  let errors = "";
  child.stderr?.setEncoding("utf8").on("data", (text: string) => {
    errors = (errors + text).slice(-10_000);
  });
  let receipt: Receipt | undefined;
  child.on("message", (message) => {
    receipt = message as Receipt;
  });

  return new Promise<Receipt>((resolve, reject) => {
    child.on("error", reject);
    child.on("exit", () => signal.aborted && reject(signal.reason));
    child.on("close", (code) => {
      if (receipt) resolve(receipt);
      else if (code === null || code === INTERRUPTED) reject(new Error(`The run of ${assignment.task} was cut short.`));
      else resolve({ outcome: "refused", reason: `its build failed: ${firstErrorIn(errors)}` });
    });
  }).finally(() => signal.removeEventListener("abort", stop));
}

function firstErrorIn(output: string): string {
  const [, message = "it gave no reason"] = /^Error: (.*(?:\n.+)*)/m.exec(output) ?? [];
  return message.replace(/\s+/g, " ").replace(/\.$/, "").slice(0, LONGEST_REASON);
}
