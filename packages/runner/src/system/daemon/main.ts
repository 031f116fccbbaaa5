// The daemon's process. It starts in the user's private folder of sockets, with no variables.
import fs from "node:fs";
import net from "node:net";
import { SOURCE_HASH, VERSION } from "../../support/installation.ts";
import { ChangeJournal } from "../watching/change-journal.ts";
import { orNothing } from "../watching/watch-list.ts";
import { identityOfFile, type Reply, type Request } from "./protocol.ts";

const CHECK_INTERVAL = 1000;

function serve(rootDir: string, socket: string, idleTimeout: number): void {
  // While the folder is open, no other can get its inode number.
  fs.openSync(rootDir, "r");
  const root = identityOfFile(rootDir);
  const journal = new ChangeJournal(rootDir, process.cwd());
  let idleAt = Date.now() + idleTimeout;
  let ownSocket = "";

  const hasSocket = (): boolean => orNothing(() => identityOfFile(socket)) === ownSocket;
  const leave = (): void => {
    if (hasSocket()) fs.rmSync(socket);
  };
  async function answer(request: Request): Promise<Reply<Request>> {
    if (request.type === "stop") leave();
    if (request.type !== "changes") return { pid: process.pid, version: VERSION, rootDir };
    // The build finds no daemon then, and starts its own.
    if (request.version !== SOURCE_HASH || request.root !== root) process.exit();
    idleAt = Date.now() + request.idleTimeout;
    return journal.since(request.since);
  }

  const server = net.createServer((connection) => {
    let text = "";
    connection.on("error", () => {}).on("close", () => hasSocket() || process.exit());
    connection.setEncoding("utf8").on("data", async (chunk) => {
      text += chunk;
      if (text.endsWith("\n")) connection.end(JSON.stringify(await answer(JSON.parse(text))));
    });
  });
  // Of two daemons that start together, the later takes the name, and the other finds that out and ends.
  process.umask(0o077);
  const partial = `${process.pid}.partial`;
  server.listen(partial, () => {
    ownSocket = identityOfFile(partial);
    fs.renameSync(partial, socket);
    fs.closeSync(1);
    fs.openSync("/dev/null", "w");
  });
  process.on("exit", leave).on("SIGTERM", () => process.exit());
  setInterval(() => {
    if (Date.now() > idleAt || !hasSocket() || identityOfFile(rootDir) !== root) process.exit();
  }, CHECK_INTERVAL);
}

const [rootDir = "", socket = "", idleTimeout] = process.argv.slice(2);
serve(rootDir, socket, Number(idleTimeout));
