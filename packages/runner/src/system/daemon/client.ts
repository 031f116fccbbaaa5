import type * as ChildProcess from "node:child_process";
import fs from "node:fs";
import type * as Net from "node:net";
import path from "node:path";
import { hexHashOf } from "../../support/hash.ts";
import { loadLibrary, RUNNER_DIR, SOURCE_HASH } from "../../support/installation.ts";
import { listOptionalDirectory } from "../files/reading.ts";
import type { Changes } from "../watching/change-journal.ts";
import { orNothing } from "../watching/watch-list.ts";
import { identityOfFile, type Reply, type Request, type Status } from "./protocol.ts";

/** After this long, checking the files is likely to be quicker than waiting. */
const TIMEOUT = 2000;

const socketsIn = (userHome: string): string => path.join(userHome, "daemons");

const isPrivate = ({ uid, mode }: fs.Stats): boolean => uid === process.getuid?.() && (mode & 0o077) === 0;

/** Gives "absent" if no daemon is there, and "silent" if it does not answer in time. */
function send<Asked extends Request>(socket: string, request: Asked): Promise<Reply<Asked> | "absent" | "silent"> {
  return new Promise((resolve) => {
    const dir = orNothing(() => fs.openSync(path.dirname(socket), "r"));
    if (dir === undefined) return resolve("absent");
    if (!isPrivate(fs.fstatSync(dir))) {
      fs.closeSync(dir);
      return resolve("absent");
    }
    // A socket's path may have only about a hundred bytes, and this one is short wherever the user home is.
    const connection = loadLibrary<typeof Net>("node:net").connect(`/proc/self/fd/${dir}/${path.basename(socket)}`);
    let text = "";
    connection.setEncoding("utf8").on("data", (chunk) => (text += chunk));
    connection.setTimeout(TIMEOUT, () => {
      resolve("silent");
      connection.destroy();
    });
    connection.on("error", () => {});
    connection.on("close", () => {
      fs.closeSync(dir);
      resolve(orNothing(() => JSON.parse(text)) ?? "absent");
    });
    connection.write(`${JSON.stringify(request)}\n`);
  });
}

/** Asks every daemon of a user home for its status, or to stop, and gives those that answered. */
export async function tellDaemons(userHome: string, type: "status" | "stop"): Promise<Status[]> {
  const dir = socketsIn(userHome);
  const names = listOptionalDirectory(dir).filter((name) => name.endsWith(".socket"));
  const replies = await Promise.all(names.map((name) => send(path.join(dir, name), { type })));
  return replies.filter((reply) => typeof reply === "object");
}

/** The way to one checkout's daemon. Nothing here fails: whatever goes wrong, everything may have changed. */
export class DaemonClient {
  readonly #rootDir: string;
  readonly #socket: string;
  readonly #idleTimeout: number;
  isAbsent = false;

  constructor(rootDir: string, userHome: string, idleTimeout: number) {
    this.#rootDir = rootDir;
    this.#socket = path.join(socketsIn(userHome), `${hexHashOf(rootDir).slice(0, 24)}.socket`);
    this.#idleTimeout = idleTimeout;
  }

  async changesSince(since: string | undefined): Promise<Changes> {
    const known = { version: SOURCE_HASH, root: identityOfFile(this.#rootDir), idleTimeout: this.#idleTimeout };
    const reply = await send(this.#socket, { type: "changes", since, ...known });
    this.isAbsent = reply === "absent";
    if (typeof reply === "object") return reply;
    return { changed: this.isAbsent ? "no daemon was running" : "the daemon did not answer in time" };
  }

  /** Waits until the daemon listens. If it cannot be started, this gives the reason. */
  async start(): Promise<string | undefined> {
    const cwd = path.dirname(this.#socket);
    orNothing(() => fs.mkdirSync(cwd, { recursive: true, mode: 0o700 }));
    if (!orNothing(() => isPrivate(fs.statSync(cwd)))) return `${cwd} is not a folder that only you can use`;
    const program = path.join(RUNNER_DIR, "dist", "daemon.js");
    const args = [
      "--max-semi-space-size=1",
      program,
      this.#rootDir,
      path.basename(this.#socket),
      `${this.#idleTimeout}`,
    ];
    const { spawn } = loadLibrary<typeof ChildProcess>("node:child_process");
    const child = orNothing(() =>
      spawn(process.execPath, args, { cwd, env: {}, detached: true, stdio: ["ignore", "pipe", "ignore"] }),
    );
    child?.on("error", () => {}).unref();
    // It closes its output once it listens.
    const output = child?.stdout?.resume();
    if (output) await new Promise((resolve) => output.on("close", resolve));
    return fs.existsSync(this.#socket) ? undefined : "the daemon could not be started";
  }
}
