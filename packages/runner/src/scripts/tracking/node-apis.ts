// The table of what a script can use to learn something from outside the build. Node's own functions are wrapped in
// place, so that a use by way of a package, such as a glob library, is seen too.
import childProcess from "node:child_process";
import crypto from "node:crypto";
import Module from "node:module";
import net from "node:net";
import os from "node:os";
import path from "node:path";
import { fileURLToPath } from "node:url";
import { errorCode } from "../../support/errors.ts";
import { hashOf } from "../../support/hash.ts";
import { loadLibrary } from "../../support/installation.ts";
import { displayPath, withoutRoot } from "../../support/paths.ts";
import { statOptional } from "../../system/files/reading.ts";
import { contentOf } from "../../system/files/snapshot.ts";
import { addValue, type InputTracker, type ScriptCall } from "./input-tracker.ts";
import { trackVariables } from "./variables.ts";
import { type CallListener, wrapFunction, wrapProperty } from "./wrapping.ts";

const names = (text: string): string[] => text.trim().split(/\s+/);
const withSync = (text: string): string[] => names(text).flatMap((name) => [name, `${name}Sync`]);

const FILE_READS = withSync("access exists glob lstat readFile readdir readlink realpath stat");
/** These give a handle, so the file counts by its content. */
const FILE_OPENS = [...withSync("open opendir"), "createReadStream", "openAsBlob"];
const FILE_WRITES = [
  ...withSync(
    "appendFile chmod copyFile cp link mkdir mkdtemp rename rm rmdir symlink truncate unlink utimes writeFile",
  ),
  "createWriteStream",
];
const COMMANDS = [...withSync("exec execFile spawn"), "fork"];
const SYSTEM_VALUES =
  names(`availableParallelism cpus freemem homedir hostname loadavg machine networkInterfaces release
  tmpdir totalmem type uptime userInfo version`);
const RANDOMNESS = withSync("generateKey generateKeyPair randomBytes randomFill randomInt randomUUID");

export function trackNodeApis(tracker: InputTracker): void {
  const { rootDir, recordInput } = tracker.host;
  const fs = loadLibrary<typeof import("node:fs")>("node:fs");
  const describe = (outcome: unknown): string =>
    outcome instanceof Uint8Array ? hashOf(outcome) : hashOf(withoutRoot(JSON.stringify([outcome]), rootDir));

  /** Each listener is made for one function, and first notes that the configuration cannot be cached. */
  const track = (owner: object, prefix: string, list: string[], listen: (name: string) => CallListener): void => {
    for (const name of list) {
      const listener = listen(`${prefix}${name}()`);
      wrapFunction(tracker, owner, name, (call, args) => {
        tracker.noteUncacheable(call.script, `called ${prefix}${name}()`);
        return listener(call, args);
      });
    }
  };
  const byResult =
    (name: string): CallListener =>
    (call) =>
    (result) =>
      addValue(call, `the result of ${name}`, describe(result));
  const unrepeatable =
    (name: string): CallListener =>
    (call) => {
      if (call.script) call.inputs.unrepeatable ??= tracker.noteUncacheable(call.script, `called ${name}`);
    };
  // Packages time their own work all the time, without that reaching their results.
  const unrepeatableIfDirect =
    (name: string): CallListener =>
    (call, args) =>
      call.isDirect ? unrepeatable(name)(call, args) : undefined;

  const fileRead =
    (): CallListener =>
    (call, [target]) => {
      const file = pathIn(target);
      if (file === undefined) return undefined;
      recordInput(file);
      const add = (value: unknown): void => addValue(call, `file ${displayPath(rootDir, file)}`, describe(value));
      return (outcome) => add(outcome instanceof fs.Stats ? trackStats(outcome, add) : (errorCode(outcome) ?? outcome));
    };
  const fileOpen =
    (name: string): CallListener =>
    (call, args) => {
      const file = pathIn(args[0]);
      if (file === undefined || /^[wa]/.test(String(args[1]))) return undefined;
      const stats = statOptional(file);
      if (stats && !stats.isFile() && !stats.isDirectory()) return unrepeatable(name)(call, args);
      fileRead()(call, args)?.(stats?.isDirectory() ? fs.readdirSync(file) : stats && contentOf(file, stats));
    };
  const command =
    (): CallListener =>
    (call, [program, args]) => {
      // The whole line may hold a secret, and the label is stored.
      const label = `the output of ${path.basename(String(program).trim().split(/\s/)[0] ?? "")} (${describe([program, Array.isArray(args) ? args : []]).slice(0, 6)})`;
      return (outcome) => trackOutput(outcome, (output) => addValue(call, label, describe(output)));
    };

  for (const [owner, prefix] of [
    [fs, "fs."],
    [fs.promises, "fs.promises."],
  ] as const) {
    track(owner, prefix, FILE_READS, fileRead);
    track(owner, prefix, FILE_OPENS, fileOpen);
    track(owner, prefix, FILE_WRITES, () => () => undefined);
  }
  track(fs.realpathSync, "fs.realpathSync.", ["native"], fileRead);
  track(childProcess, "child_process.", COMMANDS, command);
  track(os, "os.", SYSTEM_VALUES, byResult);
  track(process, "process.", names("cwd getuid getgid geteuid umask"), byResult);
  track(process, "process.", names("chdir loadEnvFile"), () => () => undefined);
  track(loadLibrary<object>("node:util"), "util.", ["parseArgs"], byResult);
  track(crypto, "crypto.", RANDOMNESS, unrepeatable);
  track(Object.getPrototypeOf(globalThis.crypto), "crypto.", names("getRandomValues randomUUID"), unrepeatable);
  track(Math, "Math.", ["random"], unrepeatable);
  track(Date, "Date.", ["now"], unrepeatable);
  track(globalThis, "", ["fetch"], unrepeatable);
  track(net.Socket.prototype, "net.", ["connect"], unrepeatable);
  track(Object.getPrototypeOf(performance), "performance.", ["now"], unrepeatableIfDirect);
  track(process.hrtime, "process.hrtime.", ["bigint"], unrepeatableIfDirect);
  track(process, "process.", names("hrtime uptime memoryUsage"), unrepeatableIfDirect);
  trackDateConstructor(tracker, (call) => unrepeatable("new Date()")(call, []));

  for (const name of names("argv execArgv pid ppid stdin stdout stderr")) {
    wrapProperty(tracker, process, name, (call, value) => {
      const use = tracker.noteUncacheable(call.script, `read process.${name}`);
      if (Array.isArray(value)) addValue(call, `process.${name}`, describe(value));
      else if (call.isDirect && !/^std(?:out|err)$/.test(name)) call.inputs.unrepeatable ??= use;
      return value;
    });
  }
  trackVariables(tracker);
  Module.syncBuiltinESMExports();
}

