// Node's module hooks, which stand in front of tsx's. Before Node 22.22 and 24.11 they run on a thread of their own and
// are asynchronous, so they exchange only messages with the loader.
import type { LoadFnOutput, LoadHookContext, ResolveFnOutput, ResolveHookContext } from "node:module";
import Module from "node:module";
import { fileURLToPath, pathToFileURL } from "node:url";
import { type MessagePort, receiveMessageOnPort } from "node:worker_threads";
import { errorCode } from "../support/errors.ts";
import { hashOf } from "../support/hash.ts";
import { isWithin } from "../support/paths.ts";
import { readOptionalText } from "../system/files/reading.ts";
import { RUNNER } from "./packages.ts";
import { Resolver, type ResolverSetting } from "./resolver.ts";
import { commonJsSource, esbuildUrl, importedNames, importsLiterally, runnerSource } from "./virtual-modules.ts";

/** Scripts below `dir` are compiled by the tsx that was registered under `namespace`. */
export type HookSetting = ResolverSetting | { type: "compiler"; dir: string; namespace: string };

export type HookEvent =
  | { type: "input"; file: string }
  | { type: "import"; importer: string; file: string }
  | { type: "load"; file: string; hash: string; time: number };

export interface HookData {
  port: MessagePort;
  runnerUrl: string;
  runnerExports: readonly string[];
}

type MaybePromise<T> = T | Promise<T>;
type Next<Context, Output> = (subject: string, context: Context) => MaybePromise<Output>;

/** The query that gives each configuration of a build its own instance of every script. */
export const INSTANCE = "tsbuild-instance";
const COMMONJS_NAMES = "tsbuild-exports";
/** These hooks are registered again after each new tsx. This mark keeps the earlier ones from repeating the work. */
const HANDLED = "#tsbuild-resolved";

let data: HookData;
const compilers: { dir: string; namespace: string }[] = [];
const compiledSources = new Map<string, string>();
const report = (event: HookEvent): void => data.port.postMessage(event);
const resolver = new Resolver((file) => report({ type: "input", file }));

export function initialize(given: HookData | undefined): void {
  if (given) data = given;
}

export function resolve(
  specifier: string,
  context: ResolveHookContext,
  next: Next<ResolveHookContext, ResolveFnOutput>,
): MaybePromise<ResolveFnOutput> {
  if (isRequire(context) || Module.isBuiltin(specifier)) return next(specifier, context);
  if (specifier === RUNNER) return { url: data.runnerUrl, format: "module", shortCircuit: true };
  receiveSettings();
  const { parentURL = "" } = context;
  if (specifier === "esbuild" && parentURL.includes("/tsx/dist/"))
    return { url: esbuildUrl(parentURL), shortCircuit: true };
  const importer = scriptAt(parentURL);
  if (!importer || (URL.canParse(specifier) && !specifier.startsWith("file:"))) return next(specifier, context);

  const asUrl = /^(?:\.{0,2}\/|file:)/.test(specifier) ? new URL(specifier, parentURL) : undefined;
  const finish = (file: string): ResolveFnOutput => {
    report({ type: "import", importer, file });
    const url = Object.assign(pathToFileURL(file), { search: asUrl?.search ?? "", hash: asUrl?.hash ?? "" });
    const instance = new URL(parentURL).searchParams.get(INSTANCE);
    if (instance && resolver.isScript(file)) url.searchParams.set(INSTANCE, instance);
    // `import.meta.resolve` comes this way too, and wants the plain URL.
    const source = compiledSources.get(parentURL) ?? "";
    const isOnlyResolved = source.includes("import.meta.resolve") && !importsLiterally(source, specifier);
    if (resolver.formatOf(file) !== "module" && !isOnlyResolved)
      url.searchParams.set(COMMONJS_NAMES, importedNames(source, specifier));
    return { url: url.href, shortCircuit: true };
  };
  const found = resolver.resolve(asUrl ? fileURLToPath(asUrl) : specifier, importer);
  if ("file" in found) return finish(found.file);
  return settle(
    () => next(specifier, { ...context, parentURL: pathToFileURL(found.from).href + HANDLED }),
    (result) => (result.url.startsWith("file:") ? finish(fileURLToPath(result.url)) : result),
    (error) => {
      // A package's `exports` or `main` may name a folder, or a .js file of which there is only the TypeScript.
      const { url = "" } = error as { url?: string };
      const isNear =
        url.startsWith("file:") && /^ERR_(?:MODULE_NOT_FOUND|UNSUPPORTED_DIR)/.test(errorCode(error) ?? "");
      const file = isNear ? resolver.findFile(fileURLToPath(url)) : undefined;
      if (file) return finish(file);
      throw Object.assign(error as Error, { specifier, importer });
    },
  );
}

