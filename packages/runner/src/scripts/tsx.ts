import fs from "node:fs";
import Module from "node:module";
import path from "node:path";
import { pathToFileURL } from "node:url";
import type * as TsxCommonJs from "tsx/cjs/api";
import type * as TsxModules from "tsx/esm/api";
import { loadLibrary, RUNNER_DIR, resolveLibrary } from "../support/installation.ts";
import { toPosix } from "../support/paths.ts";
import { sleep } from "../support/sleep.ts";
import { writeAtomically } from "../system/files/writing.ts";
import * as hooks from "./hooks.ts";
import { withoutTracking } from "./tracking/wrapping.ts";
import type { Tsconfig } from "./tsconfig.ts";

/** The versions from which tsx registers synchronous hooks. Ours must do the same, or they would come after its. */
const SYNCHRONOUS_HOOKS =
  /^(?:22\.(?:22\.(?:[3-9]|\d\d)|2[3-9]|[3-9]\d)|24\.(?:11\.[1-9]|1[2-9]|[2-9]\d)|25\.[1-9]|2[6-9]|[3-9]\d)/;

const LONGEST_WAIT_FOR_WRITES = 1000;

/**
 * Registers tsx for the scripts of one tsconfig.json, and our hooks in front of it. `data` is given the first time.
 * It returns tsx's `require`, which is set up when it is first used.
 */
export function registerTsx(
  namespace: string,
  tsconfig: Tsconfig | undefined,
  cacheDir: string,
  data: hooks.HookData | undefined,
): (file: string) => unknown {
  const configFile = tsconfig && writeTsconfig(tsconfig, cacheDir);
  // tsx keeps its cache in the temporary folder, and lists all of it at each start. So each build gets its own.
  const variables = { TMPDIR: cacheDir, TEMP: cacheDir, TSX_TSCONFIG_PATH: configFile };
  const options = { namespace, tsconfig: configFile ?? (false as const) };
  withVariables(variables, () =>
    SYNCHRONOUS_HOOKS.test(process.versions.node) ? registerInThread(options, data) : registerOffThread(options, data),
  );

  let commonJs: ReturnType<typeof register> | undefined;
  const register = () => loadLibrary<typeof TsxCommonJs>("tsx/cjs/api").register({ namespace });
  return (file) => {
    commonJs ??= withVariables(variables, register);
    return commonJs.require(file, path.join(RUNNER_DIR, "dist", "tsbuild.cjs"));
  };
}

function registerInThread(options: TsxModules.RegisterOptions, data: hooks.HookData | undefined): void {
  loadLibrary<typeof TsxModules>("tsx/esm/api").register(options);
  hooks.initialize(data);
  (Module as unknown as { registerHooks(given: object): void }).registerHooks({
    resolve: (...args: Parameters<typeof hooks.resolve>) => withoutTracking(() => hooks.resolve(...args)),
    load: (...args: Parameters<typeof hooks.load>) => withoutTracking(() => hooks.load(...args)),
  });
}

/** tsx's `register` would load all of tsx on this thread too, only to hand its hooks to Node. */
function registerOffThread(options: TsxModules.InitializationOptions, data: hooks.HookData | undefined): void {
  const ownHooks = pathToFileURL(path.join(RUNNER_DIR, "dist", "hooks.js"));
  process.setSourceMapsEnabled(true);
  // Ours come first as well, because they make loading tsx quicker.
  if (data) Module.register(ownHooks, { data, transferList: [data.port] });
  Module.register(`${pathToFileURL(resolveLibrary("tsx/esm"))}?${options.namespace}`, { data: options });
  Module.register(ownHooks);
}

/** tsx writes its cache in the background, and `process.exit()` would leave those files empty. */
export async function waitForCacheWrites(): Promise<void> {
  const isWriting = (): boolean => process.getActiveResourcesInfo().some((kind) => /^(?:FSReq|CloseReq)/.test(kind));
  for (const end = Date.now() + LONGEST_WAIT_FOR_WRITES; isWriting() && Date.now() < end; ) await sleep(1);
}

/** tsx obeys a tsconfig's `include`, which seldom lists build scripts. So it gets a copy that includes everything. */
function writeTsconfig({ dir, compilerOptions, hash }: Tsconfig, cacheDir: string): string {
  const file = path.join(cacheDir, `tsconfig-${hash}.json`);
  const { paths, baseUrl, outDir, declarationDir, ...options } = compilerOptions;
  const include = [dir, path.join(dir, ".*"), path.parse(dir).root].map((each) => toPosix(path.join(each, "**", "*")));
  const text = JSON.stringify({ compilerOptions: options, include });
  try {
    if (!fs.existsSync(file) || fs.readFileSync(file, "utf8") !== text)
      writeAtomically(file, [Buffer.from(text)], { shared: true });
    return file;
  } catch {
    return path.join(dir, "tsconfig.json"); // The checkout is read-only.
  }
}

function withVariables<T>(variables: Record<string, string | undefined>, work: () => T): T {
  const assign = ([name, value]: [string, string | undefined]): void => {
    if (value === undefined) delete process.env[name];
    else process.env[name] = value;
  };
  const saved = Object.keys(variables).map((name): [string, string | undefined] => [name, process.env[name]]);
  Object.entries(variables).forEach(assign);
  try {
    return work();
  } finally {
    saved.forEach(assign);
  }
}