function pathIn(target: unknown): string | undefined {
  if (target instanceof URL) return fileURLToPath(target);
  return typeof target === "string" || Array.isArray(target) || target instanceof Buffer
    ? path.resolve(String(target))
    : undefined;
}

/** Most scripts only ask what kind of file it is. Its size and times count only if they are read. */
function trackStats(stats: import("node:fs").Stats, add: (value: unknown) => void): number {
  for (const name of names("size ino atime atimeMs mtime mtimeMs ctime ctimeMs birthtime birthtimeMs")) {
    const value: unknown = Reflect.get(stats, name);
    const get = (): unknown => {
      add([name, value]);
      return value;
    };
    Object.defineProperty(stats, name, { get, set() {}, configurable: true });
  }
  return stats.mode & 0o170100;
}

/** A command counts by its standard output and its exit status, in whichever form its caller gets them. */
function trackOutput(outcome: unknown, add: (output: unknown) => void): void {
  if (!(outcome instanceof childProcess.ChildProcess)) {
    const { stdout = outcome, status, code = status } = Object(outcome);
    add([String(stdout), code]);
    return;
  }
  let output = "";
  const { stdout } = outcome;
  // A listener for "data" would start the stream flowing, before the script has added its own.
  const push = stdout?.push.bind(stdout);
  if (stdout && push) {
    stdout.push = (chunk, encoding) => {
      output += chunk?.toString("latin1") ?? "";
      if (chunk === null) add(output);
      return push(chunk, encoding);
    };
  }
  outcome.prependListener("exit", (code) => code === 0 || add(code));
}

function trackDateConstructor(tracker: InputTracker, onClock: (call: ScriptCall) => void): void {
  const readClock = (trap: (...args: never[]) => unknown): void => {
    const call = tracker.callOf(trap, false);
    if (call) onClock(call);
  };
  const construct = (original: DateConstructor, args: unknown[], target: object): object => {
    if (args.length === 0) readClock(construct);
    return Reflect.construct(original, args, target === Date ? original : (target as DateConstructor));
  };
  const apply = (original: DateConstructor): string => {
    readClock(apply);
    return original();
  };
  globalThis.Date = new Proxy(Date, { construct, apply });
  Date.prototype.constructor = Date;
}