export function load(
  url: string,
  context: LoadHookContext,
  next: Next<LoadHookContext, LoadFnOutput>,
): MaybePromise<LoadFnOutput> {
  if (isRequire(context) || !url.startsWith("file:") || url.includes("tsx-namespace=")) return next(url, context);
  if (url === data.runnerUrl) return { format: "module", source: runnerSource(data.runnerExports), shortCircuit: true };
  receiveSettings();
  const address = new URL(url);
  const file = fileURLToPath(url);
  const names = address.searchParams.get(COMMONJS_NAMES);
  if (names !== null) {
    const source = commonJsSource(file, names, resolver.formatOf(file) === "commonjs" && !file.endsWith(".node"));
    return { format: "module", source, shortCircuit: true };
  }
  const isJson = file.endsWith(".json");
  if (!isJson && (!resolver.isScript(file) || (/\.c?js$/.test(file) && resolver.formatOf(file) !== "module")))
    return next(url, context);

  const time = Date.now();
  const original = readOptionalText(file);
  report({ type: "load", file, time, hash: hashOf(original ?? "") });
  // In JavaScript, such as a built plugin, tsx changes only `import()`, and it takes long to find that there is none.
  if (original && /\.m?js$/.test(file) && !/\bimport\s*\(/.test(original)) {
    compiledSources.set(url, original);
    return { format: "module", source: original, shortCircuit: true };
  }
  const compiler = compilers.findLast(({ dir }) => isWithin(dir, file)) ?? compilers[0];
  address.searchParams.set("tsx-namespace", compiler?.namespace ?? "");
  return settle(
    () => next(address.href, { ...context, format: isJson ? "json" : "module" }),
    ({ source }) => {
      const text = typeof source === "string" ? source : Buffer.from(source as Uint8Array).toString();
      compiledSources.set(url, text);
      return { format: "module", source: text };
    },
  );
}

function receiveSettings(): void {
  for (let received = receiveMessageOnPort(data.port); received; received = receiveMessageOnPort(data.port)) {
    const setting: HookSetting = received.message;
    if (setting.type === "compiler") compilers.push(setting);
    else resolver.configure(setting);
  }
}

function scriptAt(url: string): string | undefined {
  const isOwn = url.startsWith("file:") && !url.endsWith(HANDLED) && !url.includes(COMMONJS_NAMES);
  return isOwn && resolver.isScript(fileURLToPath(url)) ? fileURLToPath(url) : undefined;
}

/** Synchronous hooks also hear of `require`, which commonjs.ts deals with. */
function isRequire({ conditions = [] }: { conditions?: Iterable<string> }): boolean {
  return [...conditions].includes("require");
}

/** As `then` with two handlers, but it stays synchronous if `work` is. */
function settle<T, R>(
  work: () => MaybePromise<T>,
  onResult: (result: T) => R,
  onError?: (error: unknown) => R,
): MaybePromise<R> {
  let result: MaybePromise<T>;
  try {
    result = work();
  } catch (error) {
    if (onError) return onError(error);
    throw error;
  }
  return result instanceof Promise ? result.then(onResult, onError) : onResult(result);
}
